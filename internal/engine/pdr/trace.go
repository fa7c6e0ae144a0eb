package pdr

import (
	"errors"
	"slices"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// ErrLostTrace says that a chain of obligations could not be followed, which
// only the approximation of non-linear terms can cause.
var ErrLostTrace = errors.New("a counterexample of PDR could not be rebuilt")

// traceFrom follows a chain of obligations from an initial state to a bad step.
func (s *search) traceFrom(o *obligation) (*ts.Trace, error) {
	trace := &ts.Trace{}
	var state []*ts.Term
	for path := s.Start; ; path, o = s.Step, o.next {
		target := []*ts.Term{s.bad}
		if o != nil {
			target = after(path, o.cube)
		}
		// Building these first makes the model cover every input that they read.
		latches := after(path, s.Latches)
		if found, err := path.Check(append(state, target...)...); err != nil {
			return nil, err
		} else if !found {
			return nil, ErrLostTrace
		}
		next := s.pinned(path.Model().Values(latches))
		path.Record(0, trace)
		if o == nil {
			return trace, nil
		}
		state = slices.Concat(next, s.tabulated(trace.Functions))
	}
}

func (s *search) pinned(values []num.Rat) []*ts.Term {
	formulas := make([]*ts.Term, len(values))
	for i, latch := range s.Latches {
		formulas[i] = s.B.Eq(latch, s.B.Const(latch.Sort, values[i]))
	}
	return formulas
}

func (s *search) tabulated(table ts.Table) []*ts.Term {
	var formulas []*ts.Term
	for _, row := range table {
		args := make([]*ts.Term, len(row.Args))
		for i, value := range row.Args {
			args[i] = s.B.Const(row.Func.Params[i], value)
		}
		formulas = append(formulas, s.B.Eq(s.B.Apply(row.Func, args...), s.B.Const(row.Func.Result, row.Result)))
	}
	return formulas
}
