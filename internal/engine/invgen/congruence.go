package invgen

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// congruence guesses every linear equation that all states so far satisfy modulo
// one number (Granger, "Static Analysis of Linear Congruence Equalities among
// Variables of a Program"). It ties the indices of a ring buffer to its count.
type congruence struct {
	latches []*ts.Term
	modulus num.Rat
	// Each equation is as in affine. Every true one is a sum of multiples of these.
	equations [][]num.Rat
}

func newCongruence(latches []*ts.Term, modulus num.Rat) *congruence {
	return &congruence{latches, modulus, newAffine(nil, latches).equations}
}

// admit runs Euclid's algorithm on what the equations leave over in a state, until
// only one leaves anything. Of that one, the least multiple that holds is kept.
func (c *congruence) admit(state *ts.Evaluator) bool {
	point := append(state.Values(c.latches), num.Int(1))
	left := func(equation []num.Rat) num.Rat { return residual(equation, point).Mod(c.modulus) }
	pivot := -1
	for i := range c.equations {
		if pivot < 0 && !left(c.equations[i]).IsZero() {
			pivot = i
			continue
		}
		for !left(c.equations[i]).IsZero() {
			broken, other := c.equations[pivot], c.equations[i]
			c.addMultiple(broken, left(broken).Div(left(other)).Neg(), other)
			c.equations[pivot], c.equations[i] = other, broken
		}
	}
	if pivot >= 0 {
		broken := c.equations[pivot]
		times := c.modulus.Quo(num.GCD(c.modulus, left(broken)))
		c.addMultiple(broken, times.Sub(num.Int(1)), broken)
	}
	c.equations = slices.DeleteFunc(c.equations, func(equation []num.Rat) bool {
		return !slices.ContainsFunc(equation, func(coef num.Rat) bool { return !coef.IsZero() })
	})
	return len(c.equations) > 0
}

func (c *congruence) addMultiple(to []num.Rat, factor num.Rat, other []num.Rat) {
	for i := range to {
		to[i] = to[i].Add(factor.Mul(other[i])).Mod(c.modulus)
	}
}

func (c *congruence) formulas(b *ts.Builder) (formulas []*ts.Term) {
	for _, equation := range c.equations {
		n := len(c.latches)
		sum := b.Sum(c.latches, equation[:n], equation[n])
		formulas = append(formulas, b.Compare(ts.OpEq, b.Mod(sum, b.Number(c.modulus)), num.Rat{}))
	}
	return formulas
}

// congruenceGuesses has a guess for each number that a step divides by, over the latches that are near the division.
func (s *survey) congruenceGuesses() (guesses []guess) {
	integers := slices.DeleteFunc(slices.Clone(s.numbers), func(t *ts.Term) bool { return t.Sort != ts.Int })
	if len(integers) < 2 || len(integers) > maxAffineLatches {
		return nil
	}
	for _, modulus := range s.moduli {
		guesses = append(guesses, newCongruence(integers, modulus))
	}
	return guesses
}
