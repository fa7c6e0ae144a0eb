package text

import (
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
			t.trace(p.Induction)
		}
	}
	if count > shownInductions && !t.Full {
		t.line("")
		t.line("%s a counterexample to induction; --full shows all.",
			report.Count(count-shownInductions, "more property has", "more properties have"))
	}
}
