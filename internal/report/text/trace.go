package text

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/report"
)

// roomyRows is how many signals a table can have and still be read at a glance.
const roomyRows = 30

// foldFrom is the length from which a counterexample is shown by its events.
const foldFrom = 50

// longestValue is how many characters of a number a table shows without Full.
const longestValue = 200

// trace writes a table with a row for each signal and a column for each step.
func (t *Writer) trace(trace *report.Trace) {
	signals := t.chooseSignals(trace.Signals)
	abridged := len(signals) < len(trace.Signals)
	var steady []string
	columns := report.AllSteps(trace.Length)
	if !t.Full && trace.Length > 1 && (len(signals) > roomyRows || len(t.blocks(signals, columns)) > 1) {
		signals = slices.DeleteFunc(signals, func(s *report.Signal) bool {
			if s.Steady() {
				steady = append(steady, s.Name+" = "+s.Values[0])
			}
			return s.Steady()
		})
	}
	legend := ""
	if !t.Full && trace.Length >= foldFrom && t.result.Simulation == nil {
		columns, legend = report.FoldedSteps(signals, trace.Length)
	}
	rounded := !t.Full && roundLongValues(signals)
	if len(signals) > 0 {
		for _, block := range t.blocks(signals, columns) {
			t.line("")
			t.steps(signals, block)
		}
	}
	t.note("At every step: ", steady)
	t.note("Read at the start: ", t.openValues(trace, report.BeforeStart))
	t.note("Functions: ", t.openValues(trace, report.Function))
	if legend != "" {
		t.line("")
		t.line("  %s; --full shows every step.", legend)
	}
	if rounded {
		t.line("")
		t.line("  Numbers marked ~ are shown rounded; --full shows every digit.")
	}
	if abridged {
		t.line("")
		t.line("  Other signals are left out; --full shows all.")
	}
}

// roundLongValues replaces each signal that has a long number by a copy that is fit to read.
func roundLongValues(signals []*report.Signal) (rounded bool) {
	for i, s := range signals {
		short := *s
		short.Values = slices.Clone(s.Values)
		for step, value := range s.Values {
			if len(value) > longestValue && (s.Type == "real" || s.Type == "int") {
				short.Values[step] = "~" + approximate(value)
				signals[i] = &short
				rounded = true
			}
		}
	}
	return rounded
}

// approximate reads only the leading digits of an integer or a fraction, since parsing all of them is quadratic.
func approximate(number string) string {
	lead := func(digits string) *big.Float {
		n := min(len(digits), 20)
		value, isNumber := new(big.Float).SetString(fmt.Sprintf("%se%d", digits[:n], len(digits)-n))
		if !isNumber {
			return new(big.Float)
		}
		return value
	}
	above, below, _ := strings.Cut(number, "/")
	value := lead(above)
	if divisor := lead(below); divisor.Sign() > 0 {
		value.Quo(value, divisor)
	}
	return value.Text('g', 10)
}

func (t *Writer) openValues(trace *report.Trace, cause report.Cause) []string {
	explainsFailure := slices.ContainsFunc(trace.Signals, func(s report.Signal) bool { return s.Decisive })
	var items []string
	for _, open := range trace.Open {
		if open.Cause == cause && (open.Decisive || t.Full || !explainsFailure) {
			items = append(items, open.Name+" = "+open.Value)
		}
	}
	return items
}

func (t *Writer) note(title string, items []string) {
	if len(items) > 0 {
		t.line("")
		t.wrap("  "+title, "    ", items)
	}
}

// chooseSignals leaves out ever more, until the rest fit or only the essential remain.
func (t *Writer) chooseSignals(all []report.Signal) []*report.Signal {
	signals := make([]*report.Signal, len(all))
	for i := range all {
		signals[i] = &all[i]
	}
	if t.Full {
		return signals
	}
	signals = slices.DeleteFunc(signals, func(s *report.Signal) bool { return s.Unread })
	switch {
	case len(signals) <= roomyRows:
		return signals
	case slices.ContainsFunc(signals, func(s *report.Signal) bool { return s.Decisive }):
		return slices.DeleteFunc(signals, func(s *report.Signal) bool { return !s.Decisive })
	}
	return slices.DeleteFunc(signals, func(s *report.Signal) bool { return s.Role == report.Local })
}

// blocks splits the columns into groups whose tables fit the width.
func (t *Writer) blocks(signals []*report.Signal, columns []int) (blocks [][]int) {
	labels := len("step")
	for _, s := range signals {
		labels = max(labels, length(t.label(s)))
	}
	margin := len("  "+report.Output+columnGap) + labels
	first, used := 0, margin
	for i, step := range columns {
		width := length(report.StepHeading(step))
		for _, s := range signals {
			width = max(width, length(s.At(step)))
		}
		used += len(columnGap) + width
		if used > t.width && i > 0 {
			blocks = append(blocks, columns[first:i])
			first, used = i, margin+len(columnGap)+width
		}
	}
	return append(blocks, columns[first:])
}

func (t *Writer) steps(signals []*report.Signal, block []int) {
	rows := [][]string{{"", "step"}}
	for _, step := range block {
		rows[0] = append(rows[0], report.StepHeading(step))
	}
	for i, s := range signals {
		row := []string{"", t.label(s)}
		for _, step := range block {
			row = append(row, s.At(step))
		}
		if i == 0 || s.Role != signals[i-1].Role {
			row[0] = string(s.Role)
		}
		rows = append(rows, row)
	}
	t.table("ll"+strings.Repeat("r", len(block)), rows)
}

// label drops the middle of a name that would leave no room for values.
// Generated names differ most at their ends.
func (t *Writer) label(s *report.Signal) string {
	name := []rune(s.Name)
	if room := t.width * 3 / 5; !t.Full && len(name) > room {
		head := room / 4
		name = slices.Concat(name[:head], []rune(ellipsis), name[len(name)-(room-head-len(ellipsis)):])
	}
	if s.Freed {
		return string(name) + " (freed)"
	}
	return string(name)
}
