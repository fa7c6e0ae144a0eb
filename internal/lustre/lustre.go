// Package lustre is the front end: it reads a model, lowers it to a ts.System,
// and runs it in a plain interpreter that shares no evaluation with lowering.
//
//	source, limit  text, positions, diagnostics and the bounds on size
//	syntax         the tree, its parser and its printer
//	types, check   names, types and causality
//	instance       the tree of node instances, and their names
//	lower          instances to ts.System
//	interp         instances to values, step by step
//
// A Model and a Lowered never change, so any goroutine may use them.
package lustre

import (
	"fmt"
	"sync"

	"github.com/lustrace/lustrace/internal/lustre/check"
	"github.com/lustrace/lustrace/internal/lustre/instance"
	"github.com/lustrace/lustrace/internal/lustre/lower"
	"github.com/lustrace/lustrace/internal/lustre/source"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/ts"
)

// Errors is the type of every error about a model's text. Its message shows
// each diagnostic as "FILE:LINE:COLUMN: message", the source line and a caret.
type Errors = source.Errors

// Diagnostic is one error or warning.
type Diagnostic = source.Diagnostic

// Model is a checked file with its main node chosen.
type Model struct {
	tree *instance.Tree
}

// Load parses and checks a file's bytes; name is used only in messages. The
// main node is the one named or, if main is "", the one marked --%MAIN, or
// else the last. The error is an Errors.
func Load(name string, data []byte, main string) (*Model, error) {
	file, err := syntax.Parse(name, data)
	if err != nil {
		return nil, err
	}
	if err := check.File(file); err != nil {
		return nil, err
	}
	node, err := check.Main(file, main)
	if err != nil {
		return nil, err
	}
	tree, err := instance.Build(file, node)
	if err != nil {
		return nil, err
	}
	return &Model{tree}, nil
}

// Main returns the name of the main node.
func (m *Model) Main() string { return m.tree.Main().Node.Name.Text }

// Source returns the decoded text, to which all spans refer.
func (m *Model) Source() *source.File { return m.tree.File.Source }

// Warnings computes the warnings for the main node and all that it calls, in source order.
func (m *Model) Warnings() []Diagnostic { return check.Warnings(m.Source(), m.tree.Main().Node) }

// Property is a property of the main node or of one instance of a called node.
type Property struct {
	Name string
	Node string
	Line int // of its annotation
	// Text is the comment above its annotation or, failing that, above its equation.
	Text string
}

// Properties lists the properties in the order of ts.System.Properties.
func (m *Model) Properties() []Property {
	list := make([]Property, len(m.tree.Properties))
	for i, p := range m.tree.Properties {
		text := m.tree.File.CommentAbove(p.Annotation.Span)
		if text == "" && p.Var.Equation != nil {
			text = m.tree.File.CommentAbove(p.Var.Equation.Span)
		}
		line := m.Source().Position(p.Annotation.Span.Start).Line
		list[i] = Property{Name: p.Name, Node: p.Instance.Node.Name.Text, Line: line, Text: text}
	}
	return list
}

// Granularity says what the elements of a lowered model are.
type Granularity = lower.Granularity

// The granularities. The zero value is SourceElements.
const (
	SourceElements     = lower.Source
	MainElements       = lower.Main
	InstanceElements   = lower.Instance
	ExpressionElements = lower.Expression
)

// ParseGranularity reads "source", "main", "instance" or "expression".
func ParseGranularity(name string) (Granularity, error) {
	switch name {
	case "source":
		return SourceElements, nil
	case "main":
		return MainElements, nil
	case "instance":
		return InstanceElements, nil
	case "expression":
		return ExpressionElements, nil
	}
	return 0, fmt.Errorf("unknown kind of element %q: expected source, main, instance or expression", name)
}

// Lowered is a model as a transition system.
type Lowered struct {
	System *ts.System

	model   *Model
	exprs   []syntax.Expr         // by element
	indices func() map[string]int // of the variables, by name
}

// Lower builds the transition system. It fails, with an Errors, only if the
// model is past a limit after inlining.
func (m *Model) Lower(elements Granularity) (*Lowered, error) {
	result, err := lower.Lower(m.tree, elements)
	if err != nil {
		return nil, err
	}
	indices := sync.OnceValue(func() map[string]int { return varIndices(result.System) })
	return &Lowered{System: result.System, model: m, exprs: result.Exprs, indices: indices}, nil
}
