// Package tstest draws random terms and systems for property-based tests, and
// decides the systems by explicit search.
package tstest

import (
	"pgregory.net/rapid"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Terms draws terms over some leaves.
type Terms struct {
	T              *rapid.T
	B              *ts.Builder
	Flags, Numbers []*ts.Term
	Funcs          []*ts.Func // from one real to a number
	// Fractions allows constants that are not whole.
	Fractions bool
}

// Pick draws a number from 0 up to but not including n.
func (g *Terms) Pick(n int) int {
	// rapid favours small numbers, which would make most terms leaves.
	return int(rapid.Uint32().Draw(g.T, "choice") * 2654435761 >> 8 % uint32(n))
}

func (g *Terms) constant() num.Rat {
	value := num.Int(int64(g.Pick(8) - 3))
	if g.Fractions && g.Pick(3) == 0 {
		return value.Quo(num.Int(int64(2 + g.Pick(2))))
	}
	return value
}

// Formula draws a formula of at most the given depth.
func (g *Terms) Formula(depth int) *ts.Term {
	if depth <= 0 {
		if g.Pick(2) == 0 {
			return g.B.Literal(g.Flags[g.Pick(len(g.Flags))], g.Pick(2) == 0)
		}
		return g.comparison(0)
	}
	depth--
	switch g.Pick(8) {
	case 0:
		return g.B.And(g.Formula(depth), g.Formula(depth))
	case 1, 2:
		return g.B.Or(g.Formula(depth), g.Formula(depth))
	case 3:
		return g.B.Iff(g.Formula(depth), g.Formula(0))
	case 4:
		return g.B.Ite(g.Formula(0), g.Formula(depth), g.Formula(depth))
	case 5:
		return g.B.Not(g.Formula(depth))
	}
	return g.comparison(depth + 1)
}

func (g *Terms) comparison(depth int) *ts.Term {
	x, y := g.Number(depth), g.Number(depth/2)
	return [...]func(x, y *ts.Term) *ts.Term{g.B.Eq, g.B.Le, g.B.Lt}[g.Pick(3)](x, y)
}

// Number draws a number of at most the given depth.
func (g *Terms) Number(depth int) *ts.Term {
	if depth <= 0 {
		if g.Pick(3) == 0 {
			return g.B.Number(g.constant())
		}
		return g.Numbers[g.Pick(len(g.Numbers))]
	}
	depth--
	switch g.Pick(9) {
	case 0, 1:
		return g.B.Add(g.Number(depth), g.Number(depth))
	case 2:
		return g.B.Sub(g.Number(depth), g.Number(0))
	case 3:
		return g.B.Scale(g.constant(), g.Number(depth))
	case 4:
		return g.B.Mod(g.B.Floor(g.Number(depth)), g.B.Number(num.Int(int64(2+g.Pick(2)))))
	case 5:
		if len(g.Funcs) > 0 {
			return g.B.Apply(g.Funcs[g.Pick(len(g.Funcs))], g.Number(depth))
		}
	}
	return g.B.Ite(g.Formula(depth/2), g.Number(depth), g.Number(depth))
}
