package lower

import (
	"github.com/lustrace/lustrace/internal/lustre/instance"
	"github.com/lustrace/lustrace/internal/lustre/limit"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// scope is where an expression stands: in an instance, below some pre operators.
type scope struct {
	in    *instance.Instance
	delay *delay
}

type termKey struct {
	e    syntax.Expr
	leaf int
	scope
}

type functionKey struct {
	function *syntax.Node
	leaf     int
}

// leaf returns one scalar of e's value.
func (l *lowerer) leaf(e syntax.Expr, leaf int, s scope) *ts.Term {
	l.descend()
	var t *ts.Term
	switch e := e.(type) {
	case *syntax.Literal:
		t = l.b.Const(sortOf(e.Type), e.Value)
	case *syntax.Ident:
		t = l.ident(e, leaf, s)
	case *syntax.Unary:
		t = l.unary(e, leaf, s)
	case *syntax.Binary:
		t = l.binary(e, leaf, s)
	case *syntax.If:
		t = l.conditional(e, leaf, s)
	case *syntax.Call:
		t = l.call(e, leaf, s)
	case *syntax.Field:
		t = l.field(e, leaf, s)
	case *syntax.Index:
		t = l.element(e, leaf, s)
	case *syntax.Record:
		t = l.member(e.Ordered, e.Type, leaf, s)
	case *syntax.Tuple:
		t = l.member(e.Elems, e.Type, leaf, s)
	case *syntax.Array:
		t = l.leaf(e.Elems[leaf/e.Type.Elem.Width], leaf%e.Type.Elem.Width, s)
	}
	l.depth--
	return t
}

func (l *lowerer) conditional(e *syntax.If, leaf int, s scope) *ts.Term {
	condition := l.selector(e.Cond, e, s)
	then, otherwise := l.operand(e.Then, leaf, s), l.operand(e.Else, leaf, s)
	if read := guardedRead(e); read != nil {
		l.noteOutsideRead(read, otherwise, leaf, s)
	}
	return l.b.Ite(condition, then, otherwise)
}

// descend counts one operation, a level deeper. The caller restores depth.
func (l *lowerer) descend() {
	l.spend(1)
	if l.depth++; l.depth > 2*limit.Nesting { // an expression, and as much again in its arguments
		l.abortf("after inlining, nesting is deeper than the limit of %d levels", 2*limit.Nesting)
	}
}

func (l *lowerer) spend(operations int) {
	if l.operations += operations; l.operations > limit.InlinedOperations {
		l.abortf("after inlining, the model has more than the limit of %d scalar operations", limit.InlinedOperations)
	}
	if l.b.Size() > limit.InlinedTerms {
		l.abortf("after inlining, the model has more than the limit of %d different terms", limit.InlinedTerms)
	}
}

// shared is leaf, for an expression that is asked for more than once.
func (l *lowerer) shared(e syntax.Expr, leaf int, s scope) *ts.Term {
	key := termKey{e, leaf, s}
	t := l.terms[key]
	if t == nil {
		t = l.leaf(e, leaf, s)
		l.terms[key] = t
	}
	return t
}

// selector lowers a condition or an index, which every leaf of parent needs.
func (l *lowerer) selector(e, parent syntax.Expr, s scope) *ts.Term {
	if parent.Info().Type.IsScalar() {
		return l.leaf(e, 0, s)
	}
	return l.shared(e, 0, s)
}

// operand is leaf, for an expression that may be an element of its own. It
// then gets a variable, defined at the step where the value is used: so pre
// still reads the variables below it, and step -1 is the same at every granularity.
func (l *lowerer) operand(e syntax.Expr, leaf int, s scope) *ts.Term {
	element := l.elements.ofExpr(e)
	if element == ts.Fixed {
		return l.leaf(e, leaf, s)
	}
	key := termKey{e, leaf, s}
	if l.parts[key] == nil {
		value, t := l.leaf(e, leaf, s), e.Info().Type.Leaf(leaf)
		part := l.scalar(s.delay.name()+l.tree.PartName(s.in, e, leaf), t)
		if t.Kind != types.Enum || !part.Range.Covers(value.Range) {
			part.Range = nil // the type of the literal 1 would leave nothing to free
		}
		v := l.declare(part)
		l.define(v, value, element)
		l.parts[key] = l.now(v)
	}
	return l.parts[key]
}

func (l *lowerer) ident(e *syntax.Ident, leaf int, s scope) *ts.Term {
	switch {
	case e.Var != nil:
		return l.variable(e.Var, leaf, s)
	case e.Const != nil:
		return l.shared(e.Const.Value, leaf, scope{in: l.tree.Main()})
	}
	return l.b.Number(num.Int(int64(e.Ordinal)))
}

func (l *lowerer) variable(v *syntax.Var, leaf int, s scope) *ts.Term {
	if v.Role != syntax.Input || s.in.Caller == nil {
		return l.delayed(l.index(s.in, v, leaf), s.delay)
	}
	argument := l.shared(s.in.Call.Args[v.Index], leaf, scope{s.in.Caller, s.delay})
	// Typing keeps an argument in the parameter's range, except where it reads
	// a variable of ours that has none, as in pre (0 -> 1).
	if r := l.rangeOf(v.Type.Leaf(leaf)); !r.Covers(argument.Range) {
		l.assume(l.b.Within(argument, r))
	}
	return argument
}

func (l *lowerer) assume(holds *ts.Term) {
	if !l.assumed[holds] && !holds.IsTrue() {
		l.assumed[holds] = true
		l.system.Assertions = append(l.system.Assertions, ts.Assertion{Holds: holds, Element: ts.Fixed})
	}
}

func (l *lowerer) unary(e *syntax.Unary, leaf int, s scope) *ts.Term {
	if e.Op == syntax.Pre {
		return l.leaf(e.X, leaf, l.belowPre(s))
	}
	switch x := l.leaf(e.X, 0, s); e.Op {
	case syntax.Not:
		return l.b.Not(x)
	case syntax.Neg:
		return l.b.Neg(x)
	case syntax.Floor:
		return l.b.Floor(x)
	default: // ToReal: integers count as reals
		return x
	}
}

func (l *lowerer) binary(e *syntax.Binary, leaf int, s scope) *ts.Term {
	switch {
	case e.Op == syntax.Arrow:
		return l.arrow(e, leaf, s)
	case e.Op == syntax.Equal, e.Op == syntax.NotEqual:
		return l.b.Literal(l.equal(e, s), e.Op == syntax.Equal)
	case e.Op.IsLogical():
		return l.logical(e.Op, l.operand(e.X, 0, s), l.operand(e.Y, 0, s))
	case isAdditive(e):
		return l.bounded(l.sum(e, s))
	}
	return l.bounded(l.arithmetic(e.Op, l.leaf(e.X, 0, s), l.leaf(e.Y, 0, s)))
}

func isAdditive(e *syntax.Binary) bool { return e.Op == syntax.Add || e.Op == syntax.Sub }

// sum lowers a nest of + and - at once, since its partial sums would take quadratic space.
func (l *lowerer) sum(e *syntax.Binary, s scope) *ts.Term {
	var terms []*ts.Term
	var signs []num.Rat
	var collect func(syntax.Expr, int64)
	collect = func(e syntax.Expr, sign int64) {
		b, isBinary := e.(*syntax.Binary)
		if !isBinary || !isAdditive(b) {
			t := l.leaf(e, 0, s)
			l.spend(len(t.Coefs))
			terms, signs = append(terms, t), append(signs, num.Int(sign))
			return
		}
		l.descend()
		if collect(b.X, sign); b.Op == syntax.Sub {
			sign = -sign
		}
		collect(b.Y, sign)
		l.depth--
	}
	collect(e, 1)
	return l.b.Sum(terms, signs, num.Rat{})
}

// bounded returns a result of arithmetic, unless its numbers are too long. Long numbers count as many operations.
func (l *lowerer) bounded(t *ts.Term) *ts.Term {
	const bitsPerOperation = 256
	bits := limit.Bits(t.Value)
	if len(t.Coefs) > 0 {
		bits = max(bits, limit.Bits(t.Coefs[0]))
	}
	if bits > limit.NumberBits {
		l.abortf("a number here has more than the limit of %d digits", limit.Digits)
	}
	l.spend(len(t.Coefs) + (1+len(t.Coefs))*(bits/bitsPerOperation))
	return t
}

func (l *lowerer) equal(e *syntax.Binary, s scope) *ts.Term {
	if e.X.Info().Type.IsScalar() {
		return l.b.Eq(l.leaf(e.X, 0, s), l.leaf(e.Y, 0, s))
	}
	leaves := make([]*ts.Term, e.X.Info().Type.Width)
	for leaf := range leaves {
		leaves[leaf] = l.b.Eq(l.leaf(e.X, leaf, s), l.leaf(e.Y, leaf, s))
	}
	return l.b.And(leaves...)
}

func (l *lowerer) logical(op syntax.Op, x, y *ts.Term) *ts.Term {
	switch op {
	case syntax.And:
		return l.b.And(x, y)
	case syntax.Or:
		return l.b.Or(x, y)
	case syntax.Xor:
		return l.b.Xor(x, y)
	default:
		return l.b.Implies(x, y)
	}
}

func (l *lowerer) arithmetic(op syntax.Op, x, y *ts.Term) *ts.Term {
	switch op {
	case syntax.Less:
		return l.b.Lt(x, y)
	case syntax.LessEq:
		return l.b.Le(x, y)
	case syntax.Greater:
		return l.b.Lt(y, x)
	case syntax.GreaterEq:
		return l.b.Le(y, x)
	case syntax.Mul:
		return l.b.Mul(x, y)
	case syntax.Quo:
		return l.b.Quo(x, y)
	case syntax.Div:
		return l.b.Div(x, y)
	default:
		return l.b.Mod(x, y)
	}
}

// member returns a leaf of a record or tuple that is written out.
func (l *lowerer) member(values []syntax.Expr, t *types.Type, leaf int, s scope) *ts.Term {
	i := t.FieldAt(leaf)
	return l.leaf(values[i], leaf-t.Fields[i].Offset, s)
}

func (l *lowerer) field(e *syntax.Field, leaf int, s scope) *ts.Term {
	switch inField := leaf - e.Field.Offset; {
	case e.Value == nil:
		return l.leaf(e.X, e.Field.Offset+leaf, s)
	case 0 <= inField && inField < e.Field.Type.Width:
		return l.leaf(e.Value, inField, s)
	}
	return l.leaf(e.X, leaf, s)
}

// element reads or writes an array. Out of bounds, a read gives the last
// element and a write does nothing.
func (l *lowerer) element(e *syntax.Index, leaf int, s scope) *ts.Term {
	array := e.X.Info().Type
	width, at := array.Elem.Width, l.selector(e.At, e, s)
	isAt := func(i int) *ts.Term { return l.b.Compare(ts.OpEq, at, num.Int(int64(i))) }
	if e.Value != nil {
		return l.b.Ite(isAt(leaf/width), l.shared(e.Value, leaf%width, s), l.leaf(e.X, leaf, s))
	}
	if i, small := at.Value.Int64(); at.Op == ts.OpConst && small && 0 <= i && i < int64(array.Len) {
		return l.leaf(e.X, int(i)*width+leaf, s)
	}
	value := l.leaf(e.X, (array.Len-1)*width+leaf, s)
	for i := array.Len - 2; i >= 0; i-- {
		value = l.b.Ite(isAt(i), l.leaf(e.X, i*width+leaf, s), value)
	}
	return value
}

func (l *lowerer) call(e *syntax.Call, leaf int, s scope) *ts.Term {
	if e.Callee.Function {
		return l.apply(e, leaf, s)
	}
	callee := s.in.Callees[e.Index]
	if callee.IsCondact() {
		return l.delayed(l.clocks[callee].results+leaf, s.delay)
	}
	return l.delayed(l.index(callee, e.Callee.Outputs[0], leaf), s.delay)
}

// apply calls an uninterpreted function, which is one ts.Func for each leaf of its result.
func (l *lowerer) apply(e *syntax.Call, leaf int, s scope) *ts.Term {
	var args []*ts.Term
	var params []ts.Sort
	for i, input := range e.Callee.Inputs {
		for leaf := range input.Type.Width {
			l.spend(1)
			args = append(args, l.shared(e.Args[i], leaf, s))
			params = append(params, sortOf(input.Type.Leaf(leaf)))
		}
	}
	key := functionKey{e.Callee, leaf}
	if l.functions[key] == nil {
		l.functions[key] = &ts.Func{Name: instance.FunctionName(e, leaf), Params: params, Result: sortOf(e.Type.Leaf(leaf))}
	}
	return l.b.Apply(l.functions[key], args...)
}
