package pdr

import (
	"slices"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/ts"
)

func after(path *machine.Path, c cube) []*ts.Term {
	literals := make([]*ts.Term, len(c), len(c)+1)
	for i, l := range c {
		literals[i] = path.At(1, l)
	}
	return literals
}

// next returns the literals of c in the state that a step leaves.
func (s *search) next(c cube) []*ts.Term { return after(s.Step, c) }

// isInitial reports whether c holds an initial state.
func (s *search) isInitial(c cube) (bool, error) {
	literals := after(s.Start, c)
	if slices.Contains(literals, s.B.False) {
		return false, nil
	}
	return s.Start.Check(literals...)
}

// consecution decides whether c, which holds no initial state, can be blocked
// at a level. If so it returns a part of c that can be too; if not, Step has
// the model.
func (s *search) consecution(c cube, level int) (core cube, holds bool, err error) {
	if level == 0 {
		return c, true, nil
	}
	// The literals that lemmas use most go first, so cores tend to use them too.
	ordered := s.byActivity(c)
	slices.Reverse(ordered)
	next := s.next(ordered)
	outside := make([]*ts.Term, len(c))
	for i, l := range c {
		outside[i] = s.B.Not(l)
	}
	// F_{level-1} ∧ ¬c ∧ C ∧ c'
	s.queries++
	if reached, err := s.Step.CheckAny(outside,
		append([]*ts.Term{s.frames[level-1].active}, next...)...); reached || err != nil {
		return nil, false, err
	}
	var spare []*ts.Term
	for i, l := range ordered {
		if !s.Step.Needed(next[i]) {
			spare = append(spare, l)
		}
	}
	core, err = s.clearOfInitial(c.without(spare...), spare)
	return core, err == nil, err
}

// clearOfInitial adds spare literals to c until it holds no initial state.
func (s *search) clearOfInitial(c cube, spare []*ts.Term) (cube, error) {
	for len(spare) > 0 {
		if initial, err := s.isInitial(c); !initial {
			return c, err
		}
		i := slices.Index(after(s.Start, spare), s.B.False)
		if i < 0 {
			i = max(0, slices.IndexFunc(after(s.Start, spare), func(l *ts.Term) bool {
				return !s.Start.Model().Holds(l)
			}))
		}
		c = newCube(append(c, spare[i]))
		spare = slices.Delete(spare, i, i+1)
	}
	return c, nil
}

// predecessor returns a cube, around the state of Step's model, from all of
// which some allowed step makes the targets true.
func (s *search) predecessor(targets ...*ts.Term) cube {
	return newCube(s.Project(s.Step.Model(), append(targets, s.Step.Constraint(0))))
}
