package pdr

import (
	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/solver/smt"
	"github.com/lustrace/lustrace/internal/ts"
)

// traceFrom follows a chain of obligations from an initial state to a bad step.
// Only the approximation of non-linear terms can make it lose its way.
func (s *search) traceFrom(o *obligation) (*ts.Trace, error) {
	stepper, trace := s.Stepper(), &ts.Trace{}
	var state machine.State
	for ; ; o = o.next {
		target := s.bad
		if o != nil {
			target = s.B.And(after(stepper.PathFrom(state), o.cube)...)
		}
		move, found, err := stepper.Choose(state, target)
		if err != nil {
			return nil, err
		}
		if found {
			state = stepper.Take(state, move)
		}
		if !found || state == nil {
			return nil, smt.ErrNonLinear
		}
		stepper.Append(trace, move)
		if o == nil {
			return trace, nil
		}
	}
}
