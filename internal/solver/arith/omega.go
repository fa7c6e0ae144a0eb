package arith

// The Omega test, after Pugh, "The Omega Test: a fast and practical integer
// programming algorithm for dependence analysis". Equalities go first, by
// substitution; then reals, by Fourier-Motzkin, which is exact for them; then
// integers, by the real shadow, the dark shadow, and the splinters between.

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts/num"
)

type relation uint8

const (
	atMost relation = iota
	lessThan
	equalTo
)

// fact is sum <= bound, or <, or =, with the constraints that imply it.
type fact struct {
	sum      Sum
	bound    num.Rat
	relation relation
	why      reasons
}

type omega struct {
	Arena
	vars   []Var
	budget int
	poll   func() error
}

// omega decides the part of the problem that is tied to a fractional variable.
// The variables must hold a solution of the relaxation.
func (s *Solver) omega() (reasons, error) {
	o := &omega{vars: slices.Clone(s.Vars), budget: omegaBudget, poll: s.Poll}
	why, err := o.solve(o.unsettled(s.Constraints))
	if why == nil && err == nil {
		copy(s.Vars, o.vars)
	}
	return why, err
}

// unsettled rounds the fractional integers, and returns the constraints that
// are connected to them.
func (o *omega) unsettled(constraints []Constraint) []fact {
	reached := make([]bool, len(o.vars))
	for i := range o.vars {
		if v := &o.vars[i]; v.Integer && !v.Value.IsInt() {
			v.Value, reached[i] = v.Value.Floor(), true
		}
	}
	var facts []fact
	taken := make([]bool, len(constraints))
	for before := -1; before < len(facts); {
		before = len(facts)
		for i, c := range constraints {
			if taken[i] || !slices.ContainsFunc(c.Sum, func(m Monomial) bool { return reached[m.Var] }) {
				continue
			}
			taken[i] = true
			for _, m := range c.Sum {
				reached[m.Var] = true
			}
			f := fact{sum: c.Sum, bound: c.Bound, why: reasons{i}}
			if c.Negated {
				f.sum = o.scale(num.Int(-1), c.Sum)
			}
			if c.Strict {
				f.relation = lessThan
			}
			facts = append(facts, f)
		}
	}
	return facts
}

// solve returns why the facts have no solution, or leaves one in o.vars.
func (o *omega) solve(facts []fact) (reasons, error) {
	o.budget -= len(facts) + 1
	if o.budget < 0 {
		return nil, ErrTooHard
	}
	if err := o.poll(); err != nil {
		return nil, err
	}
	facts, why := o.normalise(facts)
	if why != nil || len(facts) == 0 {
		return why, nil
	}
	if i := slices.IndexFunc(facts, func(f fact) bool { return f.relation == equalTo }); i >= 0 {
		facts[0], facts[i] = facts[i], facts[0]
		return o.eliminateEquality(facts)
	}
	return o.eliminate(facts, o.cheapest(facts))
}

// normalise rounds integer facts, keeps the tightest of parallel facts, and
// turns opposite facts that meet into equalities.
func (o *omega) normalise(facts []fact) ([]fact, reasons) {
	var kept []fact
	bySum := map[uint64]int{}
	find := func(sum Sum) *fact {
		if i, found := bySum[sum.hash()]; found && kept[i].relation != equalTo && kept[i].sum.equal(sum) {
			return &kept[i]
		}
		return nil
	}
	for _, f := range facts {
		f, possible := o.round(f)
		if !possible {
			return nil, f.why
		}
		if len(f.sum) == 0 {
			continue
		}
		if f.relation != equalTo {
			if opposite := find(o.scale(num.Int(-1), f.sum)); opposite != nil {
				switch gap := f.bound.Add(opposite.bound).Sign(); {
				case gap < 0 || gap == 0 && max(f.relation, opposite.relation) == lessThan:
					return nil, f.why.union(opposite.why)
				case gap == 0:
					opposite.relation, opposite.why = equalTo, f.why.union(opposite.why)
					continue
				}
			}
			if parallel := find(f.sum); parallel != nil {
				if order := f.bound.Cmp(parallel.bound); order < 0 || order == 0 && f.relation == lessThan {
					*parallel = f
				}
				continue
			}
			bySum[f.sum.hash()] = len(kept)
		}
		kept = append(kept, f)
	}
	return kept, nil
}

// round gives a fact coprime integer coefficients and, over integers, a whole bound.
func (o *omega) round(f fact) (rounded fact, possible bool) {
	if len(f.sum) == 0 {
		sign := f.bound.Sign()
		return f, sign == 0 && f.relation != lessThan || sign > 0 && f.relation != equalTo
	}
	factor := f.sum.unit().Abs().Inv()
	f.sum, f.bound = o.scale(factor, f.sum), f.bound.Mul(factor)
	if !f.sum.integral(o.vars) {
		return f, true
	}
	if f.relation == lessThan {
		f.bound, f.relation = f.bound.Ceil().Sub(num.Int(1)), atMost
	}
	possible = f.relation == atMost || f.bound.IsInt()
	f.bound = f.bound.Floor()
	return f, possible
}

// eliminateEquality removes a variable of the equality facts[0]. If no integer
// has a unit coefficient, it changes variables so as to shrink the
// coefficients, as Euclid's algorithm would.
func (o *omega) eliminateEquality(facts []fact) (reasons, error) {
	equality := facts[0]
	pivot := slices.MinFunc(equality.sum, func(a, b Monomial) int {
		if o.vars[a.Var].Integer == o.vars[b.Var].Integer {
			return a.Coef.Abs().Cmp(b.Coef.Abs())
		}
		if o.vars[a.Var].Integer {
			return 1
		}
		return -1
	})
	if o.vars[pivot.Var].Integer && !pivot.Coef.Abs().IsOne() {
		equality = o.euclidStep(equality.sum, pivot)
		pivot.Coef = num.Int(1)
	}
	substituted := slices.Clone(facts)
	for i, f := range facts {
		if coef, found := f.sum.coef(pivot.Var); found {
			substituted[i] = o.combine(f, coef.Quo(pivot.Coef).Neg(), equality)
			substituted[i].relation = f.relation
		}
	}
	why, err := o.solve(substituted)
	if why == nil && err == nil {
		o.vars[pivot.Var].Value = o.limit(equality, pivot.Var)
	}
	return why, err
}

// euclidStep defines a new integer as the sum, divided by the pivot's
// coefficient with each quotient rounded down.
func (o *omega) euclidStep(sum Sum, pivot Monomial) fact {
	var quotients Sum
	for _, m := range sum {
		if q := m.Coef.Quo(pivot.Coef).Floor(); !q.IsZero() {
			quotients = append(quotients, Monomial{m.Var, q})
		}
	}
	o.vars = append(o.vars, Var{Integer: true})
	return fact{sum: append(quotients, Monomial{len(o.vars) - 1, num.Int(-1)}), relation: equalTo}
}

// combine returns f + factor * g.
func (o *omega) combine(f fact, factor num.Rat, g fact) fact {
	return fact{
		sum: o.AddScaled(f.sum, factor, g.sum), bound: f.bound.Add(factor.Mul(g.bound)),
		relation: max(f.relation, g.relation), why: f.why.union(g.why),
	}
}

// limit returns the value of v at which f is tight.
func (o *omega) limit(f fact, v int) num.Rat {
	rest, own := f.bound, num.Rat{}
	for _, m := range f.sum {
		if m.Var == v {
			own = m.Coef
		} else {
			rest = rest.Sub(m.Coef.Mul(o.vars[m.Var].Value))
		}
	}
	return rest.Quo(own)
}
