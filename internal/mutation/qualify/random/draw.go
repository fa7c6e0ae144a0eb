package random

import (
	"math/rand/v2"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// landmarks are the numbers that a model compares with. Values near them are the ones that switch it.
type landmarks struct {
	all   []num.Rat
	byVar map[int32][]num.Rat
}

func findLandmarks(system *ts.System) landmarks {
	found := landmarks{all: []num.Rat{{}}, byVar: map[int32][]num.Rat{}}
	var walker ts.Walker
	note := func(t *ts.Term) {
		if !t.IsComparison() {
			return
		}
		found.all = append(found.all, t.Value)
		if form := t.Args[0]; form.IsVariable() {
			found.byVar[form.Index] = append(found.byVar[form.Index], t.Value)
		}
	}
	for _, d := range system.Definitions {
		walker.Walk(d.Value, note)
	}
	for _, a := range system.Assertions {
		walker.Walk(a.Holds, note)
	}
	return found
}

// habit is how one input behaves throughout one test. With a fair coin at every step, a
// reset would come too often for any timer to run out.
type habit struct {
	hold  float64 // the chance that the input keeps its value
	truth float64 // the chance that a Boolean is drawn true
}

// newHabits returns one for each variable.
func newHabits(random *rand.Rand, vars int) []habit {
	habits := make([]habit, vars)
	rare, steady := pick(random, 0.2, 0.5, 0.8), pick(random, 0, 0.5, 0.8) // the shares that are seldom true, and that seldom change
	for v := range habits {
		h := &habits[v]
		if h.truth = pick(random, 0.5, 0.5, 0.9, 0.99); random.Float64() < rare {
			h.truth = pick(random, 0.01, 0.1)
		}
		if h.hold = pick(random, 0, 0.5); random.Float64() < steady {
			h.hold = pick(random, 0.9, 0.99)
		}
	}
	return habits
}

func pick[T any](random *rand.Rand, options ...T) T { return options[random.IntN(len(options))] }

// draw returns a value of a variable's sort, perhaps outside its range.
func (w *walk) draw(leaf *ts.Term) num.Rat {
	const few = 16
	random := w.random
	if leaf.Sort == ts.Bool {
		return num.Bool(random.Float64() < w.habits[leaf.Index].truth)
	}
	if width, finite := leaf.Range.Width(); finite && (width < few || random.IntN(2) == 0) {
		return leaf.Range.Low.Add(num.Int(int64(random.Uint64N(uint64(width) + 1))))
	}
	near := w.landmarks.byVar[leaf.Index]
	if len(near) == 0 || random.IntN(4) == 0 {
		near = w.landmarks.all
	}
	spread := pick[int64](random, 0, 1, 1, 10, 100)
	landmark, offset := pick(random, near...), num.Int(random.Int64N(2*spread+1)-spread)
	if leaf.Sort == ts.Int {
		return landmark.Floor().Add(offset)
	}
	return landmark.Add(offset.Quo(num.Int(pick[int64](random, 1, 4))))
}
