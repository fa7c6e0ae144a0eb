package elaborate

import (
	"slices"

	"github.com/lustrace/lustrace/internal/lustre/source"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
)

// causalFaults refuses what could leave a step with no solution, and so prove
// anything: an algebraic loop, or an assumption about a current output. It
// looks at the source of all that is analysed, whether or not its body runs.
func (e *elaborator) causalFaults(copies []*builder) (faults source.Errors) {
	var nodes []*syntax.Node
	for _, b := range copies {
		nodes = append(nodes, b.from)
	}
	used := reachedFrom(nodes)
	for _, node := range nodes {
		used[node] = true
	}
	for node := range used {
		faults = append(faults, e.causality.EarlyReads(e.from.Source, node)...)
		faults = append(faults, e.loopErrors(node)...)
	}
	source.Sort(faults)
	return slices.Compact(faults)
}

// ghostLoops finds the loops among ghost variables and modes, which elaboration has made locals.
func (e *elaborator) ghostLoops(copies []*builder) (faults source.Errors) {
	for _, b := range copies {
		faults = append(faults, e.loopErrors(b.node)...)
	}
	source.Sort(faults)
	return slices.Compact(faults)
}

func (e *elaborator) loopErrors(node *syntax.Node) (faults source.Errors) {
	for _, loop := range e.causality.Loops(node) {
		faults = append(faults,
			e.from.Source.Errorf(loop.At, "%s: Kind 2's dialect allows none%s", loop.Text, importedHint(node, loop.At)))
	}
	return faults
}

// importedHint explains a loop that no equation shows, if the equation at a place calls an imported node.
func importedHint(node *syntax.Node, equation source.Span) string {
	for _, call := range node.Calls {
		inside := equation.Start <= call.Span.Start && call.Span.End <= equation.End
		if extension := call.Callee.Extension; inside && extension != nil && extension.Imported {
			return "; an output of " + call.Name.Text +
				" needs each input that its guarantees tie it to, unless through pre"
		}
	}
	return ""
}
