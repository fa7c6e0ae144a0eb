package tighten

import (
	"context"
	"fmt"

	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/mutation/formula"
)

// tryLogic offers the changes that polarity makes stronger, and returns the operands that proposals drop.
func (s *search) tryLogic(ctx context.Context, part formula.Part) (dropped []syntax.Expr, err error) {
	e, isBinary := part.Expr.(*syntax.Binary)
	if !isBinary || part.Polarity == formula.Mixed {
		return nil, nil
	}
	drop := func(description string, rest syntax.Expr) bool {
		var added bool
		if err == nil {
			added, err = s.offer(ctx, Proposal{Drop, description, s.rewrite(part.Place, rest)})
		}
		return added
	}
	x, y, positive := mutation.Abridge(e.X), mutation.Abridge(e.Y), part.Polarity == formula.Positive
	// Any other change to a hollow implication would be as hollow.
	if positive && e.Op == syntax.Implies &&
		drop(fmt.Sprintf(`The consequent "%s" is never needed.`, y), mutation.Unary(syntax.Not, e.X)) {
		return []syntax.Expr{e.X, e.Y}, nil
	}
	if op, description := strongerOperator(e, positive); op != 0 && err == nil {
		added, err := s.offer(ctx, Proposal{
			Strengthen, description, s.rewrite(part.Place, mutation.Binary(op, e.X, e.Y, e.Type)),
		})
		if err != nil || added && op != syntax.Equal { // it says all that either drop would
			return nil, err
		}
	}
	role := "condition"
	switch {
	case positive && e.Op == syntax.Or:
		role = "disjunct"
	case positive && e.Op != syntax.Implies, !positive && e.Op != syntax.And:
		return nil, err
	}
	if drop(fmt.Sprintf(`Drop the needless %s "%s".`, role, x), e.Y) {
		dropped = append(dropped, e.X)
	}
	if e.Op != syntax.Implies && drop(fmt.Sprintf(`Drop the needless %s "%s".`, role, y), e.X) {
		dropped = append(dropped, e.Y)
	}
	return dropped, err
}

// strongerOperator returns 0 if there is none. Comparisons of order are left to tryBound.
func strongerOperator(e *syntax.Binary, positive bool) (op syntax.Op, description string) {
	x, y := mutation.Abridge(e.X), mutation.Abridge(e.Y)
	switch {
	case positive && e.Op == syntax.Or:
		return syntax.And, fmt.Sprintf(`Both "%s" and "%s" hold, not just one.`, x, y)
	case positive && e.Op == syntax.Implies:
		return syntax.Equal, fmt.Sprintf(`The converse holds too: "%s" holds only if "%s" does.`, y, x)
	case !positive && e.Op == syntax.And:
		return syntax.Or, fmt.Sprintf(`Either of "%s" and "%s" is enough.`, x, y)
	}
	return 0, ""
}
