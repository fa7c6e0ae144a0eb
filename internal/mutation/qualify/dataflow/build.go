package dataflow

import (
	"github.com/lustrace/lustrace/internal/lustre/instance"
	"github.com/lustrace/lustrace/internal/lustre/interp"
	"github.com/lustrace/lustrace/internal/lustre/limit"
	"github.com/lustrace/lustrace/internal/lustre/source"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// frame is one call, as written. Calls that share an instance have a frame
// each, since a mutant may change the arguments of just one.
type frame struct {
	node *syntax.Node
	// in gives names. It is nil below the defaults of condact(true, ...), which only a mutant reads.
	in      *instance.Instance
	caller  *frame
	call    *syntax.Call
	root    syntax.Expr // the caller's statement that holds the call
	callees map[*syntax.Call]*frame
	clock   *frame // the innermost condact, or nil

	leaves, results []ID // None until made
	ticks, starting ID
}

const undetermined = ", so inputs alone do not fix a run, and tests cannot be qualified"

// underway marks a leaf whose definition is being built.
const underway ID = -1

// scope is where an expression is read.
type scope struct {
	frame *frame
	// before spells the pre operators that have left the history, as in package interp.
	before string
}

// occurrence is one leaf of an expression in a scope.
type occurrence struct {
	e    syntax.Expr
	leaf int
	scope
}

// ref is a node, with the occurrences that it is the value of: an argument, the
// parameter that stands for it, a field of that, and so on.
type ref struct {
	id  ID
	via *trail
}

type trail struct {
	occurrence
	next *trail
}

// use is an edge that carries an occurrence.
type use struct {
	occurrence
	reader ID
	arg    int
}

type builder struct {
	tree   *instance.Tree
	points []string
	values *interp.Constants
	// base is the finished builder that a patch adds to. Its nodes come before these.
	base *builder
	// reclocked is a condact that a patch turns into a plain call, or the reverse.
	reclocked *syntax.Call

	nodes     []Node
	memo      map[occurrence]ref
	constants map[constantKey]ID
	uses      map[syntax.Expr][]use
	folded    map[syntax.Expr]*syntax.Index // from each part of a constant index
	guards    map[syntax.Expr]syntax.Expr   // from an unguarded pre to the arrow that elaboration put round it
	condacts  map[syntax.Expr]*syntax.Call  // by their clocks
	unclocked map[syntax.Expr][]use         // the further edges that change if a condact's clock becomes the literal true
	initials  []use                         // the edges that carry the first value of a pre
	later     []func()                      // connects the operands that are read a step late
	size      int
}

type constantKey struct {
	value  num.Rat
	isBool bool
	isReal bool // it may be rounded
}

// Build makes a model's graph. The points name the rows of functions that tests
// give, like "f(1, true)"; at any other a function is 0. It fails, with a
// source.Errors, if inputs do not fix a run, or past a limit.
func Build(tree *instance.Tree, points []string) (g *Graph, err error) {
	defer source.Catch(&err)
	b := &builder{
		tree: tree, points: points, values: interp.NewConstants(tree.File.Source),
		memo: map[occurrence]ref{}, constants: map[constantKey]ID{},
		uses: map[syntax.Expr][]use{}, folded: map[syntax.Expr]*syntax.Index{},
		guards: map[syntax.Expr]syntax.Expr{}, condacts: map[syntax.Expr]*syntax.Call{}, unclocked: map[syntax.Expr][]use{},
	}
	g = &Graph{named: map[string]ID{}, statements: map[syntax.Expr][]ID{}, built: b}
	b.truth(false)
	frames := b.expand()
	main := frames[0]
	for _, v := range main.node.Inputs {
		for leaf := range v.Type.Width {
			input := Node{Op: Input, Type: v.Type.Leaf(leaf), Name: main.in.VarName(v, leaf), At: v.Name.Span.Start}
			main.leaves[g.Inputs] = b.add(input).id
			g.named[input.Name] = main.leaves[g.Inputs]
			g.Inputs++
		}
	}
	for _, f := range frames {
		b.defineAll(f, g)
	}
	for _, f := range frames {
		b.assertAll(f, g)
	}
	b.finish()
	g.Nodes, g.Readers = b.nodes, readers(b.nodes)
	return g, nil
}

func readers(nodes []Node) [][]ID {
	lists := make([][]ID, len(nodes))
	for id := range nodes {
		for _, arg := range nodes[id].Args {
			if arg != None {
				lists[arg] = append(lists[arg], ID(id))
			}
		}
	}
	return lists
}

// expand makes every frame, the main node's first.
func (b *builder) expand() []*frame {
	main := b.tree.Main()
	frames := []*frame{{node: main.Node, in: main}}
	var root syntax.Expr
	var visit func(f *frame, e syntax.Expr, live bool)
	visit = func(f *frame, e syntax.Expr, live bool) {
		call, isCall := e.(*syntax.Call)
		if !isCall || call.Callee.Function {
			syntax.Operands(e, func(operand syntax.Expr) { visit(f, operand, live) })
			return
		}
		callee := &frame{node: call.Callee, caller: f, call: call, root: root, clock: f.clock}
		if live {
			callee.in = f.in.Callees[call.Index]
		}
		if call.Clock != nil { // even the literal true, which a mutant may change
			callee.clock, callee.results = callee, make([]ID, call.Type.Width)
			b.condacts[call.Clock] = call
			visit(f, call.Clock, live)
		}
		f.callees[call], frames = callee, append(frames, callee)
		b.grow(1+syntax.Width(call.Callee.Vars), call.Span.Start)
		for _, arg := range call.Args {
			visit(f, arg, live)
		}
		for _, value := range call.Defaults {
			visit(f, value, live && call.Clocked())
		}
	}
	for i := 0; i < len(frames); i++ {
		f := frames[i]
		for _, v := range f.node.Vars {
			if v.Free && !f.analysesModes() {
				b.abortf(v.Name.Span.Start, "%s has no equation"+undetermined, v.Name.Text)
			}
		}
		f.callees, f.leaves = map[*syntax.Call]*frame{}, make([]ID, syntax.Width(f.node.Vars))
		for _, equation := range f.node.Equations {
			root = equation.Right
			visit(f, root, f.in != nil)
		}
		for _, assertion := range b.assertions(f) {
			root = assertion.Holds
			visit(f, root, true)
		}
	}
	return frames
}

// defineAll makes every stream of a frame, so that a patch need never add to one.
func (b *builder) defineAll(f *frame, g *Graph) {
	b.starting(f)
	for leaf := range f.results {
		b.result(f, leaf)
	}
	for _, equation := range f.node.Equations {
		for _, left := range equation.Left {
			for leaf := range left.Var.Type.Width {
				if id := b.defined(f, left.Var, leaf).id; f.in != nil {
					g.named[b.nodes[id].Name] = id
					g.statements[equation.Right] = append(g.statements[equation.Right], id)
				}
			}
		}
	}
}

// assertions returns those of a frame that bind.
func (b *builder) assertions(f *frame) []*syntax.Assertion {
	if f.caller == nil || b.tree.File.Elaborated && f.in != nil && !f.in.Muted {
		return f.node.Assertions
	}
	return nil
}

func (b *builder) assertAll(f *frame, g *Graph) {
	for _, assertion := range b.assertions(f) {
		holds, at := b.expr(assertion.Holds, 0, scope{frame: f}, false), assertion.Span.Start
		if f.clock != nil {
			holds = b.add(Node{Op: Implies, Type: boolType(), At: at}, b.ticks(f.clock), holds)
		}
		if f.node.Guard != nil {
			holds = b.add(Node{Op: Implies, Type: boolType(), At: at}, b.expr(f.node.Guard, 0, scope{frame: f}, false), holds)
		}
		id := b.add(Node{Op: Copy, Type: boolType(), At: at}, holds).id
		g.Assertions, g.statements[assertion.Holds] = append(g.Assertions, id), append(g.statements[assertion.Holds], id)
		for called := f; called.caller != nil; called = called.caller { // an argument can break it, and leave the call's value alone
			g.statements[called.root] = append(g.statements[called.root], id)
		}
	}
}

func (b *builder) finish() {
	for i := 0; i < len(b.later); i++ {
		b.later[i]()
	}
	b.later = nil
}

func (b *builder) grow(by int, at int32) {
	if b.size += by; b.size > limit.InlinedOperations {
		b.abortf(at, "after inlining, the model has more than the limit of %d scalar operations", limit.InlinedOperations)
	}
}

func (b *builder) abortf(at int32, format string, args ...any) {
	source.Abort(b.tree.File.Source.Errorf(source.Span{Start: at, End: at}, format, args...))
}

func (b *builder) first() ID {
	if b.base == nil {
		return 0
	}
	return ID(len(b.base.nodes))
}

func (b *builder) node(id ID) *Node {
	if id < b.first() {
		return &b.base.nodes[id]
	}
	return &b.nodes[id-b.first()]
}

func (b *builder) add(n Node, args ...ref) ref {
	b.grow(1, n.At)
	id := b.first() + ID(len(b.nodes))
	b.nodes = append(b.nodes, n)
	for i, arg := range args {
		b.connect(id, i, arg)
	}
	return ref{id: id}
}

func (b *builder) connect(reader ID, arg int, operand ref) {
	b.node(reader).Args[arg] = operand.id
	for t := operand.via; t != nil && b.base == nil; t = t.next {
		b.uses[t.e] = append(b.uses[t.e], use{t.occurrence, reader, arg})
	}
}

func boolType() *types.Type { return types.Basic(types.Bool) }

func (b *builder) truth(holds bool) ref { return b.constant(boolType(), num.Bool(holds)) }

func (b *builder) constant(t *types.Type, value num.Rat) ref {
	key := constantKey{value, t.Kind == types.Bool, t.Kind == types.Real}
	id, made := b.constants[key]
	if !made && b.base != nil {
		id, made = b.base.constants[key]
	}
	if !made {
		id = b.add(Node{Op: Const, Type: t, Value: value}).id
		b.constants[key] = id
	}
	return ref{id: id}
}

// plain returns the value of a type that is nearest to 0.
func plain(t *types.Type) num.Rat {
	if t.Ranged {
		return ts.Between(t.Lo, t.Hi).Nearest(num.Rat{})
	}
	return num.Rat{}
}

// arbitrary returns the value, before the history, of a stream that an instance names.
func (b *builder) arbitrary(s scope, t *types.Type, name func(*instance.Instance) string) ref {
	if s.frame.in == nil {
		return b.constant(t, plain(t))
	}
	return b.add(Node{Op: Open, Type: t, Value: plain(t), Name: s.before[len(instance.Pre):] + name(s.frame.in)})
}

func (b *builder) variable(v *syntax.Var, leaf int, s scope) ref {
	switch f := s.frame; {
	case v.Role == syntax.Input && f.caller != nil:
		return b.expr(f.call.Args[v.Index], leaf, scope{f.caller, s.before}, false)
	case s.before != "":
		return b.arbitrary(s, v.Type.Leaf(leaf), func(in *instance.Instance) string { return in.VarName(v, leaf) })
	}
	return b.defined(s.frame, v, leaf)
}

// defined returns a leaf of a variable, after all that its equation reads within the step.
func (b *builder) defined(f *frame, v *syntax.Var, leaf int) ref {
	if t := v.Type.Leaf(leaf); v.Free {
		return b.constant(t, plain(t))
	}
	id := &f.leaves[v.Offset+leaf]
	switch *id {
	case underway:
		b.abortf(v.Equation.Span.Start, "%s is in an algebraic loop"+undetermined, v.Name.Text)
	case None:
		*id = underway
		n := Node{Op: Copy, Type: v.Type.Leaf(leaf), At: v.Equation.Span.Start}
		if f.in != nil {
			n.Name = f.in.VarName(v, leaf)
		}
		*id = b.add(n, b.expr(v.Equation.Right, v.Skip+leaf, scope{frame: f}, false)).id
	}
	return ref{id: *id}
}

// delay returns a stream one step late. The stream may read the result.
func (b *builder) delay(t *types.Type, at int32, initial ref, stream func() ref) ref {
	late := b.add(Node{Op: Delay, Type: t, At: at}, ref{}, initial)
	b.later = append(b.later, func() { b.connect(late.id, 0, stream()) })
	return late
}

// hold returns a value where a condition holds, and keeps the latest one where it does not.
func (b *builder) hold(t *types.Type, at int32, condition, value, initial ref) (held ref) {
	kept := b.delay(t, at, initial, func() ref { return held })
	return b.add(Node{Op: If, Type: t, At: at}, condition, value, kept)
}

// ticks returns whether a condact runs at this step.
func (b *builder) ticks(clock *frame) ref {
	if clock.ticks == None {
		outer := b.truth(true)
		if clock.caller.clock != nil {
			outer = b.ticks(clock.caller.clock)
		}
		condition := b.expr(clock.call.Clock, 0, scope{frame: clock.caller}, false)
		clock.ticks = b.add(Node{Op: And, Type: boolType(), At: clock.call.Span.Start}, outer, condition).id
	}
	return ref{id: clock.ticks}
}

// starting returns whether a frame has not run at any earlier step.
func (b *builder) starting(f *frame) ref {
	for f.caller != nil && f.clock != f {
		f = f.caller
	}
	if f.starting == None {
		at := f.node.Name.Span.Start
		f.starting = b.delay(boolType(), at, b.truth(true), func() ref {
			if f.clock == nil {
				return b.truth(false)
			}
			return b.add(Node{Op: If, Type: boolType(), At: at}, b.ticks(f), b.truth(false), ref{id: f.starting})
		}).id
	}
	return ref{id: f.starting}
}

// result returns a leaf of what a condact gives its caller.
func (b *builder) result(f *frame, leaf int) ref {
	if f.results[leaf] == None {
		output, within := instance.Output(f.call, leaf)
		initial := b.expr(f.call.Defaults[output.Index-len(f.node.Inputs)], within, scope{frame: f.caller}, false)
		clock, condition := occurrence{f.call.Clock, 0, scope{frame: f.caller}}, b.ticks(f)
		if !f.call.Clocked() { // a plain call has a value even while its caller is idle
			condition = b.expr(clock.e, 0, clock.scope, false)
		}
		f.results[leaf] = b.hold(output.Type.Leaf(within), f.call.Span.Start, condition, b.defined(f, output, within), initial).id
		b.unclocked[clock.e] = append(b.unclocked[clock.e], use{clock, f.results[leaf], 0})
	}
	return ref{id: f.results[leaf]}
}

// clocked is Call.Clocked, in the mutant if b makes one.
func (b *builder) clocked(call *syntax.Call) bool { return call.Clocked() != (call == b.reclocked) }

// earlier returns the operand of a pre, before the history. Its name says on which clock.
func (b *builder) earlier(e *syntax.Unary, leaf int, s scope) ref {
	s.before += instance.Pre
	clock := s.frame.clock
	for clock != nil && !b.clocked(clock.call) {
		clock = clock.caller.clock
	}
	if clock != nil && clock.in != nil {
		s.before += clock.in.Sampled()
	}
	return b.expr(e.X, leaf, s, false)
}

// previous builds pre e. If guarded, nothing reads it until its frame has run once.
func (b *builder) previous(e *syntax.Unary, leaf int, s scope, guarded bool) ref {
	if s.before != "" {
		return b.earlier(e, leaf, s)
	}
	t, at := e.Type.Leaf(leaf), e.Span.Start
	initial := b.constant(t, num.Rat{})
	if !guarded || b.tree.File.Elaborated { // elaboration may put one expression in several places
		initial = b.add(Node{Op: Copy, Type: t, At: at}, b.earlier(e, leaf, s))
		b.initials = append(b.initials, use{occurrence{e, leaf, s}, initial.id, 0})
	}
	last := b.delay(t, at, initial, func() ref { return b.expr(e.X, leaf, s, false) })
	if clock := s.frame.clock; clock != nil {
		return b.hold(t, at, b.delay(boolType(), at, b.truth(false), func() ref { return b.ticks(clock) }), last, initial)
	}
	return last
}

func (b *builder) arrow(e *syntax.Binary, leaf int, s scope) ref {
	if pre, isUnary := e.Y.(*syntax.Unary); isUnary && pre.Op == syntax.Pre && syntax.Spelt(e) == pre && b.base == nil {
		b.guards[pre] = e
	}
	switch t := e.Type.Leaf(leaf); {
	case s.before == "":
		return b.add(Node{Op: Arrow, Type: t, At: e.OpSpan.Start}, b.starting(s.frame), b.expr(e.X, leaf, s, false), b.expr(e.Y, leaf, s, true))
	case e.OpSpan.End == 0: // a mutant's own arrow, which no test can name
		return b.constant(t, plain(t))
	default:
		return b.arbitrary(s, t, func(in *instance.Instance) string { return b.tree.ArrowName(in, e, leaf) })
	}
}

func (b *builder) call(e *syntax.Call, leaf int, s scope) ref {
	f := s.frame.callees[e]
	output, within := instance.Output(e, leaf)
	switch inside := (scope{f, s.before}); {
	case s.before != "" && b.clocked(e):
		return b.arbitrary(inside, output.Type.Leaf(within), func(in *instance.Instance) string { return in.ResultName(output, within) })
	case s.before != "" || e.Clock == nil:
		return b.variable(output, within, inside)
	}
	return b.result(f, leaf)
}
