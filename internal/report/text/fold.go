package text

import (
	"slices"

	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/report"
)

// A long trace is shown by its events: the steps at which a signal stops doing
// what it did, be that to stay, to move at a steady pace or to repeat a short cycle.

const (
	// foldFrom is the length from which a trace is folded.
	foldFrom = 50
	// longestCycle is the longest period, in steps, that counts as uneventful.
	longestCycle = 8
	// shortestFold is the fewest steps that are worth folding.
	shortestFold = 4
	// mostColumns bounds a folded table. Past it, the middle of the trace is left out too.
	mostColumns = 60
	// gap stands for folded steps in a list of columns.
	gap = -1
)

func allSteps(steps int) []int {
	columns := make([]int, steps)
	for step := range columns {
		columns[step] = step
	}
	return columns
}

// foldedSteps returns the steps to show, and whether they include every event.
func foldedSteps(signals []*report.Signal, steps int) (columns []int, everyEvent bool) {
	for step := 0; step < steps; {
		period, end := longestRepeat(signals, step, steps)
		if end-step < 3*period+shortestFold {
			columns = append(columns, step)
			step++
			continue
		}
		for i := range 2 * period {
			columns = append(columns, step+i)
		}
		columns = append(columns, gap)
		step = end - period
	}
	if len(columns) <= mostColumns {
		return columns, true
	}
	head, tail := columns[:mostColumns/2], columns[len(columns)-mostColumns/2:]
	return slices.Compact(slices.Concat(head, []int{gap}, tail)), false
}

// longestRepeat returns the period with which all signals keep their pace for longest from a step, and up to where.
func longestRepeat(signals []*report.Signal, first, steps int) (period, end int) {
	for p := 1; p <= longestCycle && end < steps; p++ {
		step := first + 2*p
		for step < steps && !slices.ContainsFunc(signals, func(s *report.Signal) bool { return !keepsPace(s, step, p) }) {
			step++
		}
		if step >= first+3*p+shortestFold && step > end {
			period, end = p, step
		}
	}
	return period, end
}

// keepsPace reports whether a signal changes over the period up to a step as it did over the one before.
func keepsPace(s *report.Signal, step, period int) bool {
	a, b, c := s.Values[step-2*period], s.Values[step-period], s.Values[step]
	if a == b || b == c || max(len(a), len(b), len(c)) > longestValue {
		return a == b && b == c
	}
	x, isX := types.ParseNumber(a)
	y, isY := types.ParseNumber(b)
	z, isZ := types.ParseNumber(c)
	return isX && isY && isZ && y.Sub(x).Equal(z.Sub(y))
}
