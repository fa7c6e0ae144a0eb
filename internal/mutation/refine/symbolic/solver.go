package symbolic

// Simulation is Milner's greatest fixed point, over states w of the
// implementation and w' of the specification, with u' quantified early:
//
//	B(w, w') = B₀(w, w') ∧ ¬∃ i, u. R(w, i, u) ∧ ¬∃ u'. R'(w', i, u') ∧ B(u, u')
//
// Its approximations are kept: a pair outside the k-th is lost within k steps.

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sort"

	"github.com/lustrace/lustrace/internal/mutation/refine/bdd"
	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// solver is a circuit.Solver on BDDs.
type solver struct {
	m          *bdd.Manager
	inputs     words
	impl, spec *machine
	toNext     *bdd.Renaming
	maxSets    int
	// agree says, by output, that both nodes' next states show the same value.
	agree []bdd.Node
	// rounds holds the approximations of the simulation, over the next states.
	rounds []bdd.Node
	holds  bool
	// together is the result of inStep, and signals counts the calls of Uncovered.
	together bdd.Node
	signals  int
}

// Limits bounds a run.
type Limits struct {
	Nodes int
	// Sets is how many sets of states the search for containment may keep.
	Sets int
}

// Run calls work with a solver for a pair that passed CheckFinite. It calls it
// again, with a new solver, each time that the table of nodes is full, so work
// must not repeat a signal that it has finished.
func Run(ctx context.Context, pair *circuit.Pair, limits Limits, work func(circuit.Solver) error) error {
	order, values := variableOrder(pair), domains{firstValues(pair.Impl), firstValues(pair.Spec)}
	budget := bdd.Budget{Limit: limits.Nodes}
	for {
		var s *solver
		l, widened := newLayout(pair, values, order), false
		err := budget.Run(ctx, l.size, func(m *bdd.Manager) (err error) {
			s = &solver{m: m, inputs: l.inputs, maxSets: limits.Sets}
			wider := domains{slices.Clone(values.impl), slices.Clone(values.spec)}
			widened, err = s.encode(pair, l, wider)
			if err != nil || widened {
				values = wider
				return err
			}
			s.join()
			return work(s)
		})
		full := errors.Is(err, bdd.ErrNodes)
		switch {
		case full && s != nil && s.signals > 1: // the nodes of finished signals are in the way
		case full:
			return &circuit.Limit{What: "BDD nodes", Max: limits.Nodes, Flag: "--max-nodes"}
		case err != nil || !widened:
			return err
		}
	}
}

// encode builds both machines, and reports whether they need more values, which it adds.
func (s *solver) encode(pair *circuit.Pair, l *layout, values domains) (widened bool, err error) {
	s.impl, err = newMachine(s.m, pair.Impl, l.impl, l.inputs)
	if err != nil {
		return false, err
	}
	s.spec, err = newMachine(s.m, pair.Spec, l.spec, l.inputs)
	if err != nil {
		return false, err
	}
	widened, err = s.impl.widen(values.impl)
	if err != nil {
		return false, err
	}
	specWidened, err := s.spec.widen(values.spec)
	return widened || specWidened, err
}

func (s *solver) join() {
	s.toNext = s.m.NewRenaming(slices.Concat(s.impl.now, s.spec.now).levels(),
		slices.Concat(s.impl.next, s.spec.next).levels())
	for output := range s.impl.node.Outputs {
		s.agree = append(s.agree, s.equal(s.impl.next[output], s.spec.next[output]))
	}
}

// equal returns the function that two words hold the same value.
func (s *solver) equal(a, b *word) bdd.Node {
	cases := make([]bdd.Node, len(a.values))
	for code, value := range a.values {
		cases[code] = s.m.And(a.code(s.m, code), b.is(s.m, value))
	}
	return s.m.Any(cases...)
}

func (s *solver) States() (impl, spec *big.Int) {
	return s.impl.count(s.impl.reachable), s.spec.count(s.spec.reachable)
}

