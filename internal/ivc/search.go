package ivc

import (
	"context"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/ts"
)

// maxHints bounds how many earlier proofs lend their lemmas to a question.
const maxHints = 4

// search adds the answers to next's questions to the evidence. If set, learnt is
// called after each, and stops the search by returning false.
func (a *Analysis) search(ctx context.Context, next func(questions) (ts.Set, bool), learnt func(answer) bool) error {
	return a.pool(ctx, strategy{
		next:    next,
		prepare: a.prepare,
		settled: func(kept ts.Set) bool { return a.verdict(kept) != engine.Unknown },
		record: func(_ ts.Set, got answer) (goOn bool) {
			switch got.Verdict {
			case engine.Valid:
				a.addCore(got.core)
			case engine.Invalid:
				a.addCut(Cut{a.all.Minus(got.Satisfied), got.Trace})
			}
			return learnt == nil || learnt(got)
		},
	})
}

// prepare returns the job that decides a subset and, if it is valid, takes a
// core. The job runs on another goroutine, so it must not read the evidence.
func (a *Analysis) prepare(kept ts.Set) job {
	hints, observers := a.recentProofs(), a.all.Minus(a.slice)
	cuts, fromParts := a.cutSets(), a.unite(kept)
	return func(ctx context.Context) answer {
		got := fromParts(ctx)
		if got.Verdict == engine.Valid || got.err != nil {
			return got
		}
		got.Result, got.err = a.prover.Decide(ctx, kept.Union(observers), 1, hints)
		if got.Verdict == engine.Valid {
			got.core, got.err = a.prover.Shrink(ctx,
				engine.Core{Elements: kept.Minus(observers), Observers: observers, Proof: got.Proof}, cuts)
		}
		return got
	}
}

func (a *Analysis) recentProofs() []*engine.Proof {
	var proofs []*engine.Proof
	for _, c := range a.cores[max(0, len(a.cores)-maxHints):] {
		proofs = append(proofs, c.Proof)
	}
	return proofs
}
