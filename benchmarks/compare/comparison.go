package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/benchmarks/internal/suite"
	"github.com/lustrace/lustrace/internal/report"
)

// ours is the index of lustrace in a list by tool.
const ours = 0

// comparison is what every tool did with the models measured so far.
type comparison struct {
	*options
	tools  []string
	models []model
}

type model struct {
	name     string
	attempts []attempt // by tool
}

// tally sums up one tool.
type tally struct {
	solvedSeconds []float64
	total, median time.Duration // of all models, solved or not
	peakBytes     int64
	// shared is the tool's time against lustrace's, on the models that both solved.
	shared suite.Ratio
}

func (c *comparison) tallies() []tally {
	tallies := make([]tally, len(c.tools))
	for tool := range tallies {
		t := &tallies[tool]
		var times []time.Duration
		for _, m := range c.models {
			a := m.attempts[tool]
			times, t.peakBytes = append(times, a.elapsed), max(t.peakBytes, a.peakBytes)
			if a.status != solved {
				continue
			}
			t.solvedSeconds = append(t.solvedSeconds, a.elapsed.Seconds())
			if m.attempts[ours].status == solved {
				t.shared.Add(a.elapsed.Seconds(), m.attempts[ours].elapsed.Seconds())
			}
		}
		t.total, t.median = suite.Sum(times), suite.Median(times)
	}
	return tallies
}

// betterPeer solved the most models and, of those that tie, took the least time.
func betterPeer(tallies []tally) int {
	best := ours + 1
	for tool := best + 1; tool < len(tallies); tool++ {
		t, b := tallies[tool], tallies[best]
		if cmp.Or(cmp.Compare(len(b.solvedSeconds), len(t.solvedSeconds)), cmp.Compare(t.total, b.total)) < 0 {
			best = tool
		}
	}
	return best
}

// lost reports whether any peer solved the model sooner than lustrace, or in its stead.
func (m model) lost() bool {
	own := m.attempts[ours]
	return slices.ContainsFunc(m.attempts[ours+1:], func(a attempt) bool {
		return a.status == solved && (own.status != solved || a.elapsed < own.elapsed)
	})
}

// failures lists what no figure can excuse: lustrace broke down, or two tools disagree.
func (c *comparison) failures() (list []string) {
	for _, m := range c.models {
		if fault := m.attempts[ours].fault; fault != "" {
			list = append(list, fmt.Sprintf("%s: lustrace failed: %s", output.Code(m.name), output.Code(fault)))
		}
		for i, a := range m.attempts {
			for j, b := range m.attempts[:i] {
				if dispute := disagreement(b, a); dispute != "" {
					list = append(list, fmt.Sprintf("%s: %s and %s disagree: %s", output.Code(m.name), c.tools[j], c.tools[i], dispute))
				}
			}
		}
	}
	return list
}

func (c *comparison) failed() error {
	if n := len(c.failures()); n > 0 {
		return fmt.Errorf("failures: %d", n)
	}
	return nil
}

// disagreement describes the first verdict that two attempts contradict each other on, if any.
func disagreement(a, b attempt) string {
	decided := func(v report.Verdict) bool { return v == report.Valid || v == report.Invalid }
	names := slices.Sorted(maps.Keys(a.verdicts))
	for _, name := range names {
		if x, y := a.verdicts[name], b.verdicts[name]; decided(x) && decided(y) && x != y {
			return fmt.Sprintf("%s is %s for the first, and %s for the second", output.Code(name), x, y)
		}
	}
	// Verdicts under other names would go uncompared.
	if a.status == solved && b.status == solved && !slices.Equal(names, slices.Sorted(maps.Keys(b.verdicts))) {
		return "they name different properties"
	}
	return ""
}
