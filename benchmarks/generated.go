package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/benchmarks/internal/families"
	"github.com/lustrace/lustrace/internal/report"
)

// growth times check and verify on models of growing size. -every N leaves out all but every Nth size.
func growth(h *harness) {
	t := table{{"family", "size", "`check`", "`verify`", "its memory"}}
	for _, family := range families.All() {
		for sizes := range slices.Chunk(family.Sizes, h.every) {
			model := h.generated(family.Generate(sizes[0]))
			checked, verified := h.askOften(model, "check"), h.askOften(model, "verify")
			if verified.Finished() && (verified.Outcome() == report.Failed) != family.Fails {
				h.failf("%s of size %d has the wrong verdict", family.Name, sizes[0])
			}
			size := fmt.Sprint(sizes[0], " ", family.Unit)
			t.add(family.Name, size, checked.String(), verified.String(), megabytes(verified.peakBytes))
		}
	}
	h.write(t)
}

func (a answer) String() string {
	if a.Finished() {
		return duration(a.seconds)
	}
	return "unknown"
}

// refinement times the algorithms of refine, which must agree on the coverage.
func refinement(h *harness) {
	t := table{{"model", "states", "algorithm", "time", "memory"}}
	cases := []struct{ name, text, algorithms string }{
		{"ring of 1,000", families.Ring(1000), "naive enumerative"},
		{"ring of 10,000", families.Ring(10_000), "naive enumerative"},
		{"ring of 100,000", families.Ring(100_000), "enumerative"},
		{"arbiter of 16", families.Arbiter(16), "symbolic"},
		{"arbiter of 32", families.Arbiter(32), "symbolic"},
	}
	for sample := range slices.Chunk(cases, h.every) {
		c, uncovered := sample[0], ""
		for algorithm := range strings.FieldsSeq(c.algorithms) {
			got := h.askOften(h.generated(c.text), "refine", "--impl",
				"impl", "--spec", "spec", "--algorithm", algorithm)
			if got.Outcome() != report.Passed {
				h.failf("%s: %s did not show that it refines", c.name, algorithm)
				continue
			}
			own := got.Refinement.Coverage[0].Uncovered
			if uncovered != "" && own != uncovered {
				h.failf("%s: the algorithms disagree", c.name)
			}
			uncovered = own
			t.add(c.name, got.Refinement.Impl.States, "`"+algorithm+"`", got.String(), megabytes(got.peakBytes))
		}
	}
	h.write(t)
}
