package engine

import (
	"errors"
	"fmt"

	"github.com/lustrace/lustrace/internal/engine/leap"
	"github.com/lustrace/lustrace/internal/ts"
)

// accelerate looks for deep counterexamples.
func (r *run) accelerate(t *task) error {
	transition := r.machine.Transition(r.backend(t.poll))
	defer transition.Close()
	return onlyFatal(leap.Search(transition, leapHost{r, t}))
}

type leapHost struct {
	*run
	task *task
}

func (h leapHost) Goals() []int { return h.openGoals() }
func (h leapHost) Poll() error  { return h.task.poll() }

func (h leapHost) Refute(goals []int, trace *ts.Trace) error {
	if err := h.tryTrace(goals, trace, nameAcceleration); !errors.Is(err, errFalseTrace) {
		return err
	}
	return nil
}

func (h leapHost) Fits(goals []int, steps int) bool {
	if h.checkDepth(steps) != nil {
		return false
	}
	if fitsMemory(steps, h.system) {
		return true
	}
	for _, goal := range goals {
		h.dropBase(goal, fmt.Errorf("it seems to fail at step %d, which is too far to replay", steps-1))
	}
	return false
}
