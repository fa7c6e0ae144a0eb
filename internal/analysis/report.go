package analysis

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

// ReportQuestion is what goes into a traceability report.
type ReportQuestion struct {
	CoverageQuestion
	MaxTraces int // the most traces to keep that show why an element is MUST
	// Suite, if it has tests, is qualified and set beside the proofs.
	Suite Suite
	// Mutants asks for mutate's comparison; a Suite with tests has its own.
	Mutants bool
}

// Report is Coverage, with the evidence that a reader may ask for.
func (o *Options) Report(ctx context.Context, path string, q ReportQuestion) *report.Result {
	return o.run(ctx, "report", path, func(ctx context.Context, j *job) error {
		j.result.Options.MaxTraces, j.result.Options.Tests = q.MaxTraces, q.Suite.Tests
		var tests *qualification
		if q.Suite.HasTests() {
			var err error
			if tests, err = j.qualify(ctx, q.Suite); err != nil {
				return err
			}
		}
		search, cancel := work.Share(ctx, 0.9) // a search that runs out of time leaves some to replay its traces
		defer cancel()
		goals, err := j.cover(search, q.CoverageQuestion)
		if err != nil {
			return err
		}
		if err := j.explainMust(ctx, goals, q.MaxTraces); err != nil {
			return err
		}
		if err := tests.compare(ctx, goals); err != nil {
			return err
		}
		return j.addSanityChecks(ctx, goals, q.Mutants && !q.Suite.HasTests())
	})
}

// need is a MUST element of one property.
type need struct {
	goal    *goal
	element int
	rank    int // how many earlier properties need the element too
	trace   *report.Trace
}

// explainMust adds the trace that appears without each MUST element, up to a
// limit. Each element gets its first trace before any gets a second.
func (j *job) explainMust(ctx context.Context, goals []*goal, limit int) error {
	var needs []*need
	ranks := make([]int, len(j.system.Elements))
	for _, g := range goals {
		if g.property == nil {
			continue
		}
		for element := range g.MustBounds().Lower.All {
			needs = append(needs, &need{goal: g, element: element, rank: ranks[element]})
			ranks[element]++
		}
	}
	chosen := slices.SortedStableFunc(slices.Values(needs), func(a, b *need) int { return cmp.Compare(a.rank, b.rank) })
	j.progress("replaying the traces that show why elements are MUST")
	grace, cancel := work.Grace(ctx)
	defer cancel()
	err := work.All(j.engines.Jobs, chosen[:min(limit, len(chosen))], func(n *need) error {
		if err := j.traceWithout(grace, n); !errors.Is(err, context.Canceled) {
			return err
		}
		return nil // evidence that was not replayed is not shown
	})
	for _, n := range needs {
		if p := n.goal.property; n.trace != nil {
			p.Why = append(p.Why, report.Why{Element: j.system.Elements[n.element].Name, Class: report.Must, Counterexample: n.trace})
		}
	}
	return err
}

// traceWithout keeps only the signals that bring the failure about, since a report holds many such traces.
func (j *job) traceWithout(ctx context.Context, n *need) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	replay, err := j.replay(ctx, n.goal.Without(n.element), newInfluence(j.system, ts.SetOf(n.element)))
	if err != nil {
		return err
	}
	if n.trace, err = replay.counterexample(n.goal.indices[0]); err == nil && !j.options.Full {
		n.trace.Signals = slices.Clone(slices.DeleteFunc(n.trace.Signals, func(s report.Signal) bool { return !s.Decisive }))
		n.trace.Open = slices.Clone(slices.DeleteFunc(n.trace.Open, func(open report.OpenValue) bool { return !open.Decisive }))
	}
	return err
}
