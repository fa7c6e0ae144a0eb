package analysis

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ivc"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts"
)

// names returns the names of elements, in source order. It is never nil.
func (j *job) names(set ts.Set) []string {
	names := make([]string, 0, set.Len())
	for e := range set.All {
		names = append(names, j.system.Elements[e].Name)
	}
	return names
}

// nameLists names several sets, in an order that does not depend on how they were found.
func (j *job) nameLists(sets []ts.Set) [][]string {
	lists := make([][]string, len(sets))
	for i, set := range slices.SortedFunc(slices.Values(sets), ts.Set.Compare) {
		lists[i] = j.names(set)
	}
	return lists
}

// coverage measures what is proved of a goal.
func (j *job) coverage(g *goal, metrics []report.Metric) report.Coverage {
	coverage := report.Coverage{}
	for _, metric := range metrics {
		coverage[metric] = j.measure(g.bounds(metric))
	}
	if measure := coverage[report.IVCMetric]; measure != nil && g.Complete() {
		mivcs, all := g.mivcs(), len(j.system.Elements) // smallest first
		measure.OverMIVCs = &report.Spread{Lowest: ratio(mivcs[0].Len(), all), Highest: ratio(mivcs[len(mivcs)-1].Len(), all)}
	}
	return coverage
}

func (g *goal) bounds(metric report.Metric) ivc.Bounds {
	switch metric {
	case report.NondetMetric:
		return g.nondet
	case report.MustMetric:
		return g.MustBounds()
	case report.IVCMetric:
		core, isMinimal := g.Core()
		if isMinimal {
			return ivc.Bounds{Lower: core.Elements, Upper: core.Elements}
		}
		return ivc.Bounds{Lower: g.MustBounds().Lower, Upper: core.Elements}
	case report.MayMetric, report.ModelMetric:
		return g.MayBounds()
	}
	return ivc.Bounds{Lower: g.Slice(), Upper: g.Slice()}
}

func (j *job) measure(covered ivc.Bounds) *report.Measure {
	lower, upper, all := covered.Lower, covered.Upper, len(j.system.Elements)
	m := &report.Measure{
		Covered:  j.names(lower),
		Complete: covered.Exact(),
		Share:    report.Share{Score: ratio(lower.Len(), all), MaxScore: ratio(upper.Len(), all)},
	}
	if !m.Complete {
		m.Undecided = j.names(upper.Minus(lower))
	}
	if size := j.design.Len(); size > 0 {
		m.Design = &report.Share{Score: ratio(lower.Intersect(j.design).Len(), size), MaxScore: ratio(upper.Intersect(j.design).Len(), size)}
	}
	return m
}

// ratio is 0 for a model without elements, so that such a model passes no gate.
func ratio(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }
