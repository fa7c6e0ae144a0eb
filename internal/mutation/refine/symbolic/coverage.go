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

	"github.com/lustrace/lustrace/internal/mutation/refine/bdd"
	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
)

func (s *solver) Uncovered(output int, conditions []circuit.Condition) (circuit.Uncovered, error) {
	m, impl := s.m, s.impl
	s.signals++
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

	mutated := m.All(sameState...)
	labels := slices.Clone(s.agree)
	labels[output] = m.Ite(mutated, s.equal(z, s.spec.next[output]), s.agree[output])
	relation := m.And(m.And(s.inStep(), m.All(labels...)), mutants)
	pairs := m.Set(slices.Concat(impl.next, s.spec.next).levels())
	for {
		// A mutant needs no more rounds once it has lost the opening, or its own state has no partner.
		mutants = m.Minus(m.AndExists(pairs, relation, mutated), s.losing(impl.init, s.spec.init, relation))
		relation = m.And(relation, mutants)
		smaller := s.shrink(relation)
		if bdd.Same(smaller, relation) {
			break
		}
		relation = smaller
	}
	members := m.Rename(m.Exists(m.Set(z.levels), mutants), m.NewRenaming(mutant, now))
	return &uncovered{
		impl: impl, asked: asked, members: members, others: m.Minus(impl.reachable, members), untaken: members,
	}, nil
}

// inStep returns, over the next states, a set that has all pairs that the same
// inputs lead to, whatever the outputs. No play of any mutant leaves it, and it
// is much the smaller BDD where the nodes keep the same things in mind.
func (s *solver) inStep() bdd.Node {
	if s.together != nil {
		return s.together
	}
	m := s.m
	toNow := m.NewRenaming(slices.Concat(s.impl.next, s.spec.next).levels(),
		slices.Concat(s.impl.now, s.spec.now).levels())
	// Two short cycles can make a long one, which is not worth following.
	const patience = 4
	rounds, found := patience*(len(s.impl.rings)+len(s.spec.rings)+1), m.False
	for ring := s.spec.init.image(s.impl.init.moves(m.True)); !m.Empty(ring); rounds-- {
		found = m.Or(found, ring)
		if rounds == 0 {
			found = s.reachablePairs()
			break
		}
		ring = m.Minus(s.spec.step.image(s.impl.step.moves(m.Rename(ring, toNow))), found)
	}
	s.together = found
	return found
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
