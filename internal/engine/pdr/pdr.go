// Package pdr is property-directed reachability, after Bradley, "SAT-Based
// Model Checking without Unrolling", and Eén, Mishchenko and Brayton, "Efficient
// Implementation of Property Directed Reachability".
//
// Frame 0 over-approximates the initial states, and frame i+1 frame i and its
// successors. block (this file) refutes proof obligations; generalize.go
// and extrapolate.go widen what it learns; predecessors
// come from model-based projection; trace.go turns a chain of obligations
// into a counterexample.
package pdr

import (
	"container/heap"
	"math"
	"slices"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/solver/projection"
	"github.com/lustrace/lustrace/internal/ts"
)

// Outcome is an inductive invariant that implies the goal, or a recorded trace
// that breaks it.
type Outcome struct {
	Lemmas []*ts.Term
	Trace  *ts.Trace
}

type search struct {
	*machine.Transition
	bad      *ts.Term
	refresh  func(frames int) error
	frames   []frame
	activity map[*ts.Term]int
	families map[uint64]family // by signature
	guessing bool              // a ray is being blocked
	queries  int               // since the solver was last restarted
	*projection.Projector
}

// Prove decides one goal. It calls refresh whenever the caller may Assume more,
// and stops with the error that refresh returns.
func Prove(t *machine.Transition, goal int, refresh func(frames int) error) (Outcome, error) {
	s := &search{
		Transition: t, bad: t.B.Not(t.Step.Goal(0, goal)), refresh: refresh,
		activity: map[*ts.Term]int{}, families: map[uint64]family{}, Projector: projection.New(t.B),
	}
	if fails, err := t.Start.Check(t.B.Not(t.Start.Goal(0, goal))); err != nil {
		return Outcome{}, err
	} else if fails {
		trace := &ts.Trace{}
		t.Start.Record(0, trace)
		return Outcome{Trace: trace}, nil
	}
	s.extend()
	s.describeInitialStates()
	for {
		if trace, err := s.strengthen(); trace != nil || err != nil {
			return Outcome{Trace: trace}, err
		}
		s.extend()
		if lemmas, converged, err := s.propagate(); converged || err != nil {
			return Outcome{Lemmas: lemmas}, err
		}
	}
}

// strengthen blocks every bad state of the top frame, or returns a trace to one.
func (s *search) strengthen() (*ts.Trace, error) {
	for {
		if err := s.maintain(); err != nil {
			return nil, err
		}
		// F_top ∧ C ∧ ¬goal
		found, err := s.Step.Check(s.frames[s.top()].active, s.bad)
		if !found {
			return nil, err
		}
		initial, err := s.block(&obligation{cube: s.predecessor(s.bad), level: s.top()}, math.MaxInt)
		if err != nil {
			return nil, err
		}
		if initial != nil {
			return s.traceFrom(initial)
		}
	}
}

// block refutes an obligation, or returns one that holds an initial state. It
// gives up silently after a budget of obligations.
func (s *search) block(root *obligation, budget int) (*obligation, error) {
	if initial, err := s.isInitial(root.cube); initial || err != nil {
		return root, err
	}
	for pending := (queue{root}); len(pending) > 0 && budget > 0; budget-- {
		if err := s.maintain(); err != nil {
			return nil, err
		}
		o := pending[0]
		if !s.isBlocked(o.cube, o.level) {
			core, holds, err := s.consecution(o.cube, o.level)
			if err != nil {
				return nil, err
			}
			if !holds {
				earlier := &obligation{
					cube: s.predecessor(s.next(o.cube)...), level: o.level - 1, next: o, depth: o.depth + 1,
				}
				if initial, err := s.isInitial(earlier.cube); initial || err != nil {
					return earlier, err
				}
				heap.Push(&pending, earlier)
				continue
			}
			o.level, err = s.learn(core, o.cube, o.level)
			if err != nil {
				return nil, err
			}
		}
		// Trying the cube again further on finds traces longer than the frames.
		o.level++
		if o.level > s.top() {
			heap.Remove(&pending, 0)
		} else {
			heap.Fix(&pending, 0)
		}
	}
	return nil, nil
}

// propagate moves lemmas forward. If a frame empties, the later ones are inductive.
func (s *search) propagate() (invariant []*ts.Term, converged bool, err error) {
	for level := range s.top() {
		for _, l := range slices.Clone(s.frames[level].lemmas) {
			if s.isBlocked(l.cube, level+1) {
				continue
			}
			// F_level ∧ C ∧ cube'
			s.queries++
			reached, err := s.Step.Check(append(s.next(l.cube), s.frames[level].active)...)
			if err != nil {
				return nil, false, err
			}
			if !reached {
				s.add(l.cube, level+1)
			}
		}
		if len(s.frames[level].lemmas) == 0 {
			for _, later := range s.frames[level+1:] {
				for _, l := range later.lemmas {
					invariant = append(invariant, l.clause)
				}
			}
			return invariant, true, nil
		}
	}
	return nil, false, nil
}
