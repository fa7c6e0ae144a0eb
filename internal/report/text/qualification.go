package text

import (
	"fmt"

	"github.com/lustrace/lustrace/internal/report"
)

// qualification writes what a test suite does to the mutants.
func (t *Writer) qualification() {
	r, q := t.result, t.result.Qualification
	if len(q.Failures) > 0 {
		t.testFailures()
		return
	}
	if len(r.Properties) > 0 && r.Properties[0].Verdict != "" {
		t.verdicts()
		t.line("")
	}
	t.line("%s, node %s: %s, %s in all", r.File, r.Main,
		report.Count(q.Tests, "test", "tests"), report.Count(q.Steps, "step", "steps"))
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
		t.line("  Wrote %s, in %s.", report.Count(len(q.Generation.Files), "test", "tests"),
			report.Duration(q.Generation.Seconds))
	}
	d := t.arranged()
	t.section(d.Section("tests-by-element"), manyRows)
	if t.Full {
		t.section(d.Mutants("Mutants", t.result.MutantsWith()), 0)
	} else {
		t.section(d.Section("tests-miss"), 2*fewRows)
	}
	t.section(d.Section("test-effort"), 1)
	t.gates()
}

func (t *Writer) testFailures() {
	r, failures := t.result, t.result.Qualification.Failures
	t.line("%s, node %s: the model fails %s, so no mutant was run",
		r.File, r.Main, report.Count(len(failures), "test", "tests"))
	t.arithmetic()
	t.mismatches(failures)
}

func (t *Writer) mismatches(failures []report.TestFailure) {
	for _, f := range failures {
		t.line("  %s:%d:%d: at step %d, %s is %s, and the test expects %s",
			f.Test, f.Row, f.Column, f.Step, f.Signal, f.Actual, f.Expected)
	}
}

func (t *Writer) arithmetic() {
	if note := t.result.Options.ArithmeticNote(); note != "" {
		t.wrapWords("  ", note)
	}
}

func (t *Writer) observedSignals() {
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
