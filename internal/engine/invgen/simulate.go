package invgen

import (
	"math/rand/v2"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/solver/smt"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

const (
	stepsPerModel = 12
	maxRefusals   = 3   // steps that break the constraint, before a walk gives up
	maxRemembered = 256 // initial states and their successors, kept for later batches
)

// simulator takes random steps. A state that it reaches from a state of the
// strongest inductive guess belongs to that guess too.
type simulator struct {
	t      *machine.Transition
	random *rand.Rand
	next   []*ts.Term
	slot   map[*ts.Term]int // of each latch in a state

	current    []num.Rat
	model      *smt.Model
	change     float64 // the chance that an input takes a new value
	evaluator  ts.Evaluator
	remembered [][]num.Rat
}

func newSimulator(t *machine.Transition) *simulator {
	s := &simulator{t: t, random: rand.New(rand.NewPCG(1, 2)), slot: map[*ts.Term]int{}}
	for i, latch := range t.Latches {
		s.slot[latch] = i
		s.next = append(s.next, t.Step.At(1, latch))
	}
	s.evaluator.Leaf = s.leaf
	return s
}

// replay visits the states that are known to be reachable.
func (s *simulator) replay(visit func(*ts.Evaluator)) {
	for _, state := range s.remembered {
		s.enter(state)
		visit(&s.evaluator)
	}
}

// explore visits the state that a path's model leads to, and a walk from there
// whose inputs stay close to the model's, which are known to be allowed.
func (s *simulator) explore(path *machine.Path, visit func(*ts.Evaluator)) {
	state := make([]num.Rat, len(s.t.Latches))
	for i, latch := range s.t.Latches {
		state[i] = path.Model().Value(path.At(1, latch))
	}
	s.evaluator.Call = path.Model().Call
	s.model, s.change = path.Model(), 0.5
	for steps, refusals := 0, 0; steps < stepsPerModel; steps++ {
		s.enter(state)
		visit(&s.evaluator)
		if path == s.t.Start && len(s.remembered) < maxRemembered {
			s.remembered = append(s.remembered, state)
		}
		for !s.evaluator.Holds(s.t.Step.Constraint(0)) {
			refusals++
			if refusals > maxRefusals {
				return
			}
			s.change /= 4
			s.enter(state)
		}
		state = s.evaluator.Values(s.next)
	}
}

func (s *simulator) enter(state []num.Rat) {
	s.current = state
	s.evaluator.Forget()
}

func (s *simulator) leaf(t *ts.Term) num.Rat {
	if t.Op == ts.OpPre {
		return s.current[s.slot[t]]
	}
	value := s.model.Value(t)
	switch {
	case s.random.Float64() >= s.change:
		return value
	case t.Sort == ts.Bool:
		return num.Bool(s.random.IntN(2) == 0)
	}
	return t.Range.Nearest(value.Add(num.Int(s.random.Int64N(9) - 4)))
}
