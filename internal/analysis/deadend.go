package analysis

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/source"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts"
)

// glance and glanceTime bound the look for a dead end that follows every proof.
var glance = engine.Effort{Terms: 400, Cases: 24}

const glanceTime = 250 * time.Millisecond

// warnOfLostRuns warns where a proof holds because what is assumed removes runs.
func (j *job) warnOfLostRuns(ctx context.Context, results []engine.Result) error {
	has := func(verdict engine.Verdict) bool {
		return slices.ContainsFunc(results, func(r engine.Result) bool { return r.Verdict == verdict })
	}
	isLoop := func(d report.Diagnostic) bool { return d.Kind == string(source.AlgebraicLoop) }
	constrained := len(j.system.Assertions) > 0 || slices.ContainsFunc(j.result.Warnings, isLoop)
	if !constrained || !has(engine.Valid) {
		return nil
	}
	if err := j.warnOfEmptyAnalyses(ctx); err != nil {
		return err
	}
	if !has(engine.Invalid) { // a counterexample is a trace
		satisfiable, known, err := engine.Satisfiable(ctx, j.system, j.engines)
		if known && !satisfiable {
			j.warn("no-trace", "the assertions and equations contradict each other at step 0: "+
				"the model has no trace, so every property is valid and none means anything")
		}
		if !satisfiable {
			return err
		}
	}
	ctx, cancel := context.WithTimeout(ctx, glanceTime)
	defer cancel()
	found, _, err := engine.FindDeadEnd(ctx, j.system, j.lowered.Promises(), glance, j.engines)
	if found != nil {
		j.warn(report.DeadEnd, describeDeadEnd(j.lowered, found))
	}
	return err
}

// warnOfEmptyAnalyses names each node of several that has no trace of its own.
func (j *job) warnOfEmptyAnalyses(ctx context.Context) error {
	for _, analysis := range j.lowered.Analyses {
		if analysis.Binds.Op == ts.OpConst { // it has no assertions
			continue
		}
		bound := *j.system
		bound.Assertions = append(slices.Clip(bound.Assertions), ts.Assertion{Holds: analysis.Binds, Element: ts.Fixed})
		satisfiable, known, err := engine.Satisfiable(ctx, &bound, j.engines)
		if err != nil {
			return err
		}
		if known && !satisfiable {
			j.warn("no-trace", "the assumptions and assertions of node "+analysis.Node+
				" contradict each other at step 0: it has no trace, so none of its valid properties means anything")
		}
	}
	return nil
}

// isUnmet tells a dead end for some inputs from one for all of them.
func isUnmet(found *engine.DeadEnd) bool { return found.Loop || len(found.Promises) > 0 }

func describeDeadEnd(lowered *lustre.Lowered, found *engine.DeadEnd) string {
	step := len(found.Trace.Steps)
	var causes []string
	for _, p := range found.Promises {
		causes = append(causes, "the contract of "+lowered.Contracts[p].Instance.Node.Name.Text+" allows no output")
	}
	if found.Loop {
		causes = append(causes, "an algebraic loop has no solution")
	}
	cause := strings.Join(slices.Compact(causes), " and ")
	switch {
	case found.Inevitable && step > 0:
		cause = cmp.Or(cause, "no input satisfies what is assumed")
		return fmt.Sprintf("no run goes past step %d, since then %s; \"valid\" says nothing of later steps", step-1, cause)
	case cause != "":
		return fmt.Sprintf("for some inputs, %s at step %d; \"valid\" says nothing of those inputs", cause, step)
	}
	return fmt.Sprintf("some runs reach a dead end after step %d, where no input satisfies what is assumed; "+
		"\"valid\" says nothing of what would follow, and lustrace vacuity shows such a run", step-1)
}
