package mutation

import (
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// signalFaults offers the faults of a variable whose definition is at the site.
func (s *surveyor) signalFaults(at site, v *syntax.Var) {
	e, t := at.expr, v.Type
	if !e.Info().Constant { // a constant is the same at any step
		held := previous(e, &syntax.Ident{Meta: syntax.Meta{Type: t}, Name: v.Name.Text, Var: v})
		s.offer(at, Dead, held)
		s.offer(at, Delay, Delayed(e, s.options.Steps))
		s.offer(at, Stutter, choose(burst.ident(t), held, e), burst)
		// Nothing can come early, so v1 v0 v3 v2 comes one step late: v0 v1 v0 v3 v2.
		s.offer(at, Permute, choose(oddStep.ident(t), e, Delayed(e, 2)), oddStep)
		if t.Kind == types.Bool {
			s.offer(at, Flip, Unary(syntax.Not, e))
		}
		s.offerEach(at, StuckAt, stuckValues(t))
	}
	s.offer(at, Noise, choose(burst.ident(t), arbitrary.ident(t), e), burst, arbitrary)
	s.offer(at, Free, arbitrary.ident(t), arbitrary)
}

func stuckValues(t *types.Type) []syntax.Expr {
	switch {
	case t.Kind == types.Bool:
		return []syntax.Expr{Truth(false), Truth(true)}
	case t.Kind == types.Enum:
		return []syntax.Expr{Value(t, t.Lo), Value(t, t.Hi)}[:min(2, len(t.Values))]
	case t.Ranged:
		return []syntax.Expr{Value(t, ts.Between(t.Lo, t.Hi).Nearest(num.Rat{}))}
	case t.IsNumeric():
		return []syntax.Expr{Value(t, num.Rat{})}
	}
	return nil
}

// Delayed returns e some steps late. Until then it has e's first value.
func Delayed(e syntax.Expr, steps int) syntax.Expr {
	late := e
	for range steps {
		late = previous(e, late)
	}
	return late
}
