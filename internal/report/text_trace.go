package report

import (
	"slices"
	"strconv"
	"strings"
)

// roomyRows is how many signals a table can have and still be read at a glance.
const roomyRows = 30

// trace writes a table with a row for each signal and a column for each step.
func (t *Text) trace(trace *Trace) {
	signals := t.chooseSignals(trace.Signals)
	hidden := len(trace.Signals) - len(signals)
	var steady []string
	if !t.Full && trace.Length > 1 && (len(signals) > roomyRows || len(t.blocks(signals, trace.Length)) > 1) {
		signals = slices.DeleteFunc(signals, func(s *Signal) bool {
			if !s.steady() {
				return false
			}
			steady = append(steady, s.label()+" = "+s.Values[0])
			return true
		})
	}
	if len(signals) > 0 {
		for _, block := range t.blocks(signals, trace.Length) {
			t.line("")
			t.steps(signals, block)
		}
	}
	calls := make([]string, len(trace.Functions))
	for i, call := range trace.Functions {
		calls[i] = call.Name + "(" + strings.Join(call.Args, ", ") + ") = " + call.Result
	}
	t.note("At every step: ", steady)
	t.note("Functions: ", calls)
	if hidden > 0 {
		t.line("")
		t.line("  %s left out; --full shows all.", count(hidden, "signal is", "signals are"))
	}
}

func (t *Text) note(title string, items []string) {
	if len(items) > 0 {
		t.line("")
		t.wrap("  "+title, "    ", items)
	}
}

// chooseSignals leaves out ever more, until the rest fit or only the essential remain.
func (t *Text) chooseSignals(all []Signal) []*Signal {
	signals := make([]*Signal, len(all))
	for i := range all {
		signals[i] = &all[i]
	}
	if t.Full {
		return signals
	}
	signals = slices.DeleteFunc(signals, func(s *Signal) bool { return s.Unread })
	if len(signals) > roomyRows && slices.ContainsFunc(signals, func(s *Signal) bool { return s.Decisive }) {
		signals = slices.DeleteFunc(signals, func(s *Signal) bool { return !s.Decisive && !s.Freed })
	}
	return signals
}

// stepRange is the steps from first up to but not including end.
type stepRange struct{ first, end int }

// blocks splits the steps into ranges whose tables fit the width.
func (t *Text) blocks(signals []*Signal, steps int) []stepRange {
	labels, first := 0, 0
	for _, s := range signals {
		labels, first = max(labels, length(s.label())), min(first, -len(s.Before))
	}
	margin := len("  output"+columnGap) + labels
	blocks, used := []stepRange{{first, first}}, margin
	for step := first; step < steps; step++ {
		width := len(strconv.Itoa(step))
		for _, s := range signals {
			width = max(width, length(s.At(step)))
		}
		if used += len(columnGap) + width; used > t.width && step > first {
			blocks, used = append(blocks, stepRange{step, step}), margin+len(columnGap)+width
		}
		blocks[len(blocks)-1].end++
	}
	return blocks
}

func (t *Text) steps(signals []*Signal, block stepRange) {
	rows := [][]string{{"", "step"}}
	for step := block.first; step < block.end; step++ {
		rows[0] = append(rows[0], strconv.Itoa(step))
	}
	for i, s := range signals {
		row := []string{"", s.label()}
		if i == 0 || s.Role != signals[i-1].Role {
			row[0] = string(s.Role)
		}
		for step := block.first; step < block.end; step++ {
			row = append(row, s.At(step))
		}
		rows = append(rows, row)
	}
	t.table("  ", "ll"+strings.Repeat("r", block.end-block.first), rows)
}

func (s *Signal) label() string {
	if s.Freed {
		return s.Name + " (freed)"
	}
	return s.Name
}

func (s *Signal) steady() bool {
	differs := func(value string) bool { return value != "" && value != s.Values[0] }
	return len(s.Values) > 0 && !s.Freed && !slices.ContainsFunc(s.Values, differs) && !slices.ContainsFunc(s.Before, differs)
}
