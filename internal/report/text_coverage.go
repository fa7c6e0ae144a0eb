package report

import (
	"fmt"
	"slices"
	"strings"
)

// coverage writes what the valid properties cover, together and one by one.
func (t *Text) coverage() {
	r := t.result
	if r.Coverage == nil {
		return
	}
	valid := r.Proved()
	t.line("")
	t.line("Coverage of %s by %s", count(len(r.Elements), "element", "elements"), count(len(valid), "valid property", "valid properties"))
	if excluded := slices.Concat(r.Named(Invalid), r.Named(Unknown)); !t.Full && len(excluded) > longListing {
		t.line("  The %d that are listed above as invalid or unknown add no coverage.", len(excluded))
	} else if len(excluded) > 0 {
		t.wrap("  Not proved, so adding no coverage: ", "    ", excluded)
	}
	if reason := r.CutShort(); reason != "" {
		t.wrapWords("  ", "Cut short ("+reason+"). Each range holds the true score.")
	}
	t.scores(r.Coverage)
	if len(valid) > 1 {
		t.scoresByProperty()
	}
	t.gaps()
	t.gates()
}

// scores writes a row for each metric.
func (t *Text) scores(coverage Coverage) {
	rows := [][]string{{"metric", "covered", "score"}}
	design := t.result.DesignSize()
	hasSpecification := design < len(t.result.Elements)
	if hasSpecification {
		rows[0] = append(rows[0], fmt.Sprintf("design alone (%d)", design))
	}
	for _, metric := range coverage.Metrics() {
		m := coverage[metric]
		covered := fmt.Sprint(len(m.Covered))
		if len(m.Undecided) > 0 {
			covered += fmt.Sprint(" to ", len(m.Covered)+len(m.Undecided))
		}
		row := []string{metric.Title(), covered, m.String()}
		if hasSpecification {
			row = append(row, designScore(m))
		}
		if spread := m.OverMIVCs; spread != nil && spread.Lowest < spread.Highest {
			row = append(row, "("+percentRange(spread.Lowest, spread.Highest)+" over all MIVCs)")
		}
		rows = append(rows, row)
	}
	t.line("")
	t.table("l"+strings.Repeat("r", len(rows[0])-1)+"l", rows)
}

func designScore(m *Measure) string {
	if m.Design == nil {
		return "-"
	}
	return m.Design.String()
}

func (t *Text) scoresByProperty() {
	r := t.result
	// For one property MODEL-Cov is MAY-Cov, so it needs no column of its own.
	metrics := slices.DeleteFunc(r.Coverage.Metrics(), func(m Metric) bool { return m == ModelMetric && r.Coverage[MayMetric] != nil })
	write := func(title string, score func(*Measure) string) {
		rows := [][]string{{title}}
		for _, metric := range metrics {
			rows[0] = append(rows[0], metric.Title())
		}
		for i := range r.Properties {
			if p := &r.Properties[i]; p.Coverage != nil {
				row := []string{p.Name}
				for _, metric := range metrics {
					row = append(row, score(p.Coverage[metric]))
				}
				rows = append(rows, row)
			}
		}
		t.line("")
		t.table("l"+strings.Repeat("r", len(metrics)), rows)
	}
	write("each property", (*Measure).String)
	if design := r.DesignSize(); 0 < design && design < len(r.Elements) {
		write("each, design alone", designScore)
	}
}

// gaps lists what even the loosest proof-based metric at hand leaves uncovered.
func (t *Text) gaps() {
	metrics := t.result.Coverage.Metrics()
	if len(metrics) > 1 {
		metrics = slices.DeleteFunc(metrics, func(m Metric) bool { return m == SliceMetric })
	}
	loosest := metrics[len(metrics)-1]
	m := t.result.Coverage[loosest]
	t.background("Undecided by "+loosest.Title(), m.Undecided)
	t.background("Not covered by "+loosest.Title(), t.others(m.Covered, m.Undecided))
}

func (t *Text) gates() {
	for i, gate := range t.result.Gates {
		if i == 0 {
			t.line("")
		}
		subject := gate.Metric.Title()
		if gate.Design {
			subject += " of the design"
		}
		outcome := map[Outcome]string{Passed: "passed", Incomplete: "undecided", Failed: "missed"}[gate.Outcome()]
		t.line("Gate %s: %s is %s, and must reach %s.", outcome, subject, gate.Share, percent(gate.FailUnder))
		if gate.CutTest {
			t.line("  No gate is passed while a test is cut short.")
		}
	}
}
