package tighten

import (
	"context"
	"fmt"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/lustre/interp"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/mutation/formula"
	"github.com/lustrace/lustrace/internal/mutation/variant"
	"github.com/lustrace/lustrace/internal/ts/num"
)

const (
	// realSteps is how many parts of 1 a real bound is moved by.
	realSteps = 1000
	// farthest is how many steps a bound may move before it counts as no bound at all.
	farthest = 1 << 50
)

func isNumber(e syntax.Expr) bool { return e.Info().Constant && e.Info().Type.IsNumeric() }

// isBound reports whether a part is a comparison of order whose polarity says which way is stronger.
func isBound(part formula.Part) bool {
	e, isBinary := part.Expr.(*syntax.Binary)
	return isBinary && syntax.Less <= e.Op && e.Op <= syntax.GreaterEq &&
		part.Polarity != formula.Mixed && len(part.Operands()) == 2
}

// slide is a number that can move in one direction.
type slide struct {
	at        mutation.Place
	direction int64
}

// tryBound moves a side of a comparison or, since it may be a deadline that a
// called node counts to, any other number that is compared or passed on.
func (s *search) tryBound(ctx context.Context, part formula.Part) error {
	if isBound(part) {
		return s.tryComparison(ctx, part)
	}
	e, isBinary := part.Expr.(*syntax.Binary)
	if _, isCall := part.Expr.(*syntax.Call); !isCall && (!isBinary || e.Op < syntax.Less || e.Op > syntax.GreaterEq) {
		return nil
	}
	for _, operand := range part.Operands() {
		for _, direction := range []int64{-1, 1} {
			if !isNumber(operand.Expr) {
				continue
			}
			if _, err := s.move(ctx, slide{operand.Place, direction}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *search) tryComparison(ctx context.Context, part formula.Part) error {
	e, sides := part.Expr.(*syntax.Binary), part.Operands()
	side, direction := sides[1], int64(1) // as for a positive x > y
	if e.Op == syntax.Less || e.Op == syntax.LessEq {
		direction = -direction
	}
	if part.Polarity == formula.Negative {
		direction = -direction
	}
	if isNumber(e.X) && !isNumber(e.Y) {
		side, direction = sides[0], -direction
	}
	op := map[syntax.Op]syntax.Op{
		syntax.Less:      syntax.LessEq,
		syntax.LessEq:    syntax.Less,
		syntax.Greater:   syntax.GreaterEq,
		syntax.GreaterEq: syntax.Greater,
	}[e.Op]
	description := fmt.Sprintf(`Make the comparison "%s" strict.`, mutation.Abridge(e))
	if part.Polarity == formula.Negative {
		description = fmt.Sprintf(`Let the condition "%s" include equality.`, mutation.Abridge(e))
	}
	loosens := op == syntax.LessEq || op == syntax.GreaterEq
	steps, err := s.move(ctx, slide{side.Place, direction})
	if err != nil || loosens != (part.Polarity == formula.Negative) || steps > 1 {
		return err
	}
	added, err := s.offer(ctx, Proposal{
		Strengthen, description, s.rewrite(part.Place, mutation.Binary(op, e.X, e.Y, e.Type)),
	})
	if n := len(s.Proposals); added && steps == 1 && e.X.Info().Type.Kind == types.Int { // the same, in plainer words
		s.Proposals = append(s.Proposals[:n-2], s.Proposals[n-1])
	}
	return err
}

// move proposes the farthest value at which the goals hold, and returns how many steps away it is, or 0.
func (s *search) move(ctx context.Context, sl slide) (steps int64, err error) {
	holds := func(steps int64) bool {
		var v *variant.Variant
		if err == nil {
			v, err = s.holds(ctx, s.rewrite(sl.at, s.moved(sl, steps)))
		}
		return v != nil
	}
	first, err := s.holds(ctx, s.rewrite(sl.at, s.moved(sl, 1)))
	if first == nil {
		return 0, err
	}
	if verdict, err := s.implies(ctx, first, s.property, false); verdict != engine.Valid {
		return 0, err
	}
	good, bad := int64(1), int64(2)
	for ; bad <= farthest && holds(bad); bad *= 2 {
		good = bad
	}
	if bad > farthest {
		return 0, err
	}
	for good+1 < bad {
		if middle := (good + bad) / 2; holds(middle) {
			good = middle
		} else {
			bad = middle
		}
	}
	if err != nil {
		return 0, err
	}
	with := s.moved(sl, good)
	description := fmt.Sprintf("Move the bound from %s to %s.", mutation.Abridge(sl.at.Expr), mutation.Abridge(with))
	if added, err := s.offer(ctx, Proposal{Bound, description, s.rewrite(sl.at, with)}); !added {
		return 0, err
	}
	return good, nil
}

// moved returns a literal for a literal, and keeps the names in anything else.
func (s *search) moved(sl slide, steps int64) syntax.Expr {
	e, distance := sl.at.Expr, num.Int(steps)
	t := e.Info().Type.Widen()
	if t.Kind == types.Real {
		distance = distance.Quo(num.Int(realSteps))
	}
	magnitude := e
	if negated, isUnary := e.(*syntax.Unary); isUnary && negated.Op == syntax.Neg {
		magnitude = negated.X
	}
	if _, isLiteral := magnitude.(*syntax.Literal); isLiteral {
		value := interp.NewConstants(s.Base.Model.Source()).Value(e, 0)
		return mutation.Value(t, value.Add(distance.Mul(num.Int(sl.direction))))
	}
	op := syntax.Add
	if sl.direction < 0 {
		op = syntax.Sub
	}
	return mutation.Binary(op, e, mutation.Value(t, distance), t)
}
