package analysis

import (
	"cmp"
	"context"
	"errors"
	"runtime"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/solver/smtlib"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

const embeddedSolver = "gini"

// Verify decides the properties of a model.
func (o *Options) Verify(ctx context.Context, path string) *report.Result {
	return o.run(ctx, "verify", path, func(ctx context.Context, j *job) error {
		_, err := j.verify(ctx)
		return err
	})
}

// verify fills in the verdicts, and returns the engines' result for each of j.chosen.
func (j *job) verify(ctx context.Context) ([]engine.Result, error) {
	if len(j.result.Properties) == 0 {
		return nil, refusef("%s", j.noProperty())
	}
	if err := j.configureEngines(ctx); err != nil {
		return nil, err
	}
	j.progress("proving %s", report.Count(len(j.result.Properties), "property", "properties"))
	results, err := engine.Verify(ctx, j.system, j.asked(), j.engines)
	if err != nil {
		return nil, err
	}
	for i, result := range results {
		p := &j.result.Properties[i]
		p.Verdict, p.Engine, p.Reason = report.Verdict(result.Verdict.String()), result.Engine, result.Reason
		p.Seconds, p.Depth = seconds(result.Elapsed), result.SafeSteps
		if result.Proof != nil {
			p.Depth = result.Proof.Depth
		}
	}
	if err := j.showCounterexamples(ctx, results); err != nil {
		return nil, err
	}
	j.turnReachability()
	j.checkpoint()
	if err := j.certifyProofs(results[:len(j.chosen)]); err != nil {
		return nil, err
	}
	return results[:len(j.chosen)], j.warnOfLostRuns(ctx, results)
}

func (j *job) configureEngines(ctx context.Context) (err error) {
	name := cmp.Or(j.options.Engine, "portfolio")
	engines, known := map[string]engine.Engines{
		"portfolio": engine.Portfolio, "bmc": engine.BMC, "kind": engine.KInduction, "invgen": engine.Invariants, "pdr": engine.PDR,
	}[name]
	if !known {
		return refusef("unknown engine %s", name)
	}
	j.engines = engine.Options{Engines: cmp.Or(j.options.Engines, engines), MaxDepth: j.options.MaxDepth, Jobs: cmp.Or(j.options.Jobs, runtime.GOMAXPROCS(0))}
	j.result.Options.MaxDepth = j.options.MaxDepth
	j.result.Options.Engine, j.result.Options.Solver = name, cmp.Or(j.options.Solver, embeddedSolver)
	if solver := j.result.Options.Solver; solver != embeddedSolver {
		ctx, cancel := work.Grace(ctx) // a short time limit must not pass for a solver that hangs
		defer cancel()
		j.engines.Solver, err = smtlib.Find(ctx, solver)
	}
	return err
}

// showCounterexamples replays each trace once, however many properties it refutes.
func (j *job) showCounterexamples(ctx context.Context, results []engine.Result) error {
	refuted := map[*ts.Trace][]int{}
	var traces []*ts.Trace
	for i, result := range results {
		if result.Verdict == engine.Invalid {
			if refuted[result.Trace] == nil {
				traces = append(traces, result.Trace)
			}
			refuted[result.Trace] = append(refuted[result.Trace], i)
		}
	}
	if len(traces) == 0 {
		return nil
	}
	ctx, cancel := work.Grace(ctx)
	defer cancel()
	f := newInfluence(j.system, ts.Set{})
	return work.All(j.engines.Jobs, traces, func(trace *ts.Trace) error { return j.showTrace(ctx, trace, f, refuted[trace]) })
}

// showTrace gives a trace to the properties that it refutes, by index in result.Properties.
func (j *job) showTrace(ctx context.Context, trace *ts.Trace, f *influence, refuted []int) error {
	replay, err := j.replay(ctx, trace, f)
	asked := j.asked()
	for _, i := range refuted {
		p := &j.result.Properties[i]
		if errors.Is(err, context.Canceled) {
			p.Verdict, p.Engine, p.Depth, p.Reason = report.Unknown, "", 0, "a counterexample was found too late to replay"
			continue
		}
		if err == nil {
			p.Counterexample, err = replay.counterexample(asked[i])
		}
		if err == nil {
			p.WeakContracts, err = j.lowered.WeakContracts(context.WithoutCancel(ctx), trace, asked[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}
