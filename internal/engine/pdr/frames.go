package pdr

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts"
)

// restartAfter is how many queries a solver answers before its clutter costs
// more than its learnt clauses save.
const restartAfter = 1500

// lemma says that no state of a cube is reached by some frame.
type lemma struct {
	cube   cube
	clause *ts.Term
}

type frame struct {
	active *ts.Term // switches on the lemmas of this frame and of all later ones
	lemmas []lemma  // those that are not known to hold in the next frame
}

func (s *search) top() int { return len(s.frames) - 1 }

func (s *search) extend() {
	s.frames = append(s.frames, frame{active: s.B.Var(-1-len(s.frames), ts.Bool, nil)})
	s.link(s.top())
}

func (s *search) link(level int) {
	if level > 0 {
		s.Step.Assert(s.B.Implies(s.frames[level-1].active, s.frames[level].active))
	}
}

// describeInitialStates starts frame 0 with the latches that step 0 sets to a
// constant, or to the same value as another.
func (s *search) describeInitialStates() {
	setTo := map[*ts.Term]*ts.Term{}
	for _, latch := range s.Latches {
		value := s.Start.At(1, latch)
		same := setTo[value]
		setTo[value] = latch
		if value.Op == ts.OpConst {
			same = value
		}
		var differences []*ts.Term
		switch {
		case same == nil:
		case latch.Sort != ts.Bool:
			differences = []*ts.Term{s.B.Lt(latch, same), s.B.Lt(same, latch)}
		case same == value:
			differences = []*ts.Term{s.B.Xor(latch, same)}
		}
		for _, difference := range differences {
			if !difference.IsFalse() {
				s.insert(newCube([]*ts.Term{difference}), 0)
			}
		}
	}
}

// add blocks a cube up to a level, and forgets the lemmas that this subsumes.
func (s *search) add(c cube, level int) {
	for i := range level + 1 {
		s.frames[i].lemmas = slices.DeleteFunc(s.frames[i].lemmas, func(l lemma) bool { return c.covers(l.cube) })
	}
	s.insert(c, level)
}

func (s *search) insert(c cube, level int) {
	l := lemma{c, s.B.Not(s.B.And(c...))}
	s.frames[level].lemmas = append(s.frames[level].lemmas, l)
	s.assert(l, level)
}

func (s *search) assert(l lemma, level int) {
	s.Step.Assert(s.B.Not(s.B.And(append(slices.Clip(l.cube), s.frames[level].active)...)))
}

func (s *search) isBlocked(c cube, level int) bool {
	for _, f := range s.frames[level:] {
		if slices.ContainsFunc(f.lemmas, func(l lemma) bool { return l.cube.covers(c) }) {
			return true
		}
	}
	return false
}

// maintain takes in what others have proved, and renews a cluttered solver.
func (s *search) maintain() error {
	if err := s.refresh(len(s.frames)); err != nil || s.queries < restartAfter {
		return err
	}
	s.queries = 0
	s.Restart()
	for level, f := range s.frames {
		s.link(level)
		for _, l := range f.lemmas {
			s.assert(l, level)
		}
	}
	return nil
}
