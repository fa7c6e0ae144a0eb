// Package lower turns a tree of instances into a ts.System, one scalar leaf at
// a time. Each local and output of each instance is a variable with its own
// definition; a parameter stands for its argument; pre moves down to variables.
//
//	element.go        chooses the elements and names them
//	expr.go           lowers operators, records, arrays and calls
//	memory.go         lowers pre and ->
//	clock.go          lowers condact
//	specification.go  marks the elements that only serve properties
package lower

import (
	"github.com/lustrace/lustrace/internal/lustre/instance"
	"github.com/lustrace/lustrace/internal/lustre/source"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/ts"
)

// Result is a lowered model.
type Result struct {
	System *ts.System
	// Exprs gives the element of each assertion's formula and each expression element.
	Exprs map[syntax.Expr]int
	// Analyses is empty unless the system holds several that have assertions of their own.
	Analyses []Analysis
	// Contracts lists the instances whose guarantees are assumed.
	Contracts []Contract
}

// Contract is the guarantees that stand for the body of one instance.
type Contract struct {
	ts.Promise
	Instance *instance.Instance
}

// Analysis is a node that is checked for its own sake.
type Analysis struct {
	Node  string
	Binds *ts.Term // holds on the traces in which its assertions and properties count
}

type lowerer struct {
	tree     *instance.Tree
	b        *ts.Builder
	system   *ts.System
	elements *elementTable

	bases        []int // by instance: a leaf's variable is base + Var.Offset + leaf
	clocks       map[*instance.Instance]*clock
	delays       map[delayKey]*delay
	memories     map[memoryKey]int
	arrows       map[termKey]int
	terms        map[termKey]*ts.Term
	parts        map[termKey]*ts.Term
	assumed      map[*ts.Term]bool
	ranges       map[*types.Type]*ts.Range
	functions    map[functionKey]*ts.Func
	outsideReads map[string][]outsideRead     // by the terms of the array
	promised     map[*instance.Instance][]int // indices in system.Assertions

	at                           source.Span // what is being lowered, for errors
	operations, depth, nameBytes int
}

// Lower lowers a model. It fails, with a source.Errors, only past a limit.
func Lower(tree *instance.Tree, granularity Granularity) (result *Result, err error) {
	defer source.Catch(&err)
	l := &lowerer{
		tree:      tree,
		b:         ts.NewBuilder(),
		elements:  chooseElements(tree, granularity),
		clocks:    map[*instance.Instance]*clock{},
		delays:    map[delayKey]*delay{},
		memories:  map[memoryKey]int{},
		arrows:    map[termKey]int{},
		terms:     map[termKey]*ts.Term{},
		parts:     map[termKey]*ts.Term{},
		assumed:   map[*ts.Term]bool{},
		ranges:    map[*types.Type]*ts.Range{},
		functions: map[functionKey]*ts.Func{},

		outsideReads: map[string][]outsideRead{},
		promised:     map[*instance.Instance][]int{},
	}
	l.system = &ts.System{
		Vars:        make([]ts.Var, 0, tree.Width),
		Definitions: make([]ts.Definition, 0, tree.Width),
		Elements:    l.elements.list,
	}
	for _, in := range tree.Instances {
		l.declareInstance(in)
	}
	for _, in := range tree.Instances {
		l.defineInstance(in)
	}
	assertions := l.assertions()
	l.properties()
	l.markSpecification(assertions)
	return &Result{System: l.system, Exprs: l.elements.byExpr, Analyses: l.analyses(), Contracts: l.contracts()}, nil
}

func (l *lowerer) declareInstance(in *instance.Instance) {
	parameters := syntax.Width(in.Node.Vars) - syntax.Width(in.Streams())
	l.bases = append(l.bases, len(l.system.Vars)-parameters)
	for _, v := range in.Streams() {
		l.at = v.Name.Span
		for leaf := range v.Type.Width {
			l.declare(l.scalar(in.VarName(v, leaf), v.Type.Leaf(leaf)))
		}
	}
	if in.IsCondact() {
		l.declareClock(in)
	}
}

func (l *lowerer) defineInstance(in *instance.Instance) {
	for _, equation := range in.Node.Equations {
		l.at = equation.Span
		for _, id := range equation.Left {
			v := id.Var
			for leaf := range v.Type.Width {
				value := l.leaf(equation.Right, v.Skip+leaf, scope{in: in})
				l.define(l.index(in, v, leaf), value, l.elements.ofDefinition(in, v, leaf))
			}
		}
	}
	if in.IsCondact() {
		l.defineClock(in)
	}
}

