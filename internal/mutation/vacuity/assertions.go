package vacuity

// A dead end is a reachable state in which no input satisfies the assertions.
// That alternates quantifiers, so it is decided by refinement: keep some moves,
// each a way to choose the next inputs from the state, and ask the engines
// whether one of them always works. A counterexample either cannot be extended,
// and is a dead end, or its extension teaches new moves.

import (
	"context"
	"fmt"
	"slices"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/num"
	"github.com/lustrace/lustrace/internal/ts"
)

// maxRefinements bounds the search, which over numbers need not end.
const maxRefinements = 24

// Room says whether the assertions leave the model room to run.
type Room struct {
	// NoTrace says that there is no first step, and DeadEnd is a trace with no next one.
	NoTrace bool
	DeadEnd *ts.Trace
	// Blocking holds assertions, as elements of the lowered model, that together
	// forbid that step. None is kept that was proved needless.
	Blocking ts.Set
	Reason   string // why it is not known whether there is a dead end
}

// Assertions looks for a contradiction, and then for a dead end.
func (c *Checker) Assertions(ctx context.Context) (Room, error) {
	system := c.base.Lowered.System
	if _, room, err := c.firstStep(ctx, system); room.NoTrace || room.Reason != "" || err != nil {
		return room, err
	}
	mover := newMover(system)
	works := []*ts.Term{mover.works(mover.now)} // keep every input as it is
	if !mover.remembers {                       // the inputs of step 0 would serve at any step
		return Room{}, nil
	}
	for range maxRefinements {
		stuck, err := c.ask(ctx, system, mover.b.Or(works...), c.engines)
		if stuck.Verdict != engine.Invalid {
			return Room{Reason: stuck.Reason}, err
		}
		last := stuck.Trace.At(len(stuck.Trace.Steps) - 1)
		next, room, err := c.firstStep(ctx, after(system, last))
		if room.NoTrace {
			room.NoTrace, room.DeadEnd = false, stuck.Trace
		}
		if next == nil {
			return room, err
		}
		works = append(works, mover.works(mover.repeat(next)), mover.works(mover.shift(last, next)))
	}
	return Room{Reason: fmt.Sprintf("none is found, and %d tries give no proof", maxRefinements)}, nil
}

// firstStep returns the values of a first step, or else what forbids one.
func (c *Checker) firstStep(ctx context.Context, system *ts.System) ([]num.Rat, Room, error) {
	oneStep := c.engines
	oneStep.Engines, oneStep.MaxDepth = engine.BMC, 1
	never := ts.NewBuilder().False
	result, err := c.ask(ctx, system, never, oneStep)
	switch {
	case result.Verdict == engine.Invalid:
		return result.Trace.Steps[0], Room{}, nil
	case err != nil || result.SafeSteps == 0:
		return nil, Room{Reason: result.Reason}, err
	}
	room, fewer := Room{NoTrace: true}, *system
	for _, assertion := range system.Assertions {
		if assertion.Element == ts.Fixed {
			continue
		}
		kept := fewer.Assertions
		fewer.Assertions = slices.DeleteFunc(slices.Clone(kept), func(a ts.Assertion) bool { return a.Element == assertion.Element })
		if result, err = c.ask(ctx, &fewer, never, oneStep); err != nil {
			return nil, Room{}, err
		}
		if result.Verdict == engine.Invalid || result.SafeSteps == 0 {
			fewer.Assertions, room.Blocking = kept, room.Blocking.With(assertion.Element)
		}
	}
	return nil, room, nil
}

// after returns the system whose first step follows a step with some values.
func after(system *ts.System, last []num.Rat) *ts.System {
	b := ts.NewBuilder()
	pinned := ts.NewRewriter(b, func(leaf *ts.Term) *ts.Term {
		switch leaf.Op {
		case ts.OpFirst:
			return b.False
		case ts.OpPre:
			return b.Const(leaf.Sort, last[leaf.Index])
		}
		return b.Leaf(leaf)
	})
	next := &ts.System{Vars: system.Vars, Elements: system.Elements}
	for _, d := range system.Definitions {
		d.Value = pinned.Rewrite(d.Value)
		next.Definitions = append(next.Definitions, d)
	}
	for _, a := range system.Assertions {
		a.Holds = pinned.Rewrite(a.Holds)
		next.Assertions = append(next.Assertions, a)
	}
	return next
}
