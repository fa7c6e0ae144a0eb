package check

import (
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/lustre/source"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
)

// allParts asks for every part of a tuple.
const allParts = -1

// instantReads returns, for each variable of a node by index, the variables
// that its definition reads within the same step.
func (w *warner) instantReads(node *syntax.Node) [][]int {
	reads := make([][]int, len(node.Vars))
	for _, v := range node.Vars[len(node.Inputs):] {
		if v.Free {
			continue
		}
		part := v.Part
		if len(v.Equation.Left) == 1 {
			part = allParts
		}
		w.collectReads(v.Equation.Right, part, &reads[v.Index])
	}
	return reads
}

func (w *warner) collectReads(e syntax.Expr, part int, reads *[]int) {
	switch e := e.(type) {
	case *syntax.Ident:
		if e.Var != nil {
			*reads = append(*reads, e.Var.Index)
		}
		return
	case *syntax.Unary:
		if e.Op == syntax.Pre {
			return
		}
	case *syntax.If:
		w.collectReads(e.Cond, allParts, reads)
		w.collectReads(e.Then, part, reads)
		w.collectReads(e.Else, part, reads)
		return
	case *syntax.Tuple:
		if part != allParts {
			w.collectReads(e.Elems[part], allParts, reads)
			return
		}
	case *syntax.Call:
		if !e.Callee.Function {
			w.collectCallReads(e, part, reads)
			return
		}
		part = allParts
	}
	syntax.Operands(e, func(operand syntax.Expr) { w.collectReads(operand, part, reads) })
}

func (w *warner) collectCallReads(e *syntax.Call, part int, reads *[]int) {
	var needed []int
	for output, inputs := range w.needs[e.Callee] {
		if part != allParts && part != output {
			continue
		}
		needed = append(needed, inputs...)
		if e.Clocked() {
			w.collectReads(e.Defaults[output], allParts, reads)
		}
	}
	slices.Sort(needed)
	for _, input := range slices.Compact(needed) {
		w.collectReads(e.Args[input], allParts, reads)
	}
	if e.Clocked() {
		w.collectReads(e.Clock, allParts, reads)
	}
}

// inputsNeeded returns, for each output, the inputs that it reaches through reads.
func inputsNeeded(node *syntax.Node, reads [][]int) [][]int {
	needs := make([][]int, len(node.Outputs))
	seenBy := make([]*syntax.Var, len(node.Vars))
	for i, output := range node.Outputs {
		for work := []int{output.Index}; len(work) > 0; {
			v := work[len(work)-1]
			if work = work[:len(work)-1]; seenBy[v] == output {
				continue
			}
			seenBy[v] = output
			work = append(work, reads[v]...)
			if v < len(node.Inputs) {
				needs[i] = append(needs[i], v)
			}
		}
	}
	return needs
}

// loops warns once of each variable at which a cycle of reads closes.
func (w *warner) loops(node *syntax.Node, reads [][]int) {
	done, warned := make([]bool, len(reads)), make([]bool, len(reads))
	placeInPath := make([]int, len(reads)) // from 1
	var path []int
	var visit func(v int)
	visit = func(v int) {
		switch {
		case done[v]:
		case placeInPath[v] == 0:
			path = append(path, v)
			placeInPath[v] = len(path)
			for _, read := range reads[v] {
				visit(read)
			}
			path, done[v] = path[:len(path)-1], true
		case !warned[v]:
			warned[v] = true
			w.warn(source.AlgebraicLoop, node.Vars[v].Equation.Span,
				"algebraic loop ("+describeLoop(node, path[placeInPath[v]-1:])+")"+loopMeaning)
		}
	}
	for v := range reads {
		visit(v)
	}
}

const loopMeaning = ": its equations are read as constraints"

// LoopOf returns the part of an AlgebraicLoop warning that names the loop.
func LoopOf(warning source.Diagnostic) string {
	return strings.TrimSuffix(warning.Message, loopMeaning)
}

func describeLoop(node *syntax.Node, loop []int) string {
	const mostNames = 8
	var names []string
	for _, v := range loop[:min(len(loop), mostNames)] {
		names = append(names, node.Vars[v].Name.Text)
	}
	if len(loop) > mostNames {
		names = append(names, "...")
	}
	return strings.Join(append(names, names[0]), " needs ")
}
