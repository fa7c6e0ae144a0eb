package judge

import (
	"math/rand/v2"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

const (
	randomRuns  = 12
	randomSteps = 8
)

// randomTraces returns values for the inputs, the same on every run. Numbers
// lie near 0 or near a bound that the model compares with. Each trace has its own
// share of true Booleans, since many models expect few of them at a time.
func randomTraces(system *ts.System) []*ts.Trace {
	bounds := []num.Rat{{}, num.Int(1)}
	var walker ts.Walker
	for _, d := range system.Definitions {
		walker.Walk(d.Value, func(t *ts.Term) {
			if t.IsComparison() {
				bounds = append(bounds, t.Value.Floor())
			}
		})
	}
	random := rand.New(rand.NewPCG(1, 1))
	traces := make([]*ts.Trace, randomRuns)
	for i := range traces {
		oneIn := []int{2, 4, 10}[i%3]
		row := func() []num.Rat {
			values := make([]num.Rat, len(system.Vars))
			for x, v := range system.Vars {
				if values[x] = num.Bool(random.IntN(oneIn) == 0); v.Sort != ts.Bool {
					values[x] = v.Range.Nearest(bounds[random.IntN(len(bounds))].Add(num.Int(random.Int64N(3) - 1)))
				}
			}
			return values
		}
		traces[i] = &ts.Trace{Before: row()}
		for range randomSteps {
			traces[i].Steps = append(traces[i].Steps, row())
		}
	}
	return traces
}
