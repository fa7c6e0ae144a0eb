package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/solver/smt"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

// query asks whether goals hold of the kept elements.
type query struct {
	system *ts.System
	kept   ts.Set
	goals  []*ts.Term
	hints  []*ts.Term // lemmas that held of other elements
}

// run is one attempt of the portfolio on a query.
type run struct {
	query
	Options
	*board
	machine     *machine.Machine
	scheduler   *scheduler
	certifier   *certifier
	interrupted func() error // tells of the end of the caller's time or memory
}

func decide(ctx context.Context, q query, options Options) ([]Result, error) {
	r := &run{query: q, Options: options.withDefaults(), interrupted: ctx.Err}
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
func isFatal(err error) bool {
	return errors.Is(err, work.ErrInternal) || errors.Is(err, smt.ErrProcess)
}

func (r *run) reason(ctx context.Context, failures []error) string {
	switch {
	case ctx.Err() != nil:
		return work.Interruption(ctx)
	case len(failures) > 0:
		return failures[0].Error()
	}
	return "the selected engines cannot decide it"
}

func (o Options) backend(poll func() error) machine.Backend {
	return func(b *ts.Builder) smt.Solver { return o.Solver(b, poll) }
}

func (r *run) checkDepth(steps int) error {
	if r.MaxDepth > 0 && steps > r.MaxDepth {
		return fmt.Errorf("no answer within the depth limit of %d", r.MaxDepth)
	}
	return nil
}

// refute settles goals that a recorded trace is said to break at its last step.
func (r *run) refute(goals []int, trace *ts.Trace, engine string) error {
	var broken []*ts.Term
	for _, goal := range goals {
		broken = append(broken, r.goals[goal])
	}
	if err := r.machine.CompleteFor(broken, trace, r.interrupted); err != nil {
		return err
	}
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
			return errors.Join(fmt.Errorf("%w: a trace found by %s is no counterexample", work.ErrInternal, engine),
				err)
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
