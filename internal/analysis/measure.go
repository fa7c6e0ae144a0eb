package analysis

import (
	"slices"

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

// measure scores a metric that is known to cover all of lower, and nothing outside upper.
func (j *job) measure(lower, upper ts.Set) *report.Measure {
	all := len(j.system.Elements)
	m := &report.Measure{
		Covered:  j.names(lower),
		Complete: lower.Equal(upper),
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
