package report

import (
	"slices"
	"strconv"

	"github.com/lustrace/lustrace/internal/lustre/types"
)

// A long trace is shown by its events: the steps at which a signal stops doing
// what it did, be that to stay, to move at a steady pace or to repeat a short cycle.

const (
	// longestPaced is the most characters of a number that is worth parsing.
	longestPaced = 200
	// longestCycle is the longest period, in steps, that counts as uneventful.
	longestCycle = 8
	// shortestFold is the fewest steps that are worth folding.
	shortestFold = 4
	// mostColumns bounds a folded table. Past it, the middle of the trace is left out too.
	mostColumns = 60
)

// folded stands for folded steps in a list of columns, and foldMark is how they are shown.
const (
	folded   = -1
	foldMark = "..."
)

// StepHeading returns the title of a column.
func StepHeading(step int) string {
	if step == folded {
		return foldMark
	}
	return strconv.Itoa(step)
}

// At returns a signal's value in a column.
func (s *Signal) At(step int) string {
	if step == folded {
		return foldMark
	}
	return s.Values[step]
}

// AllSteps returns the columns of a trace that is not folded.
func AllSteps(steps int) []int {
	columns := make([]int, steps)
	for step := range columns {
		columns[step] = step
	}
	return columns
}

// FoldedSteps returns the steps to show, and a clause that says what the rest are like, if there are any.
func FoldedSteps(signals []*Signal, steps int) (columns []int, legend string) {
	for step := 0; step < steps; {
		period, end := longestRepeat(signals, step, steps)
		if period == 0 {
			columns = append(columns, step)
			step++
			continue
		}
		for i := range 2 * period {
			columns = append(columns, step+i)
		}
		columns = append(columns, folded)
		step = end - period
	}
	if len(columns) == steps && steps <= mostColumns {
		return columns, ""
	}
	if len(columns) <= mostColumns {
		return columns, "At " + foldMark + ", each signal goes on as before"
	}
	head, tail := columns[:mostColumns/2], columns[len(columns)-mostColumns/2:]
	return slices.Compact(slices.Concat(head, []int{folded}, tail)), "The middle of the run is left out"
}

// longestRepeat returns the period with which all signals keep their pace for longest from a step, and up to where.
// The period is 0 if no stretch is worth folding.
func longestRepeat(signals []*Signal, first, steps int) (period, end int) {
	for p := 1; p <= longestCycle && end < steps; p++ {
		step := first + 2*p
		breaksPace := func(s *Signal) bool { return !keepsPace(s, step, p) }
		for step < steps && !slices.ContainsFunc(signals, breaksPace) {
			step++
		}
		if step >= first+3*p+shortestFold && step > end {
			period, end = p, step
		}
	}
	return period, end
}

// keepsPace reports whether a signal changes over the period up to a step as it did over the one before.
func keepsPace(s *Signal, step, period int) bool {
	a, b, c := s.Values[step-2*period], s.Values[step-period], s.Values[step]
	if a == b || b == c || max(len(a), len(b), len(c)) > longestPaced {
		return a == b && b == c
	}
	x, isX := types.ParseNumber(a)
	y, isY := types.ParseNumber(b)
	z, isZ := types.ParseNumber(c)
	return isX && isY && isZ && y.Sub(x).Equal(z.Sub(y))
}
