package symbolic

// The symbolic algorithm of "Coverage of Implementations by Simulating
// Specifications". C(w, v, z, w') says that w' simulates w in the mutant whose
// state v shows the value z. It is the same fixed point as the simulation, from
// another C₀, and v and z are never quantified. The three copies of each
// variable are interleaved (layout.go), and rudd's AndExist is the paper's
// "comp". The paper saves further levels by reusing them, which costs a renaming
// here but no more nodes.

import (
	"math/big"
	"slices"

	"github.com/lustrace/lustrace/internal/refine/bdd"
	"github.com/lustrace/lustrace/internal/refine/circuit"
)

func (s *solver) Uncovered(output int, conditions []circuit.Condition) (circuit.Uncovered, error) {
	m, impl := s.m, s.impl
	var regions, sameState []bdd.Node
	for _, c := range conditions {
		regions = append(regions, impl.meeting(c))
	}
	for slot, w := range impl.next {
		for bit, level := range w.levels {
			sameState = append(sameState, m.Iff(m.Literal(level, true), m.Literal(impl.mutant[slot].levels[bit], true)))
		}
	}
	now, mutant, z := impl.now.levels(), impl.mutant.levels(), s.spec.mutant[output]
	asked := m.And(impl.reachable, m.Any(regions...))
	mutants := m.And(m.Rename(asked, m.NewRenaming(now, mutant)), m.Minus(z.valid(m), s.equal(impl.mutant[output], z)))

	labels := slices.Clone(s.agree)
	labels[output] = m.Ite(m.All(sameState...), s.equal(z, s.spec.next[output]), s.agree[output])
	relation := m.All(m.All(labels...), s.reachablePairs(), mutants)
	for {
		// A mutant that has lost the opening needs no more rounds.
		mutants = m.Minus(mutants, s.losing(impl.init, s.spec.init, relation))
		smaller := m.And(s.shrink(relation), mutants)
		if bdd.Same(smaller, relation) {
			break
		}
		relation = smaller
	}
	members := m.Rename(m.Exists(m.Set(z.levels), mutants), m.NewRenaming(mutant, now))
	return &uncovered{impl: impl, asked: asked, members: members, others: m.Minus(impl.reachable, members), untaken: members}, nil
}

type uncovered struct {
	impl                            *machine
	asked, members, others, untaken bdd.Node
}

func (u *uncovered) Count() (members, asked *big.Int) {
	return u.impl.count(u.members), u.impl.count(u.asked)
}

func (u *uncovered) Includes(c circuit.Condition) bool {
	return u.impl.m.Empty(u.impl.m.And(u.others, u.impl.meeting(c)))
}

func (u *uncovered) Nearest() ([]circuit.Step, error) { return u.impl.pathTo(u.untaken), nil }

func (u *uncovered) Take(c circuit.Condition) *big.Int {
	m, meeting := u.impl.m, u.impl.meeting(c)
	u.untaken = m.Minus(u.untaken, meeting)
	return u.impl.count(m.And(u.members, meeting))
}
