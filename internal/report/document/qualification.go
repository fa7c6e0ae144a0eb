package document

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lustrace/lustrace/internal/report"
)

const testTab = "Tests"

func (d *Document) testFailureSection() Section {
	s := Section{
		ID: "test-failures", Title: "Tests that the model fails", Tab: testTab,
		Note:    "Each row is the first cell of a test that expects another value than the model gives.",
		Columns: []Column{{"Test", Name}, {"Row", Figure}, {"Column", Figure}, {"Signal", Name}, {"Expected", Code}, {"Actual", Code}},
	}
	if d.Result.Qualification != nil {
		s.Note += " No mutant was run."
	}
	for _, f := range d.testFailures() {
		s.Rows = append(s.Rows, []Cell{
			text(f.Test), number(f.Row), number(f.Column), text(f.Signal), text(f.Expected), text(f.Actual),
		})
	}
	return s
}

func (d *Document) testFailures() []report.TestFailure {
	switch r := d.Result; {
	case r.Qualification != nil:
		return r.Qualification.Failures
	case r.Simulation != nil:
		return r.Simulation.Mismatches
	}
	return nil
}

func (d *Document) testedElementSection() Section {
	s := Section{ID: "tests-by-element", Title: "Tests by element", Tab: testTab, Columns: []Column{{"Element", Name}, {"Line", Figure}}}
	q := d.Result.Qualification
	if q == nil {
		return s
	}
	s.Note = fmt.Sprintf("%s. A mutant is the design with a small fault. The suite of %s kills %s of those that are not proved equivalent.",
		q.Headline(), report.Count(q.Tests, "test", "tests"), q.Share)
	if q.Compared() {
		s.Title = "Tests, proofs and properties"
		s.Note += " Beside that stand the element's class in the proofs, and how many of the same mutants the properties kill."
	}
	for _, title := range q.Columns() {
		s.Columns = append(s.Columns, Column{strings.ToUpper(title[:1]) + title[1:], Figure})
	}
	for _, e := range q.Elements {
		i := d.elements[e.Name]
		row := []Cell{{Text: e.Name, Link: Link{ToElement, i}}, d.lineCell(d.Result.Elements[i].Line)}
		for _, cell := range q.Row(e) {
			if n, err := strconv.Atoi(cell); err == nil {
				row = append(row, number(n))
			} else {
				row = append(row, text(cell))
			}
		}
		s.Rows = append(s.Rows, row)
	}
	return s
}

// missedSection lists first the mutants that no property kills either.
func (d *Document) missedSection() Section {
	s := Section{
		ID: "tests-miss", Title: "Faults that the suite misses", Tab: testTab,
		Columns: []Column{
			{"Mutant", Name}, {"Element", Name}, {"Line", Figure}, {"Original", Code}, {"Replacement", Code}, {"Tests", Prose}, {"Properties", Label},
		},
	}
	if d.Result.Qualification == nil {
		return s
	}
	var byBoth, byTests []*report.Mutant
	for i := range d.Result.Mutants {
		if m := &d.Result.Mutants[i]; m.MissedByBoth() {
			byBoth = append(byBoth, m)
		} else if m.Missed() {
			byTests = append(byTests, m)
		}
	}
	missed := slices.Concat(byBoth, byTests)
	for _, m := range missed[:min(len(missed), mostSurvivors)] {
		s.Rows = append(s.Rows, []Cell{
			text(m.ID), {Text: m.Element, Link: Link{ToElement, d.elements[m.Element]}}, d.lineCell(m.Line),
			text(m.Original), text(m.Replacement), text(m.TestFate()), text(string(m.ByProperties)),
		})
	}
	if left := len(missed) - mostSurvivors; left > 0 {
		s.Note = "The JSON has " + report.Count(left, "further mutant", "further mutants") + "."
	}
	return s.withoutEmptyColumns()
}

func (d *Document) testedColumn() ElementColumn {
	column := ElementColumn{Column: Column{"Tests kill", Figure}}
	if q := d.Result.Qualification; q != nil && len(q.Elements) > 0 {
		column.Cells = make([]Cell, len(d.Result.Elements))
		for _, e := range q.Elements {
			column.Cells[d.elements[e.Name]] = text(fmt.Sprint(e.Tests.BySuite(), " of ", e.Tests.Total()-e.Tests.Equivalent))
		}
	}
	return column
}

func (d *Document) testFindings() (found []Finding) {
	if note := d.Result.Options.ArithmeticNote(); note != "" {
		found = append(found, Finding{Open, note, "run"})
	}
	if run := d.Result.Simulation; run != nil && len(run.Mismatches) > 0 {
		found = append(found, Finding{Bad, "The run differs from the expected values.", "test-failures"})
	}
	q := d.Result.Qualification
	if q == nil {
		return found
	}
	if len(q.CutTests) > 0 || q.Undecided > 0 {
		message := fmt.Sprintf("Numbers grew too long, which cut %s short and left %s undecided.",
			report.Count(len(q.CutTests), "test", "tests"), report.Count(q.Undecided, "mutant", "mutants"))
		found = append(found, Finding{Open, message, "tests-by-element"})
	}
	if n := len(q.Failures); n > 0 {
		found = append(found, Finding{Bad, "The model fails " + report.Count(n, "test", "tests") + ".", "test-failures"})
	}
	if d.Result.Stopped != "" {
		found = append(found, Finding{Open, "The tests were cut short (" + d.Result.Stopped + ").", "tests-by-element"})
	}
	if n := q.Alive() - q.Undecided + q.ByGenerated; n > 0 {
		found = append(found, Finding{Open, "The test suite misses " + report.Count(n, "mutant", "mutants") + ".", "tests-miss"})
	}
	return found
}
