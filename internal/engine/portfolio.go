package engine

// Which engines run, and how they share the cores. Most goals fall within
// milliseconds to PDR or to a shallow unrolling, so PDR is favoured at first,
// and the engines that are dear to set up start late.

import (
	"errors"
	"time"

	"github.com/lustrace/lustrace/internal/engine/invgen"
	"github.com/lustrace/lustrace/internal/engine/pdr"
	"github.com/lustrace/lustrace/internal/ts"
)

const (
	// invariantsDelay is for each term of the machine.
	invariantsDelay = 5 * time.Microsecond
	// pdrFavour is for how long PDR's time counts only by a part.
	pdrFavour = 100 * time.Millisecond
	// maxPDRs bounds how many goals have a PDR of their own at one time.
	maxPDRs = 8
)

func (r *run) addEngines() {
	if r.Engines&BMC != 0 {
		r.scheduler.add(&task{body: r.bmc})
	}
	if r.Engines&PDR != 0 {
		goals := make(chan int, len(r.goals))
		for goal := range r.goals {
			goals <- goal
		}
		close(goals)
		for range min(len(r.goals), maxPDRs) {
			r.scheduler.add(&task{body: func(t *task) error { return r.pdrWorker(t, goals) }, favour: pdrFavour})
		}
	}
	if r.Engines&KInduction != 0 {
		r.scheduler.add(&task{body: r.kInduction})
	}
	if r.Engines&Invariants != 0 {
		hints := r.machine.Adopt(r.hints)
		body := func(t *task) error { return r.generateInvariants(t, hints) }
		r.scheduler.add(&task{body: body, spent: time.Duration(r.machine.Size()) * invariantsDelay})
	}
}

func (r *run) generateInvariants(t *task, hints []*ts.Term) error {
	transition := r.machine.Transition(r.backend(t.poll))
	defer transition.Close()
	return invgen.Generate(transition, r.machine.Step.Goals, hints, func(lemmas []*ts.Term) error {
		r.publish(lemmas)
		return t.await(nil)
	})
}

// pdrWorker gives each goal a PDR of its own, so that a hard one stalls no other.
func (r *run) pdrWorker(t *task, goals <-chan int) error {
	var failure error
	for goal := range goals {
		t.obsolete = func() bool { return !r.isOpen(goal) }
		if t.poll() != nil {
			continue
		}
		if err := r.pdr(t, goal); isFatal(err) {
			return err
		} else if err != nil && !errors.Is(err, errStopped) {
			failure = err
		}
	}
	return failure
}

func (r *run) pdr(t *task, goal int) error {
	transition := r.machine.Transition(r.backend(t.poll))
	defer transition.Close()
	var seen knowledge
	outcome, err := pdr.Prove(transition, goal, func(frames int) error {
		t.rivals = min(len(r.openGoals()), maxPDRs) - 1
		for _, known := range r.news(&seen, r.machine) {
			transition.Assume(known)
		}
		return r.checkDepth(frames)
	})
	switch {
	case err != nil:
		return err
	case outcome.Trace != nil:
		return r.refute([]int{goal}, outcome.Trace, namePDR)
	}
	r.publish(outcome.Lemmas)
	return r.prove([]int{goal}, 0, namePDR)
}
