package analysis

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/lustrace/lustrace/internal/ivc"
	"github.com/lustrace/lustrace/internal/report"
)

// CoverageQuestion says which metrics to compute, and what they must reach.
type CoverageQuestion struct {
	Metrics  []report.Metric // all, if empty
	MaxCores int             // if positive, the most MIVCs to seek for one goal
	// The gates, if set, judge each of Metrics or, if that is empty, IVC-Cov.
	FailUnder, FailUnderDesign *float64
}

func (q CoverageQuestion) wants(metrics ...report.Metric) bool {
	return len(q.Metrics) == 0 || slices.ContainsFunc(metrics, func(m report.Metric) bool { return slices.Contains(q.Metrics, m) })
}

func (q CoverageQuestion) metrics() []report.Metric {
	return slices.DeleteFunc(report.Metrics(), func(m report.Metric) bool { return !q.wants(m) })
}

// stages puts the cheap work first.
func (q CoverageQuestion) stages() (stages []stage) {
	if q.wants(report.MustMetric) {
		stages = append(stages, findMust)
	}
	if q.wants(report.IVCMetric) {
		stages = append(stages, findMinimal)
	}
	if q.wants(report.MayMetric, report.ModelMetric) {
		stages = append(stages, func(ctx context.Context, g *goal) error {
			if g.property == nil && !q.wants(report.MayMetric) {
				return nil // MODEL-Cov needs no MIVC of the conjunction, which may have very many
			}
			return enumerate(q.MaxCores, nil)(ctx, g)
		})
	}
	if q.wants(report.NondetMetric) {
		stages = append(stages, byParts(freeEach))
	}
	return stages
}

// Coverage decides the properties of a model, and scores what the valid ones
// cover, together and one by one.
func (o *Options) Coverage(ctx context.Context, path string, q CoverageQuestion) *report.Result {
	return o.run(ctx, "coverage", path, func(ctx context.Context, j *job) error {
		_, err := j.cover(ctx, q)
		return err
	})
}

// cover fills in the coverage, and returns the goals that it was read from.
func (j *job) cover(ctx context.Context, q CoverageQuestion) ([]*goal, error) {
	j.result.Options.Metrics, j.result.Options.MaxCores = q.metrics(), q.MaxCores
	goals, err := j.prove(ctx)
	if err != nil {
		return nil, err
	}
	if len(goals) > 1 {
		all := conjunction(goals)
		all.parts = slices.Clone(goals)
		goals = append(goals, all) // last, since it is the hardest, and gains from the others
	}
	if err := j.pursue(ctx, goals, q.stages()...); err != nil {
		return nil, err
	}
	if err := j.score(ctx, goals, q); err != nil {
		return nil, err
	}
	j.gate(q)
	return goals, j.certifyCores(goals)
}

// freeEach is the stage that computes nondeterministic coverage.
func freeEach(ctx context.Context, g *goal) error {
	bounds, err := g.Nondet(ctx)
	g.nondet = ivc.Bounds{Lower: g.nondet.Lower.Union(bounds.Lower), Upper: g.nondet.Upper.Intersect(bounds.Upper)}
	return err
}

// score writes each goal's coverage. The last goal, if any, is all valid properties together.
func (j *job) score(ctx context.Context, goals []*goal, q CoverageQuestion) error {
	r := j.result
	r.Coverage = report.Coverage{}
	for _, metric := range q.metrics() {
		r.Coverage[metric] = j.measure(ivc.Bounds{})
	}
	var model ivc.Bounds
	for i, g := range goals {
		g.adopt()
		must := g.MustBounds()
		if disputed := must.Lower.Minus(g.nondet.Upper).Union(g.nondet.Lower.Minus(must.Upper)); !disputed.Empty() {
			return fmt.Errorf("MUST and nondeterministic coverage disagree on %v", j.names(disputed))
		}
		metrics := q.metrics()
		if g.property == nil { // its MODEL-Cov is made of the single properties' cores
			metrics = slices.DeleteFunc(metrics, func(m report.Metric) bool { return m == report.ModelMetric })
		}
		coverage := j.coverage(g, metrics)
		cores := j.coresBehind(ctx, g, coverage, q)
		if i == len(goals)-1 {
			r.Conjunction = cores
			maps.Copy(r.Coverage, coverage)
		}
		if g.property != nil {
			g.property.Cores, g.property.Coverage = cores, coverage
			model = model.Union(g.MayBounds())
		}
	}
	if q.wants(report.ModelMetric) {
		r.Coverage[report.ModelMetric] = j.measure(model)
	}
	return nil
}

// coresBehind returns the cores from which a goal's coverage was read.
func (j *job) coresBehind(ctx context.Context, g *goal, coverage report.Coverage, q CoverageQuestion) *report.Cores {
	cores := &report.Cores{CoreSeconds: seconds(g.spent), Complete: true}
	if q.wants(report.IVCMetric) {
		core, _ := g.Core()
		cores.IVC = j.names(core.Elements)
	}
	if q.wants(report.MustMetric) {
		cores.Must = j.names(g.MustBounds().Lower)
	}
	if coverage[report.MayMetric] != nil || coverage[report.ModelMetric] != nil {
		cores.MIVCs = j.nameLists(g.mivcs())
		j.listClasses(cores, g)
	}
	for _, measure := range coverage {
		cores.Complete = cores.Complete && measure.Complete
	}
	if !cores.Complete {
		cores.CutShort = g.whyIncomplete(ctx)
	}
	return cores
}

func (j *job) gate(q CoverageQuestion) {
	r, judged := j.result, q.Metrics
	if len(judged) == 0 {
		judged = []report.Metric{report.IVCMetric}
	}
	for _, metric := range judged {
		measure := r.Coverage[metric]
		if q.FailUnder != nil {
			r.Gates = append(r.Gates, report.Gate{Metric: metric, FailUnder: *q.FailUnder, Share: r.Attainable(measure.Share)})
		}
		if q.FailUnderDesign != nil {
			design := cmp.Or(measure.Design, &report.Share{})
			r.Gates = append(r.Gates, report.Gate{Metric: metric, Design: true, FailUnder: *q.FailUnderDesign, Share: r.Attainable(*design)})
		}
	}
}
