package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// qualification writes what a test suite does to the mutants.
func (t *Text) qualification() {
	r, q := t.result, t.result.Qualification
	if len(q.Failures) > 0 {
		t.testFailures()
		return
	}
	if len(r.Properties) > 0 && r.Properties[0].Verdict != "" {
		t.verdicts()
		t.line("")
	}
	t.line("%s, node %s: %s, %s in all", r.File, r.Main, count(q.Tests, "test", "tests"), count(q.Steps, "step", "steps"))
	t.observedSignals()
	t.arithmetic()
	if len(q.CutTests) > 0 {
		t.wrap("  Not passed, since a number outgrew the limit on digits: ", "    ", q.CutTests)
	}
	if r.Stopped != "" {
		t.wrapWords("  ", "Cut short ("+r.Stopped+"), so a mutant that is shown alive may not be.")
	}
	t.line("")
	t.wrapWords("", q.Headline())
	t.wrapWords("  ", fmt.Sprintf("The suite kills %s of the mutants that are not proved equivalent.", q.Share))
	if q.Generation != nil {
		t.line("  Wrote %s, in %s.", count(len(q.Generation.Files), "test", "tests"), duration(q.Generation.Seconds))
	}
	t.testedElements()
	t.testedMutants()
	t.testEffort()
	t.gates()
}

func (t *Text) testFailures() {
	r, failures := t.result, t.result.Qualification.Failures
	t.line("%s, node %s: the model fails %s, so no mutant was run", r.File, r.Main, count(len(failures), "test", "tests"))
	t.arithmetic()
	t.mismatches(failures)
}

func (t *Text) mismatches(failures []TestFailure) {
	for _, f := range failures {
		t.line("  %s:%d:%d: at step %d, %s is %s, and the test expects %s",
			f.Test, f.Row, f.Column, f.Step, f.Signal, f.Actual, f.Expected)
	}
}

func (t *Text) arithmetic() {
	if note := t.result.Options.ArithmeticNote(); note != "" {
		t.wrapWords("  ", note)
	}
}

func (t *Text) observedSignals() {
	const few = 6
	names := t.result.Qualification.Observed
	switch {
	case len(names) == 0:
		names = []string{"the assertions alone"}
	case !t.Full && len(names) > few:
		names = append(names[:few-1:few-1], fmt.Sprintf("and %d more", len(names)-few+1))
	}
	t.wrap("  Observed: ", "    ", names)
}

// testedElements lists all elements or, of many, those with the most mutants that the suite misses.
func (t *Text) testedElements() {
	q := t.result.Qualification
	elements := q.Elements
	if !t.Full && len(elements) > fewMutants {
		missed := func(e TestedElement) int { return e.Tests.Alive() + e.Tests.ByGenerated }
		elements = slices.SortedStableFunc(slices.Values(elements), func(a, b TestedElement) int { return missed(b) - missed(a) })[:fewMutants/2]
		slices.SortStableFunc(elements, func(a, b TestedElement) int { return t.element(a.Name).Line - t.element(b.Name).Line })
	}
	rows := [][]string{slices.Concat([]string{"element", "line"}, q.Columns())}
	for _, e := range elements {
		rows = append(rows, slices.Concat([]string{e.Name, t.result.LineNumber(t.element(e.Name).Line)}, q.Row(e)))
	}
	if len(elements) > 0 {
		t.line("")
		t.table("l"+strings.Repeat("r", len(rows[0])-1), rows)
	}
	if left := len(q.Elements) - len(elements); left > 0 {
		t.line("  and %d more, of which the suite misses no more mutants; --full shows all.", left)
	}
}

// testedMutants lists the first living mutants or, with Full, all mutants.
func (t *Text) testedMutants() {
	const few = fewMutants / 4
	for _, status := range []MutantStatus{NotPropagated, NotActivated, UnknownMutant, Equivalent, Killed} {
		mutants := t.result.mutantsWith(status)
		if len(mutants) == 0 || !t.Full && (status == Killed || status == Equivalent) {
			continue
		}
		t.line("")
		t.line("%s%s:", strings.ToUpper(string(status[:1])), strings.ReplaceAll(string(status[1:]), "-", " "))
		for i, m := range mutants {
			if !t.Full && i == few {
				t.line("  and %d more; --full shows all.", len(mutants)-few)
				break
			}
			t.line("  %s  %s, %s: %s", m.ID, m.Element, t.result.Place(m.Line), m.Change)
			if _, more, _ := strings.Cut(m.TestFate(), ": "); status != Equivalent && (status != NotActivated || m.Reason != "") {
				t.wrapWords("      ", cmp.Or(more, m.TestFate()))
			}
		}
	}
}

func (t *Text) testEffort() {
	e := t.result.Qualification.Effort
	if e.Pairs == 0 {
		return
	}
	saved := fmt.Sprintf("%d (%s)", e.Saved, percent(float64(e.Saved)/float64(e.Pairs)))
	t.line("")
	t.table("lrrrrrrr", [][]string{
		{"pre-pass", "pairs", "saved", "already killed", "run", "mutants settled", "pre-pass time", "with strong run"},
		{
			e.Prepass, fmt.Sprint(e.Pairs), saved, fmt.Sprint(e.Skipped), fmt.Sprint(e.Run), fmt.Sprint(e.Settled),
			duration(e.PrepassSeconds), duration(e.PrepassSeconds + e.StrongSeconds),
		},
	})
}
