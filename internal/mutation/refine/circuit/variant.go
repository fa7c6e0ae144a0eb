package circuit

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// variant returns a node with the same variables and states, and an edited system.
func (n *Node) variant(edit func(b *ts.Builder, system *ts.System)) *Node {
	changed, system := *n, *n.System
	edit(ts.NewBuilder(), &system)
	changed.System = &system
	changed.buildPhases()
	return &changed
}

// Assuming returns the node with one more assertion. It may read only the
// state, the observed inputs and the choices.
func (n *Node) Assuming(formula func(*ts.Builder) *ts.Term) *Node {
	return n.variant(func(b *ts.Builder, system *ts.System) { assume(system, formula(b)) })
}

// Offer says that an input will only be given values in a range. It must precede Observe.
func (n *Node) Offer(input Variable, r *ts.Range) {
	if b := ts.NewBuilder(); !input.IsBool() {
		assume(n.System, b.Within(n.Term(b, input), r))
	}
}

// assume puts the assertion first, where a bound on an input still narrows its range.
func assume(system *ts.System, formula *ts.Term) {
	system.Assertions = slices.Concat([]ts.Assertion{{Holds: formula, Element: ts.Fixed}}, system.Assertions)
}

// Redefining returns the node with a defined variable's value changed for all its readers.
func (n *Node) Redefining(v Variable, change func(b *ts.Builder, old *ts.Term) *ts.Term) *Node {
	return n.variant(func(b *ts.Builder, system *ts.System) {
		system.Definitions = slices.Clone(system.Definitions)
		d := system.DefinitionsByVar()[v.Index]
		d.Value = change(b, ts.NewImporter(b).Rewrite(d.Value))
	})
}

// PlainValue is false, or the value of a leaf's range that is nearest to 0.
func PlainValue(b *ts.Builder, leaf *ts.Term) *ts.Term {
	return b.Const(leaf.Sort, leaf.Range.Nearest(num.Rat{}))
}

// AssumePlainStart gives every "pre" that the first step reads its PlainValue.
// The caller must know that this takes no behaviour away.
func (n *Node) AssumePlainStart() {
	b := ts.NewBuilder()
	for _, leaf := range n.Init.Free {
		if leaf.Op == ts.OpPre {
			assume(n.System, b.Implies(b.First(), b.Eq(b.Leaf(leaf), PlainValue(b, leaf))))
		}
	}
	n.plainStart = true
	n.buildPhases()
}

func (n *Node) pinStart() {
	b := ts.NewBuilder()
	r := ts.NewRewriter(b, func(leaf *ts.Term) *ts.Term {
		if leaf.Op != ts.OpPre {
			return b.Leaf(leaf)
		}
		return PlainValue(b, leaf)
	})
	n.Init = (&Phase{
		Constraint: r.Rewrite(n.Init.Constraint),
		Inputs:     r.RewriteAll(n.Init.Inputs),
		State:      r.RewriteAll(n.Init.State),
	}).withFree(true)
}

// Defines reports whether a variable has an equation.
func (n *Node) Defines(v Variable) bool {
	return slices.ContainsFunc(n.System.Definitions, func(d ts.Definition) bool { return d.Var == v.Index })
}
