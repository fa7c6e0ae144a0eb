package elaborate

// A subrange is plain int with a requirement: an assumption on an input or a
// free constant, a guarantee on an output, and a property on anything else.

import (
	"slices"

	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// interfaceRanges adds the ranges of the inputs and outputs of a node or of a
// contract node. One that only repeats its importer's is left out.
func (b *builder) interfaceRanges(node *syntax.Node, s *scope, importer *syntax.Node) {
	for _, v := range slices.Concat(node.Inputs, node.Outputs) {
		if importer != nil && repeats(v, s.vars[v], importer) {
			continue
		}
		if r, ranged := b.rangeOfVar(v, s); ranged && v.Role == syntax.Input {
			b.assume(r)
		} else if ranged {
			b.guarantee(r)
		}
	}
}

// repeats reports whether a contract's parameter stands for one of a node's that has the same role and named type.
func repeats(parameter, actual *syntax.Var, node *syntax.Node) bool {
	named, isNamed := parameter.Declared.(*syntax.NamedType)
	return isNamed && slices.ContainsFunc(node.Vars, func(v *syntax.Var) bool {
		other, alsoNamed := v.Declared.(*syntax.NamedType)
		return v.Name == actual.Name && v.Role == parameter.Role && alsoNamed && other.Name.Text == named.Name.Text
	})
}

func (b *builder) proveRanges(vars []*syntax.Var, s *scope) {
	for _, v := range vars {
		if r, ranged := b.rangeOfVar(v, s); ranged && b.role != modesOnly {
			b.prove(r)
		}
	}
}

func (b *builder) rangeOfVar(v *syntax.Var, s *scope) (_ requirement, ranged bool) {
	return b.rangeOf(v.Name, v.Declared, v.Type, s, func() syntax.Expr { return read(s.vars[v], v.Name.Span) })
}

// rangeOf returns the requirement that a declaration's subranges make.
// Each call of value gives a new expression for it.
func (b *builder) rangeOf(
	name syntax.Name, declared syntax.TypeExpr, t *types.Type, s *scope, value func() syntax.Expr,
) (_ requirement, ranged bool) {
	holds := joined(syntax.And, b.bounds(nil, declared, t, s, value))
	if holds == nil {
		return requirement{}, false
	}
	return requirement{b.label(name.Text+".range", s), syntax.RangeProperty, name.Span, holds}, true
}

// bounds appends a comparison for each bound of each subrange within a value.
func (b *builder) bounds(
	list []syntax.Expr, declared syntax.TypeExpr, t *types.Type, s *scope, value func() syntax.Expr,
) []syntax.Expr {
	field := func(i int, declared syntax.TypeExpr) {
		list = b.bounds(list, declared, t.Fields[i].Type, s, func() syntax.Expr {
			x := value()
			return &syntax.Field{Meta: beside(x), X: x, Name: syntax.Name{Text: t.Fields[i].Name, Span: x.Info().Span}}
		})
	}
	switch declared := declared.(type) {
	case *syntax.BoundedType:
		if declared.Lo != nil {
			list = append(list, binary(syntax.LessEq, b.expr(declared.Lo, s, false), value()))
		}
		if declared.Hi != nil {
			list = append(list, binary(syntax.GreaterEq, b.expr(declared.Hi, s, false), value()))
		}
	case *syntax.PowerType:
		for i, before := 0, len(list); i < t.Len && (i == 0 || len(list) > before); i++ {
			list = b.bounds(list, declared.Elem, t.Elem, s, func() syntax.Expr {
				x := value()
				return &syntax.Index{Meta: beside(x), X: x, At: integer(num.Int(int64(i)), x.Info().Span)}
			})
		}
	case *syntax.TupleType:
		for i, part := range declared.Parts {
			field(i, part)
		}
	case *syntax.NamedType:
		if decl := b.typeDecls[declared.Name.Text]; decl != nil {
			list = b.bounds(list, decl.Alias, t, s, value)
			for i, f := range decl.Fields {
				field(i, f.Declared)
			}
		}
	}
	return list
}
