package dataflow

import (
	"strings"

	"github.com/lustrace/lustrace/internal/lustre/instance"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// expr returns a leaf of e. Guarded says that e is on the right of an arrow, with no pre or call between.
func (b *builder) expr(e syntax.Expr, leaf int, s scope, guarded bool) ref {
	key := occurrence{e, leaf, s}
	r, made := b.memo[key]
	if !made && b.base != nil && (b.reclocked == nil || s.before == "") {
		r, made = b.base.memo[key]
	}
	if !made {
		b.grow(1, e.Info().Span.Start)
		r = b.translate(e, leaf, s, guarded)
		r.via = &trail{key, r.via}
		b.memo[key] = r
	}
	return r
}

func (b *builder) translate(e syntax.Expr, leaf int, s scope, guarded bool) ref {
	part := func(operand syntax.Expr, leaf int) ref { return b.expr(operand, leaf, s, guarded) }
	member := func(values []syntax.Expr, t *types.Type) ref {
		i := t.FieldAt(leaf)
		return part(values[i], leaf-t.Fields[i].Offset)
	}
	t := e.Info().Type.Leaf(leaf)
	switch e := e.(type) {
	case *syntax.Ident:
		if e.Var != nil {
			return b.variable(e.Var, leaf, s)
		}
	case *syntax.Unary:
		if e.Op == syntax.Pre {
			return b.previous(e, leaf, s, guarded)
		}
		return b.add(Node{Op: opOf(e.Op, t), Type: t, At: e.Span.Start}, part(e.X, 0))
	case *syntax.Binary:
		if e.Op == syntax.Arrow {
			return b.arrow(e, leaf, s)
		}
		return b.binary(e, part)
	case *syntax.If:
		return b.add(Node{Op: If, Type: t, At: e.Span.Start}, part(e.Cond, 0), part(e.Then, leaf), part(e.Else, leaf))
	case *syntax.Call:
		if e.Callee.Function {
			return b.apply(e, leaf, part)
		}
		return b.call(e, leaf, s)
	case *syntax.Field:
		if e.Value == nil {
			return part(e.X, e.Field.Offset+leaf)
		} else if within := leaf - e.Field.Offset; 0 <= within && within < e.Field.Type.Width {
			return part(e.Value, within)
		}
		return part(e.X, leaf)
	case *syntax.Index:
		return b.index(e, leaf, part)
	case *syntax.Record:
		return member(e.Ordered, e.Type)
	case *syntax.Tuple:
		return member(e.Elems, e.Type)
	case *syntax.Array:
		return part(e.Elems[leaf/e.Type.Elem.Width], leaf%e.Type.Elem.Width)
	}
	return b.constant(t, b.values.Value(e, leaf))
}

// parts gives the leaves of an expression's operands.
type parts func(operand syntax.Expr, leaf int) ref

func opOf(op syntax.Op, operand *types.Type) Op {
	switch isBool := operand.Kind == types.Bool; {
	case isBool && op == syntax.Equal:
		return Iff
	case isBool && op == syntax.NotEqual:
		return Xor
	}
	return [...]Op{
		syntax.Implies: Implies, syntax.Or: Or, syntax.Xor: Xor, syntax.And: And, syntax.Not: Not,
		syntax.Less: Less, syntax.LessEq: LessEq, syntax.Greater: Greater, syntax.GreaterEq: GreaterEq,
		syntax.Equal: Equal, syntax.NotEqual: NotEqual,
		syntax.Add: Add, syntax.Sub: Sub, syntax.Mul: Mul, syntax.Quo: Quo, syntax.Div: Div, syntax.Mod: Mod,
		syntax.Neg: Neg, syntax.ToReal: Copy, syntax.Floor: Floor,
	}[op]
}

func (b *builder) binary(e *syntax.Binary, part parts) ref {
	operands, at := e.X.Info().Type, e.OpSpan.Start
	value, join := b.truth(e.Op == syntax.Equal), And // only = and <> have several leaves, or none
	if e.Op == syntax.NotEqual {
		join = Or
	}
	for leaf := range operands.Width {
		next := b.add(Node{Op: opOf(e.Op, operands.Leaf(leaf)), Type: e.Type, At: at}, part(e.X, leaf), part(e.Y, leaf))
		if leaf > 0 {
			next = b.add(Node{Op: join, Type: e.Type, At: at}, value, next)
		}
		value = next
	}
	if e.Op.IsDivision() {
		return b.table(e.Op.String(), []ref{part(e.X, 0), part(e.Y, 0)}, []*types.Type{e.Type, e.Type}, e.Type, value, at)
	}
	return value
}

// index reads or writes an array. Out of bounds, a read gives the last element and a write does nothing.
func (b *builder) index(e *syntax.Index, leaf int, part parts) ref {
	array, t, at := e.X.Info().Type, e.Type.Leaf(leaf), e.Span.Start
	width := array.Elem.Width
	fixed, isFixed := b.fold(e)
	choose := func(i int, then, otherwise func() ref) ref {
		switch {
		case !isFixed:
			return b.add(Node{Op: If, Type: t, At: at}, b.equals(part(e.At, 0), e.At.Info().Type, num.Int(int64(i)), at), then(), otherwise())
		case fixed == int64(i):
			return then()
		}
		return otherwise()
	}
	if e.Value != nil {
		return choose(leaf/width, func() ref { return part(e.Value, leaf%width) }, func() ref { return part(e.X, leaf) })
	}
	var from func(i int) ref
	from = func(i int) ref {
		element := func() ref { return part(e.X, i*width+leaf) }
		if i == array.Len-1 {
			return element()
		}
		return choose(i, element, func() ref { return from(i + 1) })
	}
	if isFixed && 0 <= fixed && fixed < int64(array.Len) {
		return from(int(fixed))
	}
	return from(0)
}

// fold evaluates an index that is constant arithmetic, so that reading one
// element does not depend on them all. A patch within it replaces all of e.
func (b *builder) fold(e *syntax.Index) (index int64, isFixed bool) {
	var within []syntax.Expr
	isFixed = e.At.Info().Constant
	syntax.Walk(e.At, func(part syntax.Expr) bool {
		switch part.(type) {
		case *syntax.Literal, *syntax.Ident, *syntax.Unary, *syntax.Binary:
			within = append(within, part)
		default:
			isFixed = false
		}
		return isFixed
	})
	if !isFixed {
		return 0, false
	}
	for _, part := range within {
		if b.base == nil {
			b.folded[part] = e
		}
	}
	return b.values.Value(e.At, 0).Int64()
}

func (b *builder) equals(x ref, t *types.Type, value num.Rat, at int32) ref {
	return b.add(Node{Op: opOf(syntax.Equal, t), Type: boolType(), At: at}, x, b.constant(t, value))
}

func (b *builder) apply(e *syntax.Call, leaf int, part parts) ref {
	var args []ref
	var argTypes []*types.Type
	for i, input := range e.Callee.Inputs {
		for leaf := range input.Type.Width {
			args, argTypes = append(args, part(e.Args[i], leaf)), append(argTypes, input.Type.Leaf(leaf))
		}
	}
	t := e.Type.Leaf(leaf)
	return b.table(instance.FunctionName(e, leaf), args, argTypes, t, b.constant(t, num.Rat{}), e.Span.Start)
}

// table returns what a test gives for a function at its arguments, if they are one of the points.
func (b *builder) table(function string, args []ref, argTypes []*types.Type, t *types.Type, otherwise ref, at int32) ref {
	isDivision := b.node(otherwise.id).Op != Const
	for _, point := range b.points {
		values, matches := parsePoint(point, function, argTypes)
		if !matches || isDivision && !values[1].IsZero() {
			continue
		}
		here := b.truth(true)
		for i, value := range values {
			here = b.add(Node{Op: And, Type: boolType(), At: at}, here, b.equals(args[i], argTypes[i], value, at))
		}
		otherwise = b.add(Node{Op: If, Type: t, At: at}, here, b.add(Node{Op: Open, Type: t, Name: point}), otherwise)
	}
	return otherwise
}

// parsePoint reads "function(1, true)", spelt exactly as the interpreter does.
func parsePoint(point, function string, argTypes []*types.Type) (values []num.Rat, matches bool) {
	list, matches := strings.CutPrefix(strings.TrimSuffix(point, ")"), function+"(")
	texts := strings.Split(list, ", ")
	if list == "" {
		texts = nil
	}
	if !matches || len(texts) != len(argTypes) {
		return nil, false
	}
	for i, text := range texts {
		value, err := argTypes[i].Parse(text)
		if err != nil || argTypes[i].Format(value) != text {
			return nil, false
		}
		values = append(values, value)
	}
	return values, true
}
