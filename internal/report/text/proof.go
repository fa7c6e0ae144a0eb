package text

import (
	"slices"

	"github.com/lustrace/lustrace/internal/report"
)

// shownInductions is how many counterexamples to induction are shown without Full.
const shownInductions = 3

func (t *Writer) invariants() {
	for i := range t.result.Properties {
		p := &t.result.Properties[i]
		if p.Invariants == nil {
			continue
		}
		t.heading("Invariants for", p)
		if len(p.Invariants.Lemmas) == 0 {
			t.line("  The proof needs no lemma.")
		}
		for _, lemma := range p.Invariants.Lemmas {
			t.line("  %s", lemma)
		}
		if len(p.Invariants.Properties) > 0 {
			t.wrap("  It leans on: ", "    ", p.Invariants.Properties)
		}
	}
}

// abridgeInduction leaves out, of many signals, the local ones that do not change. The state is what matters.
func (t *Writer) abridgeInduction(trace report.Trace) *report.Trace {
	if !t.Full && len(trace.Signals) > roomyRows {
		trace.Signals = slices.DeleteFunc(slices.Clone(trace.Signals), func(s report.Signal) bool {
			return s.Role == report.Local && s.Steady()
		})
	}
	return &trace
}

func (t *Writer) inductions() {
	count := 0
	for i := range t.result.Properties {
		p := &t.result.Properties[i]
		if p.Induction == nil {
			continue
		}
		count++
		if count <= shownInductions || t.Full {
			t.heading("Counterexample to induction for", p)
			t.wrapWords("  ", report.InductionCaption)
			t.trace(t.abridgeInduction(*p.Induction))
		}
	}
	if count > shownInductions && !t.Full {
		t.line("")
		t.line("%s a counterexample to induction; --full shows all.",
			report.Count(count-shownInductions, "more property has", "more properties have"))
	}
}
