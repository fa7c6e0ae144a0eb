package arith

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts/num"
)

// reasons lists, in order, constraints that together have no solution. The
// searches return nil for a problem that has one.
type reasons []int

func (r reasons) union(other reasons) reasons {
	if len(other) == 0 {
		return r
	}
	both := slices.Concat(r, other)
	slices.Sort(both)
	return slices.Compact(both)
}

// fractional returns an integer variable whose value is not whole, or -1.
func (t *tableau) fractional() int {
	for i := range t.solver.Vars {
		if c := &t.columns[i]; c.integer && !c.value.isInt() {
			return i
		}
	}
	return -1
}

// branch searches for whole values, and writes them to model if it finds some.
// It leaves the bounds as it found them.
func (t *tableau) branch(budget *int, model []Var) (reasons, error) {
	*budget--
	if *budget < 0 {
		return nil, ErrTooHard
	}
	if err := t.solver.Poll(); err != nil {
		return nil, err
	}
	stuck, err := t.repair()
	if err != nil {
		return nil, err
	}
	all := reasons{}
	if stuck != nil {
		for _, premise := range t.explain(stuck).Premises {
			all = append(all, premise.Constraint)
		}
		return reasons{}.union(all), nil
	}
	index := t.fractional()
	if index < 0 {
		t.readModel(model)
		return nil, nil
	}
	c := &t.columns[index]
	below := c.value.floor()
	limits := [2]num.Rat{lower: below.Add(num.Int(1)), upper: below}
	towardZero := upper.toward(below)
	for _, s := range [...]side{towardZero, 1 - towardZero} {
		saved := c.bounds[s]
		c.bounds[s] = bound{set: true, constraint: branched, value: shifted{base: limits[s]}}
		if _, violated := c.violation(); violated && !c.basic {
			t.move(index, c.bounds[s].value)
		}
		why, err := t.branch(budget, model)
		c.bounds[s] = saved
		if why == nil {
			return nil, err
		}
		all = all.union(why)
	}
	return all, nil
}
