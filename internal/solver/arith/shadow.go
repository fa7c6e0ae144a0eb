package arith

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts/num"
)

// occurrences counts a variable's lower and upper bounds.
type occurrences struct {
	count   [2]int
	nonUnit [2]bool
}

// cheapest picks the variable to eliminate: a real, else one whose shadows
// coincide, and among equals the one that makes the fewest new facts.
func (o *omega) cheapest(facts []fact) int {
	all := make([]occurrences, len(o.vars))
	for _, f := range facts {
		for _, m := range f.sum {
			s := upper.toward(m.Coef)
			all[m.Var].count[s]++
			all[m.Var].nonUnit[s] = all[m.Var].nonUnit[s] || !m.Coef.Abs().IsOne()
		}
	}
	best, bestCost := -1, [2]int{}
	for v, seen := range all {
		cost := [2]int{0, seen.count[lower] * seen.count[upper]}
		if o.vars[v].Integer {
			cost[0] = 1
			if seen.nonUnit[lower] && seen.nonUnit[upper] {
				cost[0] = 2
			}
		}
		if seen.count != [2]int{} && (best < 0 || slices.Compare(cost[:], bestCost[:]) < 0) {
			best, bestCost = v, cost
		}
	}
	return best
}

// eliminate removes v from inequalities.
func (o *omega) eliminate(facts []fact, v int) (reasons, error) {
	var bounds [2][]fact
	var rest []fact
	for _, f := range facts {
		if coef, found := f.sum.coef(v); found {
			bounds[upper.toward(coef)] = append(bounds[upper.toward(coef)], f)
		} else {
			rest = append(rest, f)
		}
	}
	if len(bounds[lower])*len(bounds[upper]) > o.budget {
		return nil, ErrTooHard
	}
	why, err := o.solve(o.shadow(rest, bounds, v, false))
	if why != nil || err != nil || o.pickValue(bounds, v) {
		return why, err
	}
	why, err = o.solve(o.shadow(rest, bounds, v, true))
	if why == nil {
		o.pickValue(bounds, v)
		return nil, err
	}
	return o.splinter(facts, bounds, v, why)
}

// shadow pairs each lower bound on v with each upper bound. The dark shadow
// also demands a gap wide enough to hold an integer.
func (o *omega) shadow(rest []fact, bounds [2][]fact, v int, dark bool) []fact {
	facts := slices.Clone(rest)
	one := num.Int(1)
	for _, low := range bounds[lower] {
		for _, high := range bounds[upper] {
			a, b := magnitude(low, v), magnitude(high, v)
			f := o.combine(low, a.Quo(b), high)
			if dark {
				f.bound = f.bound.Sub(a.Sub(one).Mul(b.Sub(one)).Quo(b))
			}
			facts = append(facts, f)
		}
	}
	return facts
}

// splinter tries the solutions that lie outside the dark shadow, each of which
// is close to some lower bound.
func (o *omega) splinter(facts []fact, bounds [2][]fact, v int, all reasons) (reasons, error) {
	var widest num.Rat
	for _, high := range bounds[upper] {
		if b := magnitude(high, v); b.Cmp(widest) > 0 {
			widest = b
		}
		all = all.union(high.why)
	}
	for _, low := range bounds[lower] {
		all = all.union(low.why)
		a := magnitude(low, v)
		last := a.Mul(widest).Sub(a).Sub(widest).Quo(widest).Floor()
		for gap := (num.Rat{}); gap.Cmp(last) <= 0; gap = gap.Add(num.Int(1)) {
			plane := fact{sum: low.sum, bound: low.bound.Sub(gap), relation: equalTo, why: low.why}
			why, err := o.solve(append([]fact{plane}, facts...))
			if why == nil {
				return nil, err
			}
			all = all.union(why)
		}
	}
	return all, nil
}

func magnitude(f fact, v int) num.Rat {
	coef, _ := f.sum.coef(v)
	return coef.Abs()
}

// pickValue gives v a value between its bounds, near the one that it has, and
// reports whether there is one.
func (o *omega) pickValue(bounds [2][]fact, v int) bool {
	var c column
	for s, facts := range bounds {
		s := side(s)
		for _, f := range facts {
			limit := shifted{base: o.limit(f, v)}
			switch {
			case o.vars[v].Integer && s == lower:
				limit.base = limit.base.Ceil()
			case o.vars[v].Integer:
				limit.base = limit.base.Floor()
			case f.relation == lessThan:
				limit.delta = num.Int(1 - 2*int64(s))
			}
			if !c.bounds[s].set || s.beyond(c.bounds[s].value, limit) {
				c.bounds[s] = bound{set: true, value: limit}
			}
		}
	}
	delta := num.Int(1)
	if low, high := c.bounds[lower], c.bounds[upper]; low.set && high.set {
		if low.value.cmp(high.value) > 0 {
			return false
		}
		delta = limitDelta(delta, low.value, high.value)
	}
	c.value = shifted{base: o.vars[v].Value}
	if s, violated := c.violation(); violated {
		o.vars[v].Value = c.bounds[s].value.base.Add(c.bounds[s].value.delta.Mul(delta))
	}
	return true
}
