package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/report"
)

// The sets of "Proof-Based Coverage Metrics for Formal Verification".
// The slice comes with MAY, and has no run of its own.
const (
	approx = iota
	minimal
	must
	may
	slice
)

var setNames = []string{"IVC_UC", "minimal IVC", "MUST", "MAY", "slice"}

// finding is one set of one property, with the times of the run that found it.
type finding struct {
	covered      []string
	proof, cores float64
}

// paper repeats the paper's experiment, on the properties for which every run completes.
func paper(h *harness) {
	var sizes, scores, proofs, cores [slice + 1]series
	for model := range h.eachModel {
		checked := h.ask(model, "check")
		for _, p := range checked.Properties {
			for set, f := range h.findSets(model, p.Name) {
				sizes[set] = append(sizes[set], float64(len(f.covered)))
				scores[set] = append(scores[set], float64(len(f.covered))/float64(max(len(checked.Elements), 1)))
				proofs[set] = append(proofs[set], f.proof)
				cores[set] = append(cores[set], f.cores)
			}
		}
	}
	t := table{{
		fmt.Sprintf("on %d properties", len(sizes[must])), "mean size", "mean score", "size against IVC_UC",
		"overhead: mean of ratios", "ratio of totals",
	}}
	for set, name := range setNames {
		overhead := []string{"–", "–"}
		if set != slice {
			overhead = []string{
				percent(cores[set].over(proofs[set]).mean()), percent(cores[set].sum() / proofs[set].sum()),
			}
		}
		row := []string{
			name, number(sizes[set].mean()), number(scores[set].mean()), times(sizes[set].over(sizes[approx]).mean()),
		}
		t.add(append(row, overhead...)...)
	}
	h.write(t)
	fmt.Fprintf(h.page, "IVC_UC is %s as large as MUST.\n", times(sizes[approx].over(sizes[must]).mean()))
	h.cactus("sizes", "elements", setNames, sizes[:])
}

// findSets asks for each set alone, so that its time has no other work in it. It returns nil unless all are complete.
func (h *harness) findSets(model, property string) (found []finding) {
	for _, command := range []string{
		"ivc --mode approx", "ivc --mode minimal", "ivc --mode must", "coverage --metric may,slice",
	} {
		got := h.ask(model, append(strings.Fields(command), "--property", property)...)
		if got.Outcome() != report.Passed || got.Properties[0].Cores == nil {
			return nil
		}
		p := got.Properties[0]
		sets := [][]string{slices.Concat(p.IVC, p.Must)} // a mode of ivc gives just one of the two
		if m := p.Coverage[report.MayMetric]; m != nil {
			sets = [][]string{m.Covered, p.Coverage[report.SliceMetric].Covered}
		}
		for _, covered := range sets {
			found = append(found, finding{covered, p.Seconds, p.CoreSeconds})
		}
	}
	// The paper proves these inclusions.
	for _, pair := range [][2]int{{must, approx}, {must, minimal}, {minimal, may}, {may, slice}, {approx, slice}} {
		isOutside := func(name string) bool { return !slices.Contains(found[pair[1]].covered, name) }
		if slices.ContainsFunc(found[pair[0]].covered, isOutside) {
			h.failf("%s of %s: %s is not within %s", property, model, setNames[pair[0]], setNames[pair[1]])
		}
	}
	return found
}