func (a *machine) count(set bdd.Node) *big.Int { return a.m.Count(set, len(a.now.levels())) }

func (s *solver) Values(slot int) []num.Rat { return s.impl.taken(slot) }

// reachablePairs is over the next states.
func (s *solver) reachablePairs() bdd.Node {
	return s.m.Rename(s.m.And(s.impl.reachable, s.spec.reachable), s.toNext)
}

// losing returns where the implementation has a step that the specification
// cannot answer within a relation over the next states.
func (s *solver) losing(impl, spec *phase, relation bdd.Node) bdd.Node {
	return impl.sources(s.m.Not(spec.answers(relation)))
}

// shrink is one round of the fixed point.
func (s *solver) shrink(relation bdd.Node) bdd.Node {
	return s.m.Minus(relation, s.m.Rename(s.losing(s.impl.step, s.spec.step, relation), s.toNext))
}

func (s *solver) Simulates() (bool, error) {
	if s.rounds != nil {
		return s.holds, nil
	}
	for relation := s.m.And(s.reachablePairs(), s.m.All(s.agree...)); !s.holds; {
		s.rounds = append(s.rounds, relation)
		if !s.m.Empty(s.losing(s.impl.init, s.spec.init, relation)) {
			break
		}
		smaller := s.shrink(relation)
		relation, s.holds = smaller, bdd.Same(smaller, relation)
	}
	return s.holds, nil
}

// unanswered returns the moves of the implementation to which no move of the
// specification is an answer within a relation.
func (s *solver) unanswered(moves, replies, relation bdd.Node) bdd.Node {
	return s.m.Minus(moves, s.m.AndExists(s.m.Set(s.spec.next.levels()), replies, relation))
}

// answersTo returns the replies that show the same inputs and outputs as a step.
func (s *solver) answersTo(step circuit.Step, replies bdd.Node) bdd.Node {
	outputs := s.spec.node.Outputs
	return s.m.All(replies, s.inputs.are(s.m, step.Inputs), s.spec.next[:outputs].are(s.m, step.State))
}

func (s *solver) Challenge(at circuit.Position, most int) (move circuit.Step, answers []circuit.Step, err error) {
	m := s.m
	impl, spec := s.impl.only(at.Impl), s.spec.only(at.Spec)
	moves, replies := s.impl.movesFrom(impl), s.spec.movesFrom(spec)
	soonest := sort.Search(len(s.rounds), func(k int) bool {
		return !m.Empty(s.unanswered(moves, replies, s.rounds[k]))
	})
	if soonest == len(s.rounds) {
		return move, nil, errors.New("a lost position has no winning move")
	}
	_, move = s.impl.pick(impl, s.unanswered(moves, replies, s.rounds[soonest]))
	for left := s.answersTo(move, replies); !m.Empty(left) && len(answers) < most; {
		_, answer := s.spec.pick(spec, left)
		answers, left = append(answers, answer), m.Minus(left, s.spec.next.are(m, answer.State))
	}
	return move, answers, nil
}

func (s *solver) Refusal() (*circuit.Refusal, error) {
	m, letters := s.m, s.m.True
	for _, w := range s.inputs {
		letters = m.And(letters, w.valid(m))
	}
	if refused := m.Minus(letters, s.spec.init.answers(m.True)); !m.Empty(refused) {
		return &circuit.Refusal{Inputs: s.inputs.decode(m.Pick(refused))}, nil
	}
	refused := m.Minus(m.And(s.spec.reachable, letters), s.spec.step.answers(m.True))
	steps := s.spec.pathTo(m.Exists(m.Set(s.inputs.levels()), refused))
	if steps == nil {
		return nil, nil
	}
	refused = m.And(refused, s.spec.only(steps[len(steps)-1].State))
	return &circuit.Refusal{Steps: steps, Inputs: s.inputs.decode(m.Pick(refused))}, nil
}
