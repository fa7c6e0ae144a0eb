package engine

import (
	"slices"
	"sync"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

// Deep counterexamples of different subsets are much alike: a long way to some state, in
// which nothing removed has a part, and then a fault. A run of the whole system is one of
// every subset, so such ways are kept, and a short unrolling goes on from their ends.

const (
	// minWay is the length from which a way is worth keeping.
	minWay = 4
	// resumedSteps is how far an unrolling goes on from one.
	resumedSteps = 4
	maxWays      = 16
)

// ways holds runs of a whole system. Any goroutine may use it.
type ways struct {
	system *ts.System
	whole  func() *machine.Machine

	work.Shelf[*ts.Trace]
}

func newWays(system *ts.System) *ways {
	whole := func() *machine.Machine { return machine.New(system, system.AllElements(), ts.Set{}, nil) }
	return &ways{system: system, whole: sync.OnceValue(whole), Shelf: work.Shelf[*ts.Trace]{Room: maxWays}}
}

// learn runs the whole system on the inputs of a counterexample, up to shortly before its end.
func (w *ways) learn(counterexample *ts.Trace, goal *ts.Term, poll func() error) {
	steps := len(counterexample.Steps) - resumedSteps/2
	if steps < minWay || !fitsMemory(maxWays*steps, w.system) {
		return
	}
	run := edited(counterexample, nil)
	run.Steps = run.Steps[:steps]
	if w.whole().CompleteFor([]*ts.Term{goal}, run, poll) != nil || !run.Unread.Empty() {
		return
	}
	if satisfied, err := w.system.Satisfied(run); err == nil && satisfied.Equal(w.system.AllElements()) {
		w.Promote(run)
	}
}

// resume looks for a counterexample to the only goal that starts with a known way.
func (r *run) resume(t *task) error {
	path, runs := r.machine.FromAnywhere(ts.NewBuilder(), r.backend(t.poll)), r.ways.Recent()
	defer path.Close()
	ends := make([]*ts.Term, len(runs))
	for i, run := range runs {
		var known []*ts.Term
		for _, latch := range r.machine.Latches {
			value := path.B.Const(latch.Sort, run.Steps[len(run.Steps)-1][latch.Index])
			known = append(known, path.B.Eq(path.At(0, latch), value))
		}
		ends[i] = path.B.And(known...)
	}
	for k := range resumedSteps {
		path.Assert(path.Constraint(k))
		found, err := path.CheckAny(ends, path.B.Not(path.Goal(k, 0)))
		if err != nil {
			return onlyFatal(err)
		}
		if found {
			way := runs[slices.IndexFunc(ends, path.Model().Holds)]
			r.ways.Promote(way)
			trace := edited(way, nil)
			trace.Functions = slices.Clone(trace.Functions)
			for step := range k + 1 {
				path.Record(step, trace)
			}
			return onlyFatal(r.tryTrace([]int{0}, trace, nameResumed))
		}
	}
	return nil
}
