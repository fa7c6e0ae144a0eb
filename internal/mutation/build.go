package mutation

// Constructors of typed expressions. Their spans are empty, which tells them
// from the model's own.

import (
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/ts/num"
)

func isNew(e syntax.Expr) bool { return e.Info().Span.End == 0 }

func isAtom(e syntax.Expr) bool {
	switch e.(type) {
	case *syntax.Ident, *syntax.Literal:
		return true
	}
	return false
}

// Truth returns true or false.
func Truth(holds bool) syntax.Expr { return Value(types.Basic(types.Bool), num.Bool(holds)) }

// Value returns a constant of a scalar type.
func Value(t *types.Type, v num.Rat) syntax.Expr {
	meta := syntax.Meta{Type: t.Widen(), Constant: true}
	switch ordinal, _ := v.Int64(); {
	case t.Kind == types.Enum:
		return &syntax.Ident{Meta: meta, Name: t.Values[ordinal], Ordinal: int(ordinal)}
	case v.Sign() < 0:
		return Unary(syntax.Neg, Value(t, v.Neg()))
	}
	return &syntax.Literal{Meta: meta, Kind: t.Kind, Value: v}
}

// Unary returns "op x", for not, - or pre.
func Unary(op syntax.Op, x syntax.Expr) syntax.Expr {
	return &syntax.Unary{Meta: syntax.Meta{Type: x.Info().Type, Constant: x.Info().Constant}, Op: op, X: x}
}

// Binary returns "x op y", which has type t.
func Binary(op syntax.Op, x, y syntax.Expr, t *types.Type) syntax.Expr {
	constant := op != syntax.Arrow && x.Info().Constant && y.Info().Constant
	return &syntax.Binary{Meta: syntax.Meta{Type: t, Constant: constant}, Op: op, X: x, Y: y}
}

// Name returns a variable that a Local declares.
func Name(name string, t *types.Type) syntax.Expr {
	return &syntax.Ident{Meta: syntax.Meta{Type: t}, Name: name}
}

// previous returns "first -> pre then".
func previous(first, then syntax.Expr) syntax.Expr {
	return Binary(syntax.Arrow, first, Unary(syntax.Pre, then), types.Join(first.Info().Type, then.Info().Type))
}

func choose(condition, then, otherwise syntax.Expr) syntax.Expr {
	t := types.Join(then.Info().Type, otherwise.Info().Type)
	return &syntax.If{Meta: syntax.Meta{Type: t}, Cond: condition, Then: then, Else: otherwise}
}
