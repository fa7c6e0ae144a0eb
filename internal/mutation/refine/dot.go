package refine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Dot writes the drawing in Graphviz's language. An uncovered state is filled,
// has a double border and says so, so that colour is not needed.
func (d *Drawing) Dot(impl *circuit.Node) string {
	title := "The states of " + impl.Name
	if !d.Whole {
		title = "Ways into uncovered states of " + impl.Name + "; the states on the way may be uncovered too"
	}
	var text strings.Builder
	fmt.Fprintf(&text, "digraph coverage {\n  label=%s; labelloc=t; fontname=Helvetica;\n", quote(title))
	text.WriteString("  node [shape=box, style=rounded, fontname=Helvetica];\n" +
		"  edge [fontname=Helvetica, fontsize=10];\n  s0 [shape=point];\n")
	for i, v := range d.Vertices[1:] {
		var lines []string
		for slot, value := range v.State {
			lines = append(lines, impl.State[slot].Write(circuit.Equal, value))
		}
		style := ""
		for _, output := range v.Uncovered {
			lines = append(lines, "UNCOVERED: "+impl.State[output].Name)
			style = `, style="rounded,filled", fillcolor="#ffd9a0", peripheries=2`
		}
		fmt.Fprintf(&text, "  s%d [label=%s%s];\n", i+1, quote(lines...), style)
	}
	for _, a := range d.Arrows {
		if a.Skipped > 0 {
			fmt.Fprintf(&text, "  s%d -> s%d [label=\"%d steps\", style=dashed];\n", a.From, a.To, a.Skipped)
		} else {
			fmt.Fprintf(&text, "  s%d -> s%d [label=%s];\n", a.From, a.To, quote(inputLabels(impl, a.Inputs)...))
		}
	}
	return text.String() + "}\n"
}

// inputLabels writes some assignments to the inputs, after merging those that differ in one Boolean.
func inputLabels(impl *circuit.Node, rows [][]num.Rat) (labels []string) {
	const most = 4
	conditions := make([]circuit.Condition, len(rows))
	for i, row := range rows {
		conditions[i] = circuit.Exactly(row)
	}
	for slot, input := range impl.Inputs {
		if input.IsBool() {
			conditions = mergeOn(slot, conditions, impl.Inputs)
		}
	}
	for _, c := range conditions[:min(len(conditions), most)] {
		if len(c) > 0 {
			labels = append(labels, c.Format(impl.Inputs))
		}
	}
	if len(conditions) > most {
		labels = append(labels, fmt.Sprintf("and %d more", len(conditions)-most))
	}
	return labels
}

func mergeOn(slot int, conditions []circuit.Condition, inputs []circuit.Variable) (merged []circuit.Condition) {
	first := map[string]int{}
	for _, c := range conditions {
		rest := slices.DeleteFunc(slices.Clone(c), func(l circuit.Literal) bool { return l.Slot == slot })
		if twin, found := first[rest.Format(inputs)]; found {
			merged[twin] = rest
		} else {
			first[rest.Format(inputs)], merged = len(merged), append(merged, c)
		}
	}
	return merged
}

func quote(lines ...string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(strings.Join(lines, "\n")) + `"`
}
