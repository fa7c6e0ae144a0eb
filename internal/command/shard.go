package command

import (
	"github.com/lustrace/lustrace/internal/report"
)

// Dealt returns the items that fall to a part, or all of them if the run is not split by their unit.
func Dealt[T any](part report.Part, unit report.Unit, items []T) []T {
	if part.By != unit {
		return items
	}
	own := []T{}
	for i, item := range items {
		if part.Owns(i) {
			own = append(own, item)
		}
	}
	return own
}

// narrow keeps the properties that fall to this shard, and reports whether that leaves it idle.
func (j *Job) narrow() (idle bool) {
	part := j.Options.Part
	if part.By != report.ByProperty || len(j.Result.Properties) == 0 {
		return false
	}
	own, invariants := Dealt(part, report.ByProperty, j.Asked()), part.Size(len(j.Chosen))
	j.Chosen, j.reach = own[:invariants:invariants], own[invariants:]
	j.Result.Properties = Dealt(part, report.ByProperty, j.Result.Properties)
	return len(own) == 0
}
