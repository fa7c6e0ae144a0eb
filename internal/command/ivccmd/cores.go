// Package ivccmd answers the modes of ivc, and --why.
package ivccmd

import (
	"cmp"
	"context"
	"fmt"

	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/command/goal"
	"github.com/lustrace/lustrace/internal/ivc"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts"
)

// Question is what to find out about the proof of each valid property.
type Question struct {
	Mode     report.Mode
	MaxCores int      // if positive, the most MIVCs to seek for one property
	Why      []string // the elements whose class is to be explained
	// Found, if set, is called with each MIVC as soon as it is proved minimal, one call at a time.
	Found func(property string, number int, mivc []string)
}

// Enumerates reports whether the answer may need every MIVC.
func (q Question) Enumerates() bool {
	return q.Mode == report.AllMode || q.Mode == report.CutsMode || len(q.Why) > 0
}

// Run decides the properties of a model, and says which elements the valid ones need.
func Run(ctx context.Context, o *command.Options, path string, q Question) *report.Result {
	q.Mode = cmp.Or(q.Mode, report.MinimalMode)
	spec := command.Spec{Name: "ivc", Proves: true}
	return o.Run(ctx, spec, path, func(ctx context.Context, j *command.Job) error {
		j.Result.Options.Mode, j.Result.Options.MaxCores = q.Mode, q.MaxCores
		asked, err := findElements(j, q.Why)
		if err != nil {
			return err
		}
		goals, err := goal.Prove(ctx, j)
		if err != nil {
			return err
		}
		stages := stagesFor(j, q)
		if len(asked) > 0 {
			stages = append(stages, goal.FindMust, classify(asked, q.MaxCores))
		}
		if err := goal.Pursue(ctx, j, goals, stages...); err != nil {
			return err
		}
		for _, g := range goals {
			answer(ctx, j, g, q)
		}
		if err := goal.CertifyCores(ctx, j, goals); err != nil {
			return err
		}
		return explain(ctx, j, goals, asked)
	})
}

func stagesFor(j *command.Job, q Question) []goal.Stage {
	switch q.Mode {
	case report.ApproxMode:
		return []goal.Stage{goal.Approximate}
	case report.MinimalMode:
		return []goal.Stage{goal.FindMinimal}
	case report.MustMode:
		return []goal.Stage{goal.FindMust}
	}
	return []goal.Stage{goal.Enumerate(q.MaxCores, func(g *goal.Goal, mivc ts.Set) {
		if q.Found != nil {
			j.Announce(func() { q.Found(g.Property.Name, len(g.Found), j.System.Names(mivc)) })
		}
	})}
}

// answer writes what is proved of a goal into its property.
func answer(ctx context.Context, j *command.Job, g *goal.Goal, q Question) {
	cores := &report.Cores{CoreSeconds: command.Seconds(g.Spent)}
	metrics := []report.Metric{report.MustMetric, report.IVCMetric, report.MayMetric}
	core, isMinimal := g.Core()
	switch q.Mode {
	case report.ApproxMode, report.MinimalMode:
		cores.IVC, cores.Complete, metrics = j.System.Names(core), isMinimal, []report.Metric{report.IVCMetric}
	case report.MustMode:
		must := g.MustBounds()
		cores.Must = j.System.Names(must.Lower)
		cores.Complete = must.Exact()
		metrics = []report.Metric{report.MustMetric}
	case report.AllMode:
		cores.IVC = j.System.Names(core)
		listMIVCs(j, cores, g, q.MaxCores)
	case report.CutsMode:
		cores.Cuts, cores.Complete = goal.NameLists(j, g.Cuts()), g.Complete()
		goal.ListClasses(j, cores, g)
	}
	answered := cores.Complete || q.Mode == report.ApproxMode && g.Approximated()
	if !answered && cores.CutShort == "" {
		cores.CutShort = g.WhyIncomplete(ctx)
	}
	g.Property.Cores, g.Property.Coverage = cores, goal.Coverage(j, g, metrics)
}

// listMIVCs lists no more than the limit, although one answer may prove several minimal at once.
func listMIVCs(j *command.Job, cores *report.Cores, g *goal.Goal, limit int) {
	mivcs, all := g.MIVCs()
	cores.Complete = all
	if limit > 0 && len(g.Found) == limit && (len(mivcs) > limit || !all) {
		mivcs, cores.Complete, cores.CutShort = g.Found, false, "--max-cores was reached"
	} else {
		goal.ListChoices(j, cores, g)
	}
	if g.Complete() && !all && cores.CutShort == "" {
		cores.CutShort = fmt.Sprint("there are more than ", ivc.MostListed, " MIVCs, too many to list")
	}
	cores.MIVCs = goal.NameLists(j, mivcs)
	goal.ListClasses(j, cores, g)
}
