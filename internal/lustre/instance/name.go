package instance

import (
	"fmt"
	"strings"

	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
)

// The names here are those of a lowered system's variables, and so the keys by
// which the interpreter finds open values in a trace. No two streams share one.

// Pre starts the name of a stream's value one step before.
const Pre = "pre "

// Switch starts the name of a free Boolean constant that turns one of a model's several analyses on or off.
const Switch = "~turn "

// IsSwitch reports whether a stream is the switch of an analysis.
func IsSwitch(stream string) bool { return strings.HasPrefix(stream, Switch) }

// StartName names the Boolean that holds until a condact has ticked.
func (in *Instance) StartName() string { return in.Prefix + "~init" }

// VarName names a leaf of a declared variable.
func (in *Instance) VarName(v *syntax.Var, leaf int) string {
	return v.Type.LeafName(in.Prefix+v.Name.Text, leaf)
}

// ResultName names a leaf of a condact's result, which holds its value between ticks.
func (in *Instance) ResultName(output *syntax.Var, leaf int) string {
	return output.Type.LeafName(in.Prefix+output.Name.Text+"~clocked", leaf)
}

// ClockName names the Boolean that holds at the ticks of a condact.
func (in *Instance) ClockName() string { return in.Prefix + "~clock" }

// Sampled starts the name of a stream's value at a condact's latest tick.
func (in *Instance) Sampled() string { return "(on " + strings.TrimSuffix(in.Prefix, ".") + ") " }

// ArrowName names a leaf of an arrow expression that stands below a pre.
func (t *Tree) ArrowName(in *Instance, e *syntax.Binary, leaf int) string {
	at := t.File.Source.Position(e.OpSpan.Start)
	return e.Type.LeafName(fmt.Sprintf("%sarrow@%d:%d%s", in.Prefix, at.Line, at.Column, copyMark(e)), leaf)
}

// PartName names a leaf of an expression that is an element of its own.
func (t *Tree) PartName(in *Instance, e syntax.Expr, leaf int) string {
	meta := e.Info()
	from, to := t.File.Source.Position(meta.Span.Start), t.File.Source.Position(meta.Span.End)
	return meta.Type.LeafName(
		fmt.Sprintf("%spart@%d:%d-%d:%d%s", in.Prefix, from.Line, from.Column, to.Line, to.Column, copyMark(e)), leaf,
	)
}

func copyMark(e syntax.Expr) string {
	if number := e.Info().Copy; number > 0 {
		return fmt.Sprintf("#%d", number)
	}
	return ""
}

// Output returns the output of a node that holds a leaf of a call's value, and the leaf within it.
func Output(call *syntax.Call, leaf int) (*syntax.Var, int) {
	if call.Type.Kind != types.Tuple {
		return call.Callee.Outputs[0], leaf
	}
	part := call.Type.FieldAt(leaf)
	return call.Callee.Outputs[part], leaf - call.Type.Fields[part].Offset
}

// FunctionName names the mapping that gives a leaf of a function call's value.
func FunctionName(call *syntax.Call, leaf int) string {
	output, leaf := Output(call, leaf)
	if len(call.Callee.Outputs) == 1 {
		return output.Type.LeafName(call.Name.Text, leaf)
	}
	return output.Type.LeafName(call.Name.Text+"."+output.Name.Text, leaf)
}

// KeepsRange reports whether an arrow's value before step 0 lies in the range
// of its type. It does if every value that it may take is read from something
// with a declared type; a literal has none.
func KeepsRange(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Ident:
		return e.Var != nil
	case *syntax.Call:
		return true
	case *syntax.Unary:
		return e.Op == syntax.Pre && KeepsRange(e.X)
	case *syntax.Binary:
		return e.Op == syntax.Arrow && KeepsRange(e.X) && KeepsRange(e.Y)
	case *syntax.If:
		return KeepsRange(e.Then) && KeepsRange(e.Else)
	case *syntax.Field:
		return e.Value == nil && KeepsRange(e.X)
	case *syntax.Index:
		return e.Value == nil && KeepsRange(e.X)
	}
	return false
}
