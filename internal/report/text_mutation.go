package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// fewMutants is how many lines of mutants can be read at a glance.
const fewMutants = 40

// mutation writes the comparison of proofs with mutants.
func (t *Text) mutation() {
	r, m := t.result, t.result.Mutation
	t.line("")
	t.wrapWords("", m.Headline())
	if m.ProofsCutShort() {
		t.wrapWords("  ", "The search for cores was cut short. Each range holds the true score.")
	}
	t.line("")
	t.table("lrrl", append([][]string{{"metric", "score", "cost", "of"}}, r.MetricRows()...))
	t.mutatedElements()
	t.survivors()
	t.mutantList("Unknown", r.mutantsWith(UnknownMutant))
	t.shownMutants()
	t.gates()
}

// Headline counts the mutants.
func (m *Mutation) Headline() string {
	subject := count(m.Total(), "mutant", "mutants")
	if m.Sampled {
		subject = "A sample of " + subject
	}
	if m.Faults > 1 {
		subject += fmt.Sprintf(" of %d faults each", m.Faults)
	}
	if m.Inject != "always" {
		subject += ", injected by the pattern " + m.Inject
	}
	return fmt.Sprintf("%s: %d killed, %d survived, %d equivalent, %d unknown", subject, m.Killed, m.Survived, m.Equivalent, m.Unknown)
}

// MetricRows gives the name, score, cost and denominator of each metric. Those
// of proofs count the design alone, since only that is mutated.
func (r *Result) MetricRows() (rows [][]string) {
	m := r.Mutation
	for _, metric := range m.Coverage.Metrics() {
		of := count(r.DesignSize(), "element", "elements") + " of the design"
		rows = append(rows, []string{metric.Title(), designScore(m.Coverage[metric]), duration(m.Seconds[metric]), of})
	}
	of := count(m.Total()-m.Equivalent, "mutant", "mutants")
	if m.Equivalent > 0 {
		of += " that are not equivalent; " + m.OfAll.String() + " of all"
	}
	return append(rows, []string{MutantMetric.Title(), m.String(), duration(m.Seconds[MutantMetric]), of})
}

func (t *Text) mutatedElements() {
	rows := [][]string{{"element", "line", "class", "killed", "survived", "equivalent", "unknown"}}
	elements := t.result.Mutation.Elements
	if !t.Full && len(elements) > fewMutants {
		elements = slices.DeleteFunc(slices.Clone(elements), func(e MutatedElement) bool { return e.Class == Irrelevant && e.Killed == 0 })
	}
	for _, e := range elements {
		row := []string{e.Name, t.result.LineNumber(t.element(e.Name).Line), strings.ToUpper(string(e.Class))}
		for _, n := range []int{e.Killed, e.Survived, e.Equivalent, e.Unknown} {
			row = append(row, strconv.Itoa(n))
		}
		rows = append(rows, row)
	}
	if len(elements) > 0 {
		t.line("")
		t.table("lrlrrrr", rows)
	}
	if left := len(t.result.Mutation.Elements) - len(elements); left > 0 {
		t.line("")
		t.wrapWords("  ", count(left, "further element is", "further elements are")+" IRR, with no mutant killed; --full shows all.")
	}
}

// survivors lists those of the elements that proofs cover, or with Full all of them.
func (t *Text) survivors() {
	r, covered := t.result, t.result.Mutation.CoveredWithSurvivors
	if len(covered) > 0 {
		t.line("")
		t.wrap("Covered by proofs, yet mutants survive: ", "  ", covered)
	}
	if t.Full {
		t.mutantList("Survived", r.mutantsWith(Survived))
		return
	}
	var listed []*Mutant
	all := map[*Mutant]bool{}
	for _, element := range covered {
		for i, m := range r.Survivors(element) {
			if !all[m] && i < max(fewMutants/len(covered), 1) {
				listed = append(listed, m)
			}
			all[m] = true
		}
	}
	if len(listed) > 0 {
		t.line("")
		t.mutantRows(listed[:min(len(listed), fewMutants)], len(all))
	}
}

func (r *Result) mutantsWith(status MutantStatus) (mutants []*Mutant) {
	for i := range r.Mutants {
		if r.Mutants[i].Status == status {
			mutants = append(mutants, &r.Mutants[i])
		}
	}
	return mutants
}

func (t *Text) mutantList(title string, mutants []*Mutant) {
	const few = fewMutants / 4
	if len(mutants) == 0 {
		return
	}
	t.line("")
	t.line("%s:", title)
	if t.Full {
		t.mutantRows(mutants, len(mutants))
	} else {
		t.mutantRows(mutants[:min(len(mutants), few)], len(mutants))
	}
}

// mutantRows writes a line for each fault of some mutants, out of a number.
func (t *Text) mutantRows(mutants []*Mutant, of int) {
	var rows [][]string
	widths := [3]int{}
	for _, m := range mutants {
		for i, c := range m.Changes() {
			row := []string{m.ID, c.Element + ", " + t.result.Place(c.Line), c.Operator, c.String()}
			if i > 0 {
				row[0] = ""
			}
			for column := range widths {
				widths[column] = max(widths[column], length(row[column])+len(columnGap))
			}
			rows = append(rows, row)
		}
	}
	const narrowest = 60
	for _, row := range rows {
		if !t.Full {
			row[3] = cut(row[3], max(t.width-widths[0]-widths[1]-widths[2]-len(columnGap), narrowest))
		}
	}
	t.table("llll", rows)
	if of > len(mutants) {
		t.line("  and %d more; --full shows all.", of-len(mutants))
	}
}

// shownMutants writes the traces that Options.Show asks for, or else that of the first survivor of a covered element.
func (t *Text) shownMutants() {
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

func (t *Text) mutant(m *Mutant) {
	t.line("")
	t.wrapWords("", "Mutant "+m.ID+" "+m.Fate())
	for _, c := range m.Changes() {
		t.line("  %s, %s: %s", c.Element, t.result.Place(c.Line), c)
	}
	if m.Witness != nil {
		t.trace(t.result.Mutation.Trace(m.Witness))
	}
}
