package goal

import (
	"slices"

	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/ivc"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts"
)

// NameLists names several sets, in an order that does not depend on how they were found.
func NameLists(j *command.Job, sets []ts.Set) [][]string {
	lists := make([][]string, len(sets))
	for i, set := range slices.SortedFunc(slices.Values(sets), ts.Set.Compare) {
		lists[i] = j.System.Names(set)
	}
	return lists
}

// Coverage measures what is proved of a goal.
func Coverage(j *command.Job, g *Goal, metrics []report.Metric) report.Coverage {
	coverage := report.Coverage{}
	for _, metric := range metrics {
		coverage[metric] = Measure(j, g.bounds(metric))
	}
	if measure := coverage[report.IVCMetric]; measure != nil && g.Complete() {
		mivcs, listed := g.MIVCs() // smallest first
		if all := len(j.System.Elements); listed {
			measure.OverMIVCs = &report.Spread{
				Lowest: report.Ratio(mivcs[0].Len(), all), Highest: report.Ratio(mivcs[len(mivcs)-1].Len(), all),
			}
		}
	}
	return coverage
}

func (g *Goal) bounds(metric report.Metric) ivc.Bounds {
	switch metric {
	case report.NondetMetric:
		return g.Freed
	case report.MustMetric:
		return g.MustBounds()
	case report.IVCMetric:
		core, isMinimal := g.Core()
		if isMinimal {
			return ivc.Bounds{Lower: core, Upper: core}
		}
		return ivc.Bounds{Lower: g.MustBounds().Lower, Upper: core}
	case report.MayMetric, report.ModelMetric:
		return g.MayBounds()
	}
	return ivc.Bounds{Lower: g.Slice(), Upper: g.Slice()}
}

// Measure scores a covered set, of which only bounds may be known.
func Measure(j *command.Job, covered ivc.Bounds) *report.Measure {
	lower, upper, all := covered.Lower, covered.Upper, len(j.System.Elements)
	m := &report.Measure{
		Covered:  j.System.Names(lower),
		Complete: covered.Exact(),
		Share:    report.Share{Score: report.Ratio(lower.Len(), all), MaxScore: report.Ratio(upper.Len(), all)},
	}
	if !m.Complete {
		m.Undecided = j.System.Names(upper.Minus(lower))
	}
	if size := j.Design.Len(); size > 0 {
		m.Design = &report.Share{
			Score:    report.Ratio(lower.Intersect(j.Design).Len(), size),
			MaxScore: report.Ratio(upper.Intersect(j.Design).Len(), size),
		}
	}
	return m
}

// ListClasses writes the class of each element that is not proved irrelevant.
func ListClasses(j *command.Job, cores *report.Cores, g *Goal) {
	classes := g.Classes()
	cores.Must = j.System.Names(classes.Must)
	cores.May = j.System.Names(classes.May)
	cores.Undecided = j.System.Names(classes.Undecided)
}

// ListChoices writes the MIVCs as a product, if all are known and there are several.
func ListChoices(j *command.Job, cores *report.Cores, g *Goal) {
	for _, group := range g.Choices() {
		cores.Choices = append(cores.Choices, NameLists(j, group))
	}
}
