// Package engine decides whether the properties of a transition system hold at every step of every run.
//
// Bounded model checking, k-induction, invariant generation and property-directed
// reachability run side by side, on an embedded solver with exact arithmetic. No
// answer rests on one engine's word: a proof is checked again by fresh solvers, and
// a counterexample is replayed, for a Lustre model by an independent interpreter.
//
// The question is undecidable in general, so give the context a deadline. What is
// open when it ends is [Unknown].
package engine

import (
	"cmp"
	"context"
	"errors"
	"runtime"

	inner "github.com/lustrace/lustrace/internal/engine"
	innerts "github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/ts"
)

// Verdict is the answer for one property.
type Verdict string

// The verdicts.
const (
	Valid   Verdict = "valid"
	Invalid Verdict = "invalid"
	Unknown Verdict = "unknown"
)

// Options configures [Verify]. The zero value decides all properties on all processor cores.
type Options struct {
	Properties []string
	Jobs       int
}

// Result is what is known of one property.
type Result struct {
	Property string
	Verdict  Verdict
	// Reason says why the verdict is Unknown.
	Reason string
	// Counterexample breaks an Invalid property at its last step.
	Counterexample *ts.Trace
	// DeadEnd warns that a Valid property may say less than it seems: a quick look
	// found that what the system assumes can leave a run with no next step.
	DeadEnd bool
}

// Verify returns a result for each property. An error means a bad option or a failed internal check.
func Verify(ctx context.Context, system *ts.System, options Options) ([]Result, error) {
	content := innerts.Handle(*system).Open()
	properties, err := content.Choose(options.Properties)
	if err != nil {
		return nil, err
	}
	engines := inner.Options{Jobs: cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))}
	answers, err := inner.Verify(ctx, content.System, properties, engines)
	if err != nil {
		return nil, err
	}
	lost, err := inner.Glance(ctx, content.System, content.Promises, answers, engines)
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(answers))
	for i, answer := range answers {
		results[i] = Result{
			Property: content.Properties[properties[i]].Name,
			Verdict:  Verdict(answer.Verdict.String()),
			Reason:   answer.Reason,
			DeadEnd:  answer.Verdict == inner.Valid && lost != nil,
		}
		if answer.Trace == nil {
			continue
		}
		results[i].Counterexample = new(ts.Trace(innerts.NewTraceHandle(content.System, answer.Trace)))
		if content.Confirm != nil {
			err = errors.Join(err, content.Confirm(answer.Trace, properties[i]))
		}
	}
	if err != nil {
		return nil, err
	}
	return results, nil
}
