package circuit

import (
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Stepper lists the steps of a node that passed CheckFinite. It branches on a
// free leaf only when a term reads it, so unread choices cost nothing.
type Stepper struct {
	node      *Node
	evaluator ts.Evaluator
	from      []num.Rat
	chosen    ts.Memo[*choice]
	trail     []*choice // in the order of reading
	step      Step
	err       error
}

type choice struct {
	value, low, high num.Rat
	made             bool
}

// NewStepper returns a Stepper for a node.
func NewStepper(node *Node) *Stepper {
	s := &Stepper{node: node}
	s.evaluator.Leaf = s.read
	s.evaluator.Call = func(f *ts.Func, args []num.Rat) num.Rat {
		value, fixed := f.Compute(args)
		if !fixed {
			s.err = node.DivisionByZero()
		}
		return value
	}
	return s
}

func (s *Stepper) read(leaf *ts.Term) num.Rat {
	if leaf.Op == ts.OpPre && s.from != nil {
		return s.from[s.node.Slot(leaf)]
	}
	c := s.choice(leaf)
	if !c.made {
		c.made, s.trail = true, append(s.trail, c)
	}
	return c.value
}

func (s *Stepper) choice(leaf *ts.Term) *choice {
	c, found := s.chosen.Get(leaf)
	if !found {
		r := RangeOf(leaf)
		c = &choice{value: r.Low, low: r.Low, high: r.High}
		s.chosen.Set(leaf, c)
	}
	return c
}

// Each calls attempt for each way to choose the free leaves from a state, where
// nil is the start. The step is nil if assertions forbid it, is valid only
// during the call, and may repeat. Each stops at the first error.
func (s *Stepper) Each(from []num.Rat, attempt func(*Step) error) error {
	s.from, s.err = from, nil
	for more := true; more; more = s.advance() {
		step := s.evaluate(s.node.Phase(from))
		if s.err == nil {
			s.err = attempt(step)
		}
	}
	return s.err
}

func (s *Stepper) evaluate(p *Phase) *Step {
	s.evaluator.Forget()
	if !s.evaluator.Holds(p.Constraint) {
		return nil
	}
	step := &s.step
	step.Inputs, step.State, step.Free = step.Inputs[:0], step.State[:0], step.Free[:0]
	for _, t := range p.Inputs {
		step.Inputs = append(step.Inputs, s.evaluator.Value(t))
	}
	for _, t := range p.State {
		step.State = append(step.State, s.evaluator.Value(t))
	}
	for _, leaf := range p.Free {
		step.Free = append(step.Free, s.choice(leaf).value)
	}
	return step
}

// advance moves the latest choice that has a value left. After an error it undoes them all.
func (s *Stepper) advance() bool {
	for len(s.trail) > 0 {
		c := s.trail[len(s.trail)-1]
		if s.err == nil && !c.value.Equal(c.high) {
			c.value = c.value.Add(num.Int(1))
			return true
		}
		c.value, c.made, s.trail = c.low, false, s.trail[:len(s.trail)-1]
	}
	return false
}
