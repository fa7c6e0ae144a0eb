package invgen

import (
	"slices"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Limits that keep the guesses few enough to check in one query.
const (
	maxThresholds    = 24
	maxAffineLatches = 24
	maxSoFarGuards   = 4
	maxModuli        = 4
	maxPairedNumbers = 12
	maxGuardedBounds = 1200
)

// survey is what the guesses are made from.
type survey struct {
	b              *ts.Builder
	flags, numbers []*ts.Term
	// soFar holds the flags that never return to a value once they have left it,
	// as literals. Models state their assumptions as "if all was well so far".
	soFar      []*ts.Term
	thresholds []num.Rat
	moduli     []num.Rat // the numbers that integers are divided by
}

func newSurvey(t *machine.Transition, goals []*ts.Term) *survey {
	s := &survey{b: t.B}
	constants := []num.Rat{{}, num.Int(1)}
	var walker ts.Walker
	note := func(term *ts.Term) {
		if term.Op == ts.OpFloor {
			s.noteDivision(term.Args[0])
		}
		if term.IsComparison() || term.Op == ts.OpConst {
			constants = append(constants, term.Value.Abs())
			if term.Op != ts.OpConst && term.Args[0].Sort == ts.Int {
				constants = append(constants, term.Value.Add(num.Int(1)).Abs())
			}
		}
	}
	for _, goal := range goals {
		walker.Walk(t.Step.At(0, goal), note)
	}
	for _, latch := range t.Latches {
		next := t.Step.At(1, latch)
		walker.Walk(next, note)
		if latch.Sort != ts.Bool {
			s.numbers = append(s.numbers, latch)
			continue
		}
		s.flags = append(s.flags, latch)
		for _, positive := range []bool{true, false} {
			literal := t.B.Literal(latch, positive)
			if len(s.soFar) < maxSoFarGuards && hasConjunct(t.B.Literal(next, positive), literal, 4) {
				s.soFar = append(s.soFar, literal)
			}
		}
	}
	slices.SortFunc(constants, num.Rat.Cmp)
	constants = slices.CompactFunc(constants, num.Rat.Equal)
	for _, c := range constants[:min(len(constants), maxThresholds)] {
		s.thresholds = append(s.thresholds, c, c.Neg())
	}
	slices.SortFunc(s.thresholds, num.Rat.Cmp)

	return s
}

func (s *survey) noteDivision(quotient *ts.Term) {
	form, factor := s.b.Form(quotient)
	modulus := num.GCD(factor, num.Int(1)).Inv()
	if form.Sort == ts.Int && len(s.moduli) < maxModuli && !slices.ContainsFunc(s.moduli, modulus.Equal) {
		s.moduli = append(s.moduli, modulus)
	}
}

func hasConjunct(t, literal *ts.Term, depth int) bool {
	return t == literal || t.Op == ts.OpAnd && depth > 0 &&
		slices.ContainsFunc(t.Args, func(arg *ts.Term) bool { return hasConjunct(arg, literal, depth-1) })
}

func (s *survey) guards() []*ts.Term { return append([]*ts.Term{s.b.True}, s.soFar...) }

// simpleGuesses are about one latch each, but for the linear equations.
func (s *survey) simpleGuesses() []guess {
	var guesses []guess
	for _, guard := range s.guards() {
		for _, flag := range s.flags {
			guesses = append(guesses, &clause{guard, flag}, &clause{guard, s.b.Not(flag)})
		}
		for _, number := range s.numbers {
			guesses = append(guesses, s.bounds(guard, number, s.thresholds)...)
		}
		if len(s.numbers) > 1 && len(s.numbers) <= maxAffineLatches {
			guesses = append(guesses, newAffine(guard, s.numbers))
		}
	}
	for _, number := range s.numbers {
		if _, finite := number.Range.Width(); number.Sort == ts.Int && !finite {
			guesses = append(guesses, &stride{latch: number})
		}
	}
	return guesses
}

// relationalGuesses are about two latches each.
func (s *survey) relationalGuesses() []guess {
	var guesses []guess
	small := []num.Rat{num.Int(-1), {}, num.Int(1)}
	if len(s.numbers) <= maxPairedNumbers {
		for _, guard := range s.guards() {
			for i, x := range s.numbers {
				for _, y := range s.numbers[:i] {
					guesses = append(guesses, s.bounds(guard, s.b.Sub(x, y), small)...)
				}
			}
		}
	}
	if 4*len(s.flags)*len(s.numbers) > maxGuardedBounds {
		return guesses
	}
	for _, flag := range s.flags {
		for _, guard := range []*ts.Term{flag, s.b.Not(flag)} {
			for _, number := range s.numbers {
				guesses = append(guesses, s.bounds(guard, number, s.thresholds)...)
			}
		}
	}
	return guesses
}

// bounds guesses both sides of a form. The thresholds are symmetric about 0.
func (s *survey) bounds(guard, form *ts.Term, thresholds []num.Rat) []guess {
	return []guess{
		&ceiling{guard: guard, form: form, thresholds: thresholds},
		&ceiling{guard: guard, form: s.b.Neg(form), thresholds: thresholds},
	}
}
