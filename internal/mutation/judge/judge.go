// Package judge decides mutants, for the MUTANT-Cov of Ghassabani et al.,
// "Proof-Based Coverage Metrics for Formal Verification".
//
// A mutant is killed if a property fails on it. Otherwise it is equivalent if it
// accepts the same inputs as the model and gives the same outputs, and survives
// if not. Each of those answers is proved: a trace is replayed by the
// interpreter, and a proof is checked by package engine.
//
//	judge.go    shares the time among the mutants
//	trial.go    decides one, by the cheapest evidence first
//	memory.go   the cores, proofs and stimuli that mutants share
//	witness.go  replays traces
package judge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/mutation/variant"
	"github.com/lustrace/lustrace/internal/work"
)

// Status is the fate of a mutant.
type Status uint8

// The statuses.
const (
	Unknown Status = iota
	Killed
	Survived
	Equivalent
)

func (s Status) String() string { return [...]string{"unknown", "killed", "survived", "equivalent"}[s] }

// Method is a source of evidence.
type Method uint8

// The methods, from the cheapest to the dearest.
const (
	ByCore       Method = iota // the change lies outside a core, or is none at all
	BySimulation               // on stored or random inputs
	ByInvariant                // stored lemmas still hold
	ByEngine
)

func (m Method) String() string { return [...]string{"core", "simulation", "invariant", "engine"}[m] }

// Verdict is what is proved of a mutant.
type Verdict struct {
	Status Status
	// KilledBy lists the properties that fail on it, and Undecided those that may,
	// both as increasing indices in the system's.
	KilledBy, Undecided []int
	// Witness shows a kill, or how a survivor differs.
	Witness *Witness
	// Method is the dearest that had a part in the verdict.
	Method Method
	Reason string // why something is undecided
	Spent  time.Duration
}

// Options configures a Judge.
type Options struct {
	// Engines.Jobs mutants are decided at a time, each on one core.
	Engines engine.Options
	// Limit is the time for the last attempt at a mutant, or 0 for DefaultLimit.
	Limit time.Duration
	// Naive gives each mutant to the engines, and shares nothing among them.
	Naive bool
	// KillsOnly leaves a mutant that no property kills Unknown, with nothing Undecided.
	KillsOnly bool
	// Progress, if set, is told how many mutants are done, from any goroutine.
	Progress func(done int)
}

// DefaultLimit keeps a mutant that no engine can decide from holding up a run for ever.
const DefaultLimit = 10 * time.Second

// The first round allows each mutant a few times what the model's own proof took, and at least shortestAttempt.
const shortestAttempt = 50 * time.Millisecond

// Goal is a valid property of the model.
type Goal struct {
	Property int
	Proof    *engine.Proof
	Elapsed  time.Duration // that the proof took
}

// Judge decides mutants of one model against some of its valid properties.
type Judge struct {
	base    *variant.Base
	options Options
	oneCore engine.Options
	first   time.Duration // the time for an attempt in the first round
	memory  *memory
	done    atomic.Int64
}

// New returns a Judge.
func New(base *variant.Base, goals []Goal, options Options) *Judge {
	j := &Judge{base: base, options: options, oneCore: options.Engines, first: shortestAttempt}
	j.options.Limit, j.oneCore.Jobs = cmp.Or(options.Limit, DefaultLimit), 1
	for _, goal := range goals {
		j.first = max(j.first, work.Growth*goal.Elapsed)
	}
	j.memory = newMemory(j, goals)
	return j
}

// Decide returns a verdict for each mutant. When ctx ends, the rest are unknown.
// An error is one of the engines', or work.ErrInternal for a trace that does not replay.
func (j *Judge) Decide(ctx context.Context, mutants []*mutation.Mutant) ([]Verdict, error) {
	verdicts := make([]Verdict, len(mutants))
	pending := make([]*trial, len(mutants))
	for i, mutant := range mutants {
		verdicts[i].Undecided = j.memory.properties()
		pending[i] = &trial{Judge: j, Verdict: &verdicts[i], mutant: mutant}
	}
	spreadOverElements(pending)
	for limit := range work.Rounds(j.first, j.options.Limit) {
		if err := j.round(ctx, pending, limit); err != nil {
			return nil, err
		}
		pending = slices.DeleteFunc(pending, func(t *trial) bool { return t.done })
	}
	for _, t := range pending {
		t.Reason = "the time for one mutant ran out"
		if ctx.Err() != nil {
			t.Reason = work.Interruption(ctx)
		}
	}
	return verdicts, nil
}

// spreadOverElements puts one mutant of each element before a second of any, so that a time limit treats all alike.
func spreadOverElements(trials []*trial) {
	counts, ranks := map[int]int{}, map[*trial]int{}
	for _, t := range trials {
		element := t.mutant.Changes[0].Element
		ranks[t] = counts[element]
		counts[element]++
	}
	slices.SortStableFunc(trials, func(a, b *trial) int { return ranks[a] - ranks[b] })
}

func (j *Judge) round(ctx context.Context, trials []*trial, limit time.Duration) error {
	err := work.Each(ctx, j.options.Engines.Jobs, len(trials), func(_, i int) error {
		if err := trials[i].attempt(ctx, limit); err != nil {
			return fmt.Errorf("mutant %s: %w", trials[i].mutant.ID, err)
		}
		if trials[i].done && j.options.Progress != nil {
			j.options.Progress(int(j.done.Add(1)))
		}
		return nil
	})
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}
