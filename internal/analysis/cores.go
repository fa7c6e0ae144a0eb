package analysis

import (
	"cmp"
	"context"

	"github.com/lustrace/lustrace/internal/ivc"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts"
)

// CoreQuestion is what to find out about the proof of each valid property.
type CoreQuestion struct {
	Mode     report.Mode
	MaxCores int      // if positive, the most MIVCs to seek for one property
	Why      []string // the elements whose class is to be explained
	// Found, if set, is called with each MIVC as soon as it is proved minimal, one call at a time.
	Found func(property string, number int, mivc []string)
}

// Enumerates reports whether the answer may need every MIVC.
func (q CoreQuestion) Enumerates() bool {
	return q.Mode == report.AllMode || q.Mode == report.CutsMode || len(q.Why) > 0
}

// Cores decides the properties of a model, and says which elements the valid ones need.
func (o *Options) Cores(ctx context.Context, path string, q CoreQuestion) *report.Result {
	q.Mode = cmp.Or(q.Mode, report.MinimalMode)
	return o.run(ctx, "ivc", path, func(ctx context.Context, j *job) error {
		j.result.Options.Mode, j.result.Options.MaxCores = q.Mode, q.MaxCores
		asked, err := j.findElements(q.Why)
		if err != nil {
			return err
		}
		goals, err := j.prove(ctx)
		if err != nil {
			return err
		}
		stages := j.stagesFor(q)
		if len(asked) > 0 {
			stages = append(stages, findMust, classify(asked, q.MaxCores))
		}
		if err := j.pursue(ctx, goals, stages...); err != nil {
			return err
		}
		for _, g := range goals {
			j.answer(ctx, g, q)
		}
		if err := j.certifyCores(goals); err != nil {
			return err
		}
		return j.explain(ctx, goals, asked)
	})
}

func (j *job) stagesFor(q CoreQuestion) []stage {
	switch q.Mode {
	case report.ApproxMode:
		return nil
	case report.MinimalMode:
		return []stage{findMinimal}
	case report.MustMode:
		return []stage{findMust}
	}
	return []stage{enumerate(q.MaxCores, func(g *goal, mivc ts.Set) {
		if q.Found != nil {
			j.announce(func() { q.Found(g.property.Name, len(g.found), j.names(mivc)) })
		}
	})}
}

// answer writes what is proved of a goal into its property.
func (j *job) answer(ctx context.Context, g *goal, q CoreQuestion) {
	cores := &report.Cores{CoreSeconds: seconds(g.spent)}
	metrics := []report.Metric{report.MustMetric, report.IVCMetric, report.MayMetric}
	core, isMinimal := g.Core()
	switch q.Mode {
	case report.ApproxMode, report.MinimalMode:
		cores.IVC, cores.Complete, metrics = j.names(core.Elements), isMinimal, []report.Metric{report.IVCMetric}
	case report.MustMode:
		must := g.MustBounds()
		cores.Must, cores.Complete, metrics = j.names(must.Lower), must.Exact(), []report.Metric{report.MustMetric}
	case report.AllMode:
		cores.IVC = j.names(core.Elements)
		j.listMIVCs(cores, g, q.MaxCores)
	case report.CutsMode:
		var cuts []ts.Set
		for _, cut := range g.Cuts() {
			cuts = append(cuts, cut.Elements)
		}
		cores.Cuts, cores.Complete = j.nameLists(cuts), g.Complete()
		j.listClasses(cores, g)
	}
	if answered := cores.Complete || q.Mode == report.ApproxMode && g.Approximated(); !answered && cores.CutShort == "" {
		cores.CutShort = g.whyIncomplete(ctx)
	}
	g.property.Cores, g.property.Coverage = cores, j.coverage(g, metrics)
}

// listMIVCs lists no more than the limit, although one answer may prove several minimal at once.
func (j *job) listMIVCs(cores *report.Cores, g *goal, limit int) {
	mivcs := g.mivcs()
	cores.Complete = g.Complete()
	if limit > 0 && len(g.found) == limit && (len(mivcs) > limit || !cores.Complete) {
		mivcs, cores.Complete, cores.CutShort = g.found, false, "--max-cores was reached"
	}
	cores.MIVCs = j.nameLists(mivcs)
	j.listClasses(cores, g)
}

func (j *job) listClasses(cores *report.Cores, g *goal) {
	cores.Must, cores.May, cores.Undecided = []string{}, []string{}, []string{}
	for element, class := range g.Classes() {
		switch name := j.system.Elements[element].Name; class {
		case ivc.Must:
			cores.Must = append(cores.Must, name)
		case ivc.May:
			cores.May = append(cores.May, name)
		case ivc.Undecided:
			cores.Undecided = append(cores.Undecided, name)
		}
	}
}
