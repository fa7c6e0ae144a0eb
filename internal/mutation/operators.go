package mutation

import (
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// expressionFaults offers each fault of the expression at a site, its operands aside.
func (s *surveyor) expressionFaults(at site) {
	switch e := at.expr.(type) {
	case *syntax.Binary:
		operator, others := otherOperators(e)
		for _, op := range others {
			s.offer(at, operator, Binary(op, e.X, e.Y, e.Type))
		}
	case *syntax.Unary:
		s.unaryFaults(at, e)
	case *syntax.Ident:
		if e.Var != nil && !at.belowPre && !at.initial && !s.delayed[e.Var] {
			s.delayed[e.Var] = true
			s.offer(at, AddPre, previous(e, e))
		}
	}
	switch {
	case isNamedOrLiteral(at.expr) && at.initial:
		s.offerEach(at, Initial, otherValues(at.expr))
	case isNamedOrLiteral(at.expr) && at.expr.Info().Type.Kind == types.Enum:
		s.offerEach(at, Enum, otherValues(at.expr))
	case isNamedOrLiteral(at.expr):
		s.offerEach(at, Constant, otherValues(at.expr))
	case at.initial && !at.expr.Info().Constant:
		s.offerEach(at, Initial, otherValues(at.expr))
	case at.condition:
		s.offerEach(at, Condition, []syntax.Expr{Unary(syntax.Not, at.expr), Truth(true), Truth(false)})
	}
}

func (s *surveyor) offerEach(at site, operator Operator, replacements []syntax.Expr) {
	for _, with := range replacements {
		s.offer(at, operator, with)
	}
}

func (s *surveyor) unaryFaults(at site, e *syntax.Unary) {
	switch {
	case e.Op == syntax.Not && !at.condition: // Condition negates it
		s.offer(at, Boolean, e.X)
	case e.Op == syntax.Neg:
		s.offer(at, Arithmetic, e.X)
	case e.Op == syntax.Pre && !e.Constant && (at.belowPre || !readsNow(e.X, s.equation)):
		s.offer(at, DropPre, e.X)
	}
}

// otherOperators returns what may stand for a binary operator. None is a
// product, which could be non-linear.
func otherOperators(e *syntax.Binary) (Operator, []syntax.Op) {
	switch e.Op {
	case syntax.Add:
		return Arithmetic, []syntax.Op{syntax.Sub}
	case syntax.Sub, syntax.Mul:
		return Arithmetic, []syntax.Op{syntax.Add}
	case syntax.Quo:
		return Arithmetic, []syntax.Op{syntax.Mul}
	case syntax.Div:
		return Arithmetic, []syntax.Op{syntax.Mod}
	case syntax.Mod:
		return Arithmetic, []syntax.Op{syntax.Div}
	case syntax.And:
		return Boolean, []syntax.Op{syntax.Or}
	case syntax.Or, syntax.Implies:
		return Boolean, []syntax.Op{syntax.And}
	case syntax.Xor:
		return Boolean, []syntax.Op{syntax.Or}
	case syntax.Less:
		return Relational, []syntax.Op{syntax.LessEq, syntax.Greater}
	case syntax.LessEq:
		return Relational, []syntax.Op{syntax.Less, syntax.GreaterEq}
	case syntax.Greater:
		return Relational, []syntax.Op{syntax.GreaterEq, syntax.Less}
	case syntax.GreaterEq:
		return Relational, []syntax.Op{syntax.Greater, syntax.LessEq}
	case syntax.Equal:
		if e.X.Info().Type.IsNumeric() {
			return Relational, []syntax.Op{syntax.NotEqual, syntax.LessEq, syntax.GreaterEq}
		}
		return Relational, []syntax.Op{syntax.NotEqual}
	case syntax.NotEqual:
		if e.X.Info().Type.IsNumeric() {
			return Relational, []syntax.Op{syntax.Equal, syntax.Less, syntax.Greater}
		}
		return Relational, []syntax.Op{syntax.Equal}
	}
	return "", nil
}

// isNamedOrLiteral reports whether e is a literal, a declared constant or an enum value.
func isNamedOrLiteral(e syntax.Expr) bool { return isAtom(e) && e.Info().Constant }

// otherValues returns the nearest values to a scalar's.
func otherValues(e syntax.Expr) []syntax.Expr {
	t, one := e.Info().Type, num.Int(1)
	literal, isLiteral := e.(*syntax.Literal)
	switch id, isIdent := e.(*syntax.Ident); {
	case t.Kind == types.Bool && isLiteral:
		return []syntax.Expr{Truth(literal.Value.IsZero())}
	case t.Kind == types.Bool:
		return []syntax.Expr{Unary(syntax.Not, e)}
	case isLiteral:
		return []syntax.Expr{Value(t, literal.Value.Add(one)), Value(t, literal.Value.Sub(one))}
	case t.IsNumeric():
		return []syntax.Expr{
			Binary(syntax.Add, e, Value(t, one), t.Widen()), Binary(syntax.Sub, e, Value(t, one), t.Widen()),
		}
	case t.Kind == types.Enum && isIdent && id.Var == nil && id.Const == nil:
		var values []syntax.Expr
		for _, step := range []int{1, len(t.Values) - 1}[:min(2, len(t.Values)-1)] {
			values = append(values, Value(t, num.Int(int64((id.Ordinal+step)%len(t.Values)))))
		}
		return values
	case t.Kind == types.Enum:
		return []syntax.Expr{Value(t, t.Lo), Value(t, t.Hi)}
	}
	return nil
}