// assertions lowers those that bind, and returns their formulas.
func (l *lowerer) assertions() (formulas []*ts.Term) {
	for _, a := range l.tree.Assertions {
		l.at = a.Span
		holds := l.b.Implies(l.binds(a.Instance), l.leaf(a.Holds, 0, scope{in: a.Instance}))
		if a.Promised {
			l.promised[a.Instance] = append(l.promised[a.Instance], len(l.system.Assertions))
		}
		l.system.Assertions = append(l.system.Assertions, ts.Assertion{Holds: holds, Element: l.elements.ofExpr(a.Holds)})
		formulas = append(formulas, holds)
	}
	return formulas
}

func (l *lowerer) properties() {
	for _, p := range l.tree.Properties {
		l.at = p.Annotation.Span
		holds := l.b.Literal(l.variable(p.Var, 0, scope{in: p.Instance}), p.Annotation.Kind != syntax.ReachProperty)
		l.system.Properties = append(l.system.Properties, ts.Property{
			Name:  p.Name,
			Holds: l.b.Implies(l.binds(p.Instance), holds),
			Span:  spanIn(l.tree.File.Source, p.Annotation.Span),
		})
	}
}

// binds returns the formula that an instance's assertions and properties count at this step.
func (l *lowerer) binds(in *instance.Instance) *ts.Term {
	if in.Node.Guard == nil {
		return l.ticks(in)
	}
	return l.b.And(l.ticks(in), l.leaf(in.Node.Guard, 0, scope{in: in}))
}

func (l *lowerer) analyses() (list []Analysis) {
	for _, in := range l.tree.Instances {
		if in.Node.Analysed && in.Node.Guard != nil {
			list = append(list, Analysis{Node: in.Node.Name.Text, Binds: l.binds(in)})
		}
	}
	return list
}

func (l *lowerer) contracts() (list []Contract) {
	for _, in := range l.tree.Instances {
		if l.promised[in] == nil && in.Node.Trusted == nil {
			continue
		}
		contract := Contract{Promise: ts.Promise{Assertions: l.promised[in]}, Instance: in}
		for _, output := range in.Node.Outputs {
			for leaf := range output.Type.Width {
				contract.Outputs = append(contract.Outputs, l.index(in, output, leaf))
			}
		}
		list = append(list, contract)
	}
	return list
}

// scalar describes a variable of a scalar type.
func (l *lowerer) scalar(name string, t *types.Type) ts.Var {
	return ts.Var{Name: name, Sort: sortOf(t), Range: l.rangeOf(t)}
}

func (l *lowerer) declare(v ts.Var) int {
	l.system.Vars = append(l.system.Vars, v)
	l.nameBytes += len(v.Name)
	l.tree.CheckSize(l.at, len(l.system.Vars), l.nameBytes)
	return len(l.system.Vars) - 1
}

func (l *lowerer) define(v int, value *ts.Term, element int) {
	l.system.Definitions = append(l.system.Definitions, ts.Definition{Var: v, Value: value, Element: element})
}

// index returns the variable of a leaf. A parameter has none.
func (l *lowerer) index(in *instance.Instance, v *syntax.Var, leaf int) int {
	return l.bases[in.Index] + v.Offset + leaf
}

func (l *lowerer) now(v int) *ts.Term {
	return l.b.Var(v, l.system.Vars[v].Sort, l.system.Vars[v].Range)
}

func (l *lowerer) before(v int) *ts.Term {
	return l.b.Pre(v, l.system.Vars[v].Sort, l.system.Vars[v].Range)
}

func (l *lowerer) rangeOf(t *types.Type) *ts.Range {
	if !t.Ranged {
		return nil
	}
	if l.ranges[t] == nil {
		l.ranges[t] = ts.Between(t.Lo, t.Hi)
	}
	return l.ranges[t]
}

func (l *lowerer) abortf(format string, args ...any) {
	source.Abort(l.tree.File.Source.Errorf(l.at, format, args...))
}

func sortOf(t *types.Type) ts.Sort {
	switch t.Kind {
	case types.Bool:
		return ts.Bool
	case types.Real:
		return ts.Real
	default:
		return ts.Int
	}
}

func spanIn(file *source.File, s source.Span) ts.Span {
	position := func(offset int32) ts.Position {
		at := file.Position(offset)
		return ts.Position{Offset: int(offset), Line: at.Line, Column: at.Column}
	}
	return ts.Span{Start: position(s.Start), End: position(s.End)}
}
