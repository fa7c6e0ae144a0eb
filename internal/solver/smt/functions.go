package smt

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// maxRefinements bounds how often one check corrects a non-linear operator at
// a point. After that the operator is just an uninterpreted function.
const maxRefinements = 12

// checkCalls tabulates the calls that the model relies on, arguments first. If
// the table is no function, it asserts the instances of congruence that fail.
func (s *embedded) checkCalls() (consistent bool) {
	s.model.Functions = nil
	// They were noted in no such order: a gate may have dropped an inner call whose atom is asserted.
	slices.SortFunc(s.calls, func(x, y *ts.Term) int { return int(x.ID - y.ID) })
	var listed []*ts.Term
	var lemmas []*ts.Term
	for _, call := range s.calls {
		row := ts.Row{Func: call.Func, Args: s.model.Values(call.Args), Result: s.leafValue(call)}
		earlier := slices.IndexFunc(s.model.Functions, func(other ts.Row) bool {
			return other.Func == row.Func && slices.EqualFunc(other.Args, row.Args, num.Rat.Equal)
		})
		switch {
		case earlier < 0:
			s.model.Functions, listed = append(s.model.Functions, row), append(listed, call)
		case !s.model.Functions[earlier].Result.Equal(row.Result):
			lemmas = append(lemmas, s.congruence(listed[earlier], call))
		}
		exact, fixed := row.Func.Compute(row.Args)
		if fixed && !exact.Equal(row.Result) && s.refinements < maxRefinements {
			s.refinements++
			lemmas = append(lemmas, s.linearCases(call, row.Args))
		}
	}
	s.model.Forget()
	for _, lemma := range lemmas {
		s.Assert(lemma)
	}
	return len(lemmas) == 0
}

func (s *embedded) congruence(x, y *ts.Term) *ts.Term {
	sameArguments := make([]*ts.Term, len(x.Args))
	for i := range x.Args {
		sameArguments[i] = s.b.Eq(x.Args[i], y.Args[i])
	}
	return s.b.Implies(s.b.And(sameArguments...), s.b.Eq(x, y))
}

// linearCases says what a non-linear call is when an argument has a given value.
func (s *embedded) linearCases(call *ts.Term, values []num.Rat) *ts.Term {
	cases := s.b.True
	for i, value := range values {
		args := slices.Clone(call.Args)
		args[i] = s.b.Number(value)
		if i == 1 || call.Func.Kind == ts.Product {
			exact := s.b.Eq(call, s.b.Apply(call.Func, args...))
			cases = s.b.And(cases, s.b.Implies(s.b.Eq(call.Args[i], args[i]), exact))
		}
	}
	return cases
}
