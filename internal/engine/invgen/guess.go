package invgen

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// guess is a statement about the states in which a guard holds.
type guess interface {
	// admit weakens the guess to hold of a state, and reports whether anything
	// is left of it.
	admit(state *ts.Evaluator) bool
	formulas(b *ts.Builder) []*ts.Term
}

// clause guesses a formula.
type clause struct{ guard, literal *ts.Term }

func (c *clause) admit(state *ts.Evaluator) bool {
	return !state.Holds(c.guard) || state.Holds(c.literal)
}

func (c *clause) formulas(b *ts.Builder) []*ts.Term {
	return []*ts.Term{b.Implies(c.guard, c.literal)}
}

// ceiling guesses an upper bound: the first value seen, then each threshold in turn.
type ceiling struct {
	guard, form *ts.Term
	thresholds  []num.Rat // increasing
	limit       num.Rat
	seen        bool
	formula     []*ts.Term
}

func (c *ceiling) admit(state *ts.Evaluator) bool {
	if !state.Holds(c.guard) {
		return true
	}
	value := state.Value(c.form)
	switch {
	case !c.seen:
		c.seen, c.limit, c.formula = true, value, nil
	case value.Cmp(c.limit) > 0:
		at, _ := slices.BinarySearchFunc(c.thresholds, value, num.Rat.Cmp)
		if at == len(c.thresholds) {
			return false
		}
		c.limit, c.formula = c.thresholds[at], nil
	}
	return !c.form.Range.AtMost(c.limit)
}

func (c *ceiling) formulas(b *ts.Builder) []*ts.Term {
	if c.formula == nil {
		bound := b.False
		if c.seen {
			bound = b.Compare(ts.OpLe, c.form, c.limit)
		}
		c.formula = []*ts.Term{b.Implies(c.guard, bound)}
	}
	return c.formula
}

// stride guesses that an integer keeps its remainder by some modulus.
type stride struct {
	latch          *ts.Term
	first, modulus num.Rat
	seen           bool
}

func (s *stride) admit(state *ts.Evaluator) bool {
	value := state.Value(s.latch)
	if !s.seen {
		s.seen, s.first = true, value
	}
	s.modulus = num.GCD(s.modulus, value.Sub(s.first))
	return !s.modulus.IsOne()
}

func (s *stride) formulas(b *ts.Builder) []*ts.Term {
	switch {
	case !s.seen:
		return []*ts.Term{b.False}
	case s.modulus.IsZero():
		return []*ts.Term{b.Compare(ts.OpEq, s.latch, s.first)}
	}
	return []*ts.Term{b.Compare(ts.OpEq, b.Mod(s.latch, b.Number(s.modulus)), s.first.Mod(s.modulus))}
}
