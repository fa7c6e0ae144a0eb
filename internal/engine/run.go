package engine

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/lustrace/lustrace/internal/engine/invgen"
	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/engine/pdr"
	"github.com/lustrace/lustrace/internal/smt"
	"github.com/lustrace/lustrace/internal/ts"
)

// query asks whether goals hold of the kept elements.
type query struct {
	system *ts.System
	kept   ts.Set
	goals  []*ts.Term
	hints  []*ts.Term // lemmas that held of other elements
}

// Head starts let the cheap engines settle an easy goal before the others have
// set up, in time for each term of the machine.
var (
	invariantsDelay = time.Duration(smt.Tune("INVDELAY", 1000)) * time.Nanosecond
	pdrDelay        = time.Duration(smt.Tune("PDRDELAY", 2000)) * time.Nanosecond
)

// maxPDRs bounds how many goals have a PDR of their own at one time.
const maxPDRs = 8

// run is one attempt of the portfolio on a query.
type run struct {
	query
	Options
	*board
	machine   *machine.Machine
	scheduler *scheduler
	certifier *certifier
}

func decide(ctx context.Context, q query, options Options) ([]Result, error) {
	r := &run{query: q, Options: options.withDefaults()}
	r.scheduler = newScheduler(ctx, r.Jobs)
	r.board = newBoard(len(q.goals), r.scheduler.stop)
	r.machine = machine.Reduced(q.system, q.kept, q.goals)
	r.certifier = newCertifier(q.system, q.kept, r.backend(ctx.Err))
	defer r.certifier.close()
	r.addEngines()
	failures := r.scheduler.run()
	for _, err := range failures {
		if isFatal(err) {
			return nil, err
		}
	}
	return r.finish(r.reason(ctx, failures)), nil
}

// isFatal tells errors that end the whole run from an engine's giving up.
func isFatal(err error) bool { return errors.Is(err, ErrInternal) || errors.Is(err, smt.ErrProcess) }

func (r *run) reason(ctx context.Context, failures []error) string {
	switch {
	case ctx.Err() != nil:
		return Interruption(ctx)
	case len(failures) > 0:
		return failures[0].Error()
	}
	return "the selected engines cannot decide it"
}

// Interruption says why work under a context that has ended was cut short.
func Interruption(ctx context.Context) string {
	switch cause := context.Cause(ctx); {
	case errors.Is(cause, context.DeadlineExceeded):
		return "timeout"
	case errors.Is(cause, context.Canceled):
		return "interrupted"
	default:
		return cause.Error()
	}
}

func (o Options) backend(poll func() error) machine.Backend {
	return func(b *ts.Builder) smt.Solver { return o.Solver(b, poll) }
}

func (r *run) addEngines() {
	size := time.Duration(r.machine.Size())
	if r.Engines&BMC != 0 {
		r.scheduler.add(&task{body: r.bmc, cost: 1})
	}
	if r.Engines&KInduction != 0 {
		r.scheduler.add(&task{body: r.kInduction, cost: 1})
	}
	if r.Engines&Invariants != 0 {
		var hints []*ts.Term
		for _, hint := range r.hints {
			if adopted, fits := r.machine.Adopt(hint); fits {
				hints = append(hints, adopted)
			}
		}
		body := func(t *task) error { return r.generateInvariants(t, hints) }
		r.scheduler.add(&task{body: body, spent: size * invariantsDelay, cost: 1})
	}
	if r.Engines&PDR != 0 {
		goals := make(chan int, len(r.goals))
		for goal := range r.goals {
			goals <- goal
		}
		close(goals)
		workers := min(len(r.goals), maxPDRs)
		for range workers {
			body := func(t *task) error { return r.pdrWorker(t, goals) }
			r.scheduler.add(&task{body: body, spent: size * pdrDelay, cost: float64(workers) / 2})
		}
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
		t.cost = float64(min(len(r.openGoals()), maxPDRs)) / 2
		if err := r.pdr(t, goal); isFatal(err) {
			return err
		} else if !errors.Is(err, errStopped) {
			failure = errors.Join(failure, err)
		}
	}
	return failure
}

func (r *run) pdr(t *task, goal int) error {
	transition := r.machine.Transition(r.backend(t.poll))
	defer transition.Close()
	var seen knowledge
	outcome, err := pdr.Prove(transition, goal, func(frames int) error {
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

func (r *run) checkDepth(steps int) error {
	if r.MaxDepth > 0 && steps > r.MaxDepth {
		return fmt.Errorf("no answer within the depth limit of %d", r.MaxDepth)
	}
	return nil
}

// refute settles goals that a recorded trace is said to break at its last step.
func (r *run) refute(goals []int, trace *ts.Trace, engine string) error {
	r.machine.Complete(trace, ts.Set{})
	satisfied, err := r.system.Satisfied(trace)
	allowed := err == nil && r.kept.SubsetOf(satisfied)
	cursor := trace.Cursor()
	cursor.Seek(len(trace.Steps) - 1)
	for _, goal := range goals {
		switch {
		case allowed && !cursor.Holds(r.goals[goal]):
			r.settle(goal, Result{Verdict: Invalid, Engine: engine, Trace: trace, Satisfied: satisfied})
		case r.system.NonLinear():
			r.settle(goal, Result{Reason: "non-linear arithmetic is beyond the embedded solver; try --solver z3"})
		default:
			return errors.Join(fmt.Errorf("%w: a trace found by %s is no counterexample", ErrInternal, engine), err)
		}
	}
	return nil
}

// prove settles goals that are said to be inductive at a depth, together with
// what is on the board.
func (r *run) prove(goals []int, depth int, engine string) error {
	r.certifier.Lock()
	defer r.certifier.Unlock()
	var facts []*ts.Term
	for _, goal := range goals {
		facts = append(facts, r.goals[goal])
	}
	lemmas := append(r.publishedLemmas(), r.machine.Lemmas...)
	for _, goal := range goals {
		if !r.isOpen(goal) {
			continue
		}
		proof, err := r.certifier.certify(r.goals[goal], Proof{Depth: depth, Facts: facts, Lemmas: lemmas})
		if err != nil {
			return err
		}
		r.settle(goal, Result{Verdict: Valid, Engine: engine, Proof: proof})
	}
	return nil
}
