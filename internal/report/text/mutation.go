package text

import (
	"slices"

	"github.com/lustrace/lustrace/internal/report"
)

// mutation writes the comparison of proofs with mutants.
func (t *Writer) mutation() {
	d, m := t.arranged(), t.result.Mutation
	t.line("")
	t.wrapWords("", m.Headline())
	if m.ProofsCutShort() {
		t.wrapWords("  ", "The search for cores was cut short. Each range holds the true score.")
	}
	t.section(d.Section("mutation"), manyRows)
	t.section(d.Section("mutants-by-element"), manyRows)
	if t.Full {
		t.section(d.Mutants("Survived", t.result.MutantsWith(report.Survived)), 0)
		t.section(d.Mutants("Unknown mutants", t.result.MutantsWith(report.UnknownMutant)), 0)
	} else {
		t.section(d.Section("survivors"), manyRows)
		t.section(d.Section("unknown-mutants"), fewRows)
	}
	t.shownMutants()
	t.gates()
}

// shownMutants writes the traces that Options.Show asks for, or else that of the first survivor of a covered element.
func (t *Writer) shownMutants() {
	r := t.result
	for i := range r.Mutants {
		if slices.Contains(r.Options.Show, r.Mutants[i].ID) {
			t.mutant(&r.Mutants[i])
		}
	}
	if covered := r.Mutation.CoveredWithSurvivors; len(r.Options.Show) == 0 && len(covered) > 0 {
		t.mutant(r.Survivors(covered[0])[0])
		t.line("")
		t.line("  --show ID gives the trace of any other mutant.")
	}
}

func (t *Writer) mutant(m *report.Mutant) {
	t.line("")
	t.wrapWords("", "Mutant "+m.ID+" "+m.Fate())
	for _, c := range m.Changes() {
		t.line("  %s, %s: %s", c.Element, t.result.Place(c.Line), c)
	}
	if m.Witness != nil {
		t.trace(t.result.Mutation.Trace(m.Witness))
	}
}
