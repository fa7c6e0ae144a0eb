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
	options := drops(e, part.Polarity)
	if op, description := strongerOperator(e, part.Polarity); op != 0 {
		with := mutation.Binary(op, e.X, e.Y, e.Type)
		added, err := s.offer(ctx, Proposal{Strengthen, description, s.rewrite(part.Place, with)})
		if err != nil {
			return nil, err
		}
		if added && op != syntax.Equal { // it says all that either drop would
			return nil, nil
		}
	}
	for _, d := range options {
		description := fmt.Sprintf(`Drop the %s "%s".`, d.role, mutation.Abridge(d.operand))
		added, err := s.offer(ctx, Proposal{Drop, description, s.rewrite(part.Place, d.rest)})
		if err != nil {
			return nil, err
		}
		if added {
			dropped = append(dropped, d.operand)
		}
	}
	return dropped, nil
}

// drop is an operand, and what is left without it.
type drop struct {
	role          string
	operand, rest syntax.Expr
}

func drops(e *syntax.Binary, polarity formula.Polarity) []drop {
	switch positive := polarity == formula.Positive; {
	case positive && e.Op == syntax.Or:
		return []drop{{"needless disjunct", e.X, e.Y}, {"needless disjunct", e.Y, e.X}}
	case positive && e.Op == syntax.Implies:
		return []drop{{"needless condition", e.X, e.Y}, {"consequent, which is never needed:", e.Y, mutation.Unary(syntax.Not, e.X)}}
	case !positive && e.Op == syntax.And:
		return []drop{{"needless condition", e.X, e.Y}, {"needless condition", e.Y, e.X}}
	}
	return nil
}

// strongerOperator returns 0 if there is none. Comparisons of order are left to tryBound.
func strongerOperator(e *syntax.Binary, polarity formula.Polarity) (op syntax.Op, description string) {
	x, y := mutation.Abridge(e.X), mutation.Abridge(e.Y)
	switch positive := polarity == formula.Positive; {
	case positive && e.Op == syntax.Or:
		return syntax.And, fmt.Sprintf(`Both "%s" and "%s" hold, not just one.`, x, y)
	case positive && e.Op == syntax.Implies:
		return syntax.Equal, fmt.Sprintf(`The converse holds too: "%s" holds only if "%s" does.`, y, x)
	case !positive && e.Op == syntax.And:
		return syntax.Or, fmt.Sprintf(`Either of "%s" and "%s" is enough.`, x, y)
	}
	return 0, ""
}
