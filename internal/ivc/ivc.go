// Package ivc finds the elements that proofs need: inductive validity cores,
// the minimal ones (MIVCs), the elements in all of those (MUST), and the
// minimal cut sets, whose joint removal breaks a property.
//
// Everything rests on two kinds of evidence, both checked by package engine: a
// core shows that its supersets are valid, and a counterexample shows that the
// subsets of what it satisfies are not. The algorithms only choose which subset
// to ask about next. Their answers are read off the evidence (evidence.go), so
// an answer is sound whenever it is cut short, and a complete one is the same
// whichever engine won and however many cores ran.
package ivc

import (
	"context"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/ts"
)

// Analysis gathers evidence about one valid goal. Its methods serve one
// goroutine at a time. They return an error only as engine.Verify does: when a
// context ends they return early, and the accessors tell what is proved.
type Analysis struct {
	evidence
	prover *engine.Prover
	parts  []*Analysis // of a conjunction
	jobs   int
	shrunk bool
	// minimal is the MIVC that Minimal chose.
	minimal *engine.Core
	// nondet is what Nondet has shown so far.
	nondet Bounds
	// reason says why the last undecided question was.
	reason string
}

// New starts the analysis of the conjunction of properties, given their proofs.
func New(system *ts.System, properties []int, proofs []*engine.Proof, options engine.Options) *Analysis {
	a := &Analysis{prover: engine.NewProver(system, properties, options), jobs: max(options.Jobs, 1)}
	a.all, a.slice = system.AllElements(), system.Slice(properties)
	a.nondet.Upper = a.slice
	a.addCore(engine.Core{Elements: a.slice, Observers: a.all.Minus(a.slice), Proof: a.prover.Join(proofs)})
	return a
}

// Approximate is the coverage paper's IVC_UC: it takes a core from the proof at
// hand, without running the engines again.
func (a *Analysis) Approximate(ctx context.Context) error {
	if a.shrunk {
		return nil
	}
	got := a.unite(a.all)(ctx)
	if got.Verdict != engine.Valid && got.err == nil {
		got.core, got.err = a.prover.Shrink(ctx, a.cores[0].Core, a.cutSets())
	}
	if got.err == nil {
		a.addCore(got.core)
		a.shrunk = ctx.Err() == nil
	}
	return got.err
}

// Must decides, for each element of every core so far, whether the goal fails
// without it. An element outside any one core needs no question.
func (a *Analysis) Must(ctx context.Context) error {
	if err := a.Approximate(ctx); err != nil {
		return err
	}
	return a.search(ctx, a.nextMust, nil)
}

func (a *Analysis) nextMust(asked questions) (kept ts.Set, found bool) {
	must := a.MustBounds()
	for element := range must.Upper.Minus(must.Lower).All {
		kept = a.all.Without(element)
		if !asked.has(kept) {
			return kept, true
		}
	}
	return ts.Set{}, false
}

// Minimal finds the MIVC that results from trying to delete each element in
// source order, starting from the whole model.
func (a *Analysis) Minimal(ctx context.Context) error {
	if err := a.Must(ctx); err != nil || a.minimal != nil {
		return err
	}
	if err := a.askMustAlone(ctx); err != nil {
		return err
	}
	kept := a.slice
	for element := range a.slice.All {
		without := kept.Without(element)
		if err := a.ask(ctx, without); err != nil {
			return err
		}
		switch a.verdict(without) {
		case engine.Valid:
			kept = without
		case engine.Unknown:
			return nil
		}
	}
	a.minimal = &a.coreWithin(kept).Core
	return nil
}

// askMustAlone settles the usual case at once: if MUST is a core, it is the
// only MIVC.
func (a *Analysis) askMustAlone(ctx context.Context) error {
	if must := a.MustBounds(); must.Exact() {
		return a.ask(ctx, must.Lower)
	}
	return nil
}

// ask settles one subset, unless the evidence already does.
func (a *Analysis) ask(ctx context.Context, kept ts.Set) error {
	if a.verdict(kept) != engine.Unknown {
		return nil
	}
	return a.search(ctx, func(asked questions) (ts.Set, bool) {
		return kept, !asked.has(kept) && a.verdict(kept) == engine.Unknown
	}, nil)
}

// Core returns the MIVC that Minimal chooses, if that is known, and else the
// smallest core so far.
func (a *Analysis) Core() (core engine.Core, minimal bool) {
	if a.minimal != nil {
		return *a.minimal, true
	}
	best := a.cores[0]
	for _, c := range a.cores {
		if c.Elements.Compare(best.Elements) < 0 {
			best = c
		}
	}
	return best.Core, best.Elements.Equal(a.MustBounds().Lower)
}

// Approximated reports whether Approximate has run to its end.
func (a *Analysis) Approximated() bool { return a.shrunk }

// Reason says why an answer is not complete, if a question was left undecided.
func (a *Analysis) Reason() string { return a.reason }
