package arith

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts/num"
)

// reasons lists, in order, constraints that together have no solution. The
// searches return nil for a problem that has one.
type reasons []int

// assumed is the reason of a bound that a search tries, and that comes from no constraint.
const assumed = -1

func (r reasons) union(other reasons) reasons {
	if len(other) == 0 {
		return r
	}
	both := slices.Concat(r, other)
	slices.Sort(both)
	return slices.Compact(both)
}

// fractional returns an integer variable whose value is not whole, or -1.
func (s *Solver) fractional() int {
	for i := range s.Vars {
		if c := &s.tableau.columns[i]; c.integer && !c.value.isInt() {
			return i
		}
	}
	return -1
}

// branch searches for whole values, and writes them to Vars if it finds some.
// It leaves the bounds as it found them.
func (s *Solver) branch(budget *int) (reasons, error) {
	*budget--
	if *budget < 0 {
		return nil, ErrTooHard
	}
	if err := s.Poll(); err != nil {
		return nil, err
	}
	t := &s.tableau
	if feasible, err := t.check(); err != nil {
		return nil, err
	} else if !feasible {
		return s.blockingReasons(), nil
	}
	index := s.fractional()
	if index < 0 {
		s.readModel()
		return nil, nil
	}
	below := t.columns[index].value.floor()
	limits := [2]num.Rat{lower: below.Add(num.Int(1)), upper: below}
	towardZero := upper.toward(below)
	all, mark := reasons{}, len(t.trail)
	for _, side := range [...]side{towardZero, 1 - towardZero} {
		if !t.assert(index, side, shifted{base: limits[side]}, assumed) {
			all = all.union(s.blockingReasons())
			continue
		}
		why, err := s.branch(budget)
		t.retract(mark)
		if why == nil {
			return nil, err
		}
		all = all.union(why)
	}
	return all, nil
}

func (s *Solver) blockingReasons() reasons {
	var all reasons
	for _, premise := range s.conflict().Premises {
		all = append(all, premise.Constraint)
	}
	return reasons{}.union(all)
}
