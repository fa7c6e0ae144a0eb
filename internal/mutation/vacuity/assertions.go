package vacuity

import (
	"context"
	"math"
	"slices"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// thorough leaves it to the time limit to end most searches for a dead end.
var thorough = engine.Effort{Terms: math.MaxInt, Cases: 2000}

// Room says whether the assertions leave the model room to run.
type Room struct {
	NoTrace bool // there is no first step
	DeadEnd *engine.DeadEnd
	// Blocking holds assertions, as elements of the lowered model, that together
	// forbid that step. None is kept that was proved needless.
	Blocking ts.Set
	Reason   string // why it is not known whether there is a dead end
}

// Assertions looks for a contradiction, and then for a dead end.
func (c *Checker) Assertions(ctx context.Context) (Room, error) {
	system := c.base.Lowered.System
	room, err := c.firstStep(ctx, system)
	if room.NoTrace || room.Reason != "" || err != nil {
		return room, err
	}
	search, cancel := context.WithTimeout(ctx, c.limit)
	defer cancel()
	promises := c.base.Lowered.Promises()
	found, unknown, err := engine.FindDeadEnd(search, system, promises, thorough, c.engines)
	if found == nil {
		return Room{Reason: unknown}, err
	}
	room.DeadEnd = found
	for _, p := range found.Promises {
		for _, i := range promises[p].Assertions {
			if element := system.Assertions[i].Element; element != ts.Fixed {
				room.Blocking = room.Blocking.With(element)
			}
		}
	}
	if found.Promises == nil && !found.Loop {
		var next Room
		next, err = c.firstStep(ctx, after(system, found.Trace.At(len(found.Trace.Steps)-1)))
		room.Blocking = next.Blocking
	}
	return room, err
}

// firstStep says what forbids a first step, if anything does.
func (c *Checker) firstStep(ctx context.Context, system *ts.System) (Room, error) {
	oneStep := c.engines
	oneStep.Engines, oneStep.MaxDepth = engine.BMC, 1
	never := ts.NewBuilder().False
	result, err := c.ask(ctx, system, never, oneStep)
	switch {
	case result.Verdict == engine.Invalid:
		return Room{}, nil
	case err != nil || result.SafeSteps == 0:
		return Room{Reason: result.Reason}, err
	}
	room, fewer := Room{NoTrace: true}, *system
	for _, assertion := range system.Assertions {
		if assertion.Element == ts.Fixed {
			continue
		}
		kept := fewer.Assertions
		fewer.Assertions = slices.DeleteFunc(slices.Clone(kept), func(a ts.Assertion) bool {
			return a.Element == assertion.Element
		})
		result, err = c.ask(ctx, &fewer, never, oneStep)
		if err != nil {
			return Room{}, err
		}
		if result.Verdict == engine.Invalid || result.SafeSteps == 0 {
			fewer.Assertions, room.Blocking = kept, room.Blocking.With(assertion.Element)
		}
	}
	return room, nil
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
