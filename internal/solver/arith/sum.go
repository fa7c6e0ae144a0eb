package arith

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts/num"
)

// Monomial is a non-zero multiple of a variable.
type Monomial struct {
	Var  int
	Coef num.Rat
}

// Sum lists monomials by increasing variable. It never changes once made.
type Sum []Monomial

func (s Sum) coef(v int) (num.Rat, bool) {
	low, high := 0, len(s)
	for low < high {
		switch middle := (low + high) / 2; {
		case s[middle].Var == v:
			return s[middle].Coef, true
		case s[middle].Var < v:
			low = middle + 1
		default:
			high = middle
		}
	}
	return num.Rat{}, false
}

func (s Sum) hash() uint64 {
	var h uint64
	for _, m := range s {
		h = (h+uint64(m.Var)+1)*0x9fb21c651e98df25 ^ m.Coef.Hash()
	}
	return h
}

func (s Sum) equal(other Sum) bool {
	return slices.EqualFunc(s, other, func(a, b Monomial) bool { return a.Var == b.Var && a.Coef.Equal(b.Coef) })
}

// unit returns the number by which s must be divided to have coprime integer
// coefficients, the first of them positive.
func (s Sum) unit() num.Rat {
	var unit num.Rat
	for _, m := range s {
		unit = num.GCD(unit, m.Coef)
	}
	if s[0].Coef.Sign() < 0 {
		return unit.Neg()
	}
	return unit
}

func (s Sum) integral(vars []Var) bool {
	return !slices.ContainsFunc(s, func(m Monomial) bool { return !vars[m.Var].Integer })
}

// Arena allocates sums that are all freed together.
type Arena struct{ block []Monomial }

const maxArenaBlock = 1 << 16

func (a *Arena) reset() { a.block = a.block[:0] }

func (a *Arena) reserve(n int) {
	if cap(a.block)-len(a.block) < n {
		a.block = make([]Monomial, 0, n+min(2*cap(a.block)+64, maxArenaBlock))
	}
}

// Single returns the sum of one variable.
func (a *Arena) Single(v int) Sum {
	a.reserve(1)
	a.block = append(a.block, Monomial{v, num.Int(1)})
	return slices.Clip(a.block[len(a.block)-1:])
}

// AddScaled returns x + factor * y, for a factor other than 0.
func (a *Arena) AddScaled(x Sum, factor num.Rat, y Sum) Sum {
	switch {
	case len(y) == 0:
		return x
	case len(x) == 0 && factor.IsOne():
		return y
	}
	a.reserve(len(x) + len(y))
	start, out := len(a.block), a.block
	for _, m := range y {
		for len(x) > 0 && x[0].Var < m.Var {
			out, x = append(out, x[0]), x[1:]
		}
		m.Coef = m.Coef.Mul(factor)
		if len(x) > 0 && x[0].Var == m.Var {
			m.Coef, x = m.Coef.Add(x[0].Coef), x[1:]
		}
		if !m.Coef.IsZero() {
			out = append(out, m)
		}
	}
	out = append(out, x...)
	a.block = out
	return slices.Clip(a.block[start:])
}

func (a *Arena) scale(factor num.Rat, x Sum) Sum { return a.AddScaled(nil, factor, x) }
