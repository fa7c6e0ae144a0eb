package pdr

// PDR can list lemmas for ever that differ only in their constants, such as
// "x >= k and y <= 2k" for each k. When two such lemmas turn up, the whole ray
// through them is tried at once, as in the subsume rule of Krishnan et al.,
// "Global Guidance for Local Generalization in Model Checking".

import (
	"math/bits"
	"slices"

	"github.com/lustrace/lustrace/internal/solver/projection"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

const (
	// maxRayLiterals bounds the pairs of moving bounds that a ray may have.
	maxRayLiterals = 6
	// guessBudget bounds the obligations spent on blocking a ray.
	guessBudget = 24
	// largeFamily is the size at which widening has plainly dropped the wrong
	// literals, so that the ray through the obligations is tried as well.
	largeFamily = 16
)

// pattern is a literal without its constant.
type pattern struct {
	subject  *ts.Term
	positive bool // for a bound, whether it is an upper one
}

func patternOf(l *ts.Term) pattern {
	atom, positive := l.Atom()
	return pattern{subject(l), positive != (atom.Op == ts.OpGe)}
}

// signature is equal for cubes with the same patterns, and seldom otherwise.
func (c cube) signature() (hash uint64) {
	for _, l := range c {
		p := patternOf(l)
		h := uint64(p.subject.ID) * 2
		if p.positive {
			h++
		}
		h *= 0x9fb21c651e98df25
		hash += h ^ h>>29
	}
	return hash
}

// family is the lemmas so far that have one signature.
type family struct {
	last, source cube // the last lemma, and the obligation that it came from
	size         int
}

// extrapolate tries to block the ray through a new lemma and the last one like
// it. Most rays cannot be blocked, so they are tried ever more rarely.
func (s *search) extrapolate(c, source cube, level int) error {
	signature := c.signature()
	f := s.families[signature]
	s.families[signature] = family{c, source, f.size + 1}
	if s.guessing || f.size < 2 || bits.OnesCount(uint(f.size)) > 2 {
		return nil
	}
	s.guessing = true
	defer func() { s.guessing = false }()
	lines := [][2]cube{{f.last, c}}
	if f.size >= largeFamily {
		lines = append(lines, [2]cube{f.source, source})
	}
	for _, line := range lines {
		if ray, found := s.ray(line[0], line[1]); found {
			if _, err := s.block(&obligation{cube: ray, level: level}, guessBudget); err != nil {
				return err
			}
		}
	}
	return nil
}

// ray returns the union of the cubes from + t*(to - from), for all t >= 0.
func (s *search) ray(from, to cube) (ray cube, found bool) {
	type moving struct {
		projection.Constraint
		speed num.Rat
	}
	var literals []*ts.Term
	var tightening, loosening []moving
	for _, l := range to {
		i := slices.IndexFunc(from, func(m *ts.Term) bool { return patternOf(m) == patternOf(l) })
		if i < 0 {
			return nil, false
		}
		var m moving
		if from[i] != l {
			m.Constraint = s.Inequality(from[i])
			m.speed = s.Inequality(l).Term.Offset().Sub(m.Term.Offset())
		}
		switch m.speed.Sign() {
		case 0:
			literals = append(literals, l)
		case 1:
			literals, tightening = append(literals, from[i]), append(tightening, m)
		default:
			loosening = append(loosening, m)
		}
	}
	for _, x := range tightening {
		for _, y := range loosening {
			sum := s.B.Sum([]*ts.Term{x.Term, y.Term}, []num.Rat{y.speed.Neg(), x.speed}, num.Rat{})
			literals = append(literals,
				s.Literal(projection.Constraint{Term: sum, Relation: max(x.Relation, y.Relation)}))
		}
	}
	pairs := len(tightening) * len(loosening)
	return newCube(literals), pairs > 0 && pairs <= maxRayLiterals
}
