package ivc

import (
	"context"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/ts"
)

// Nondet bounds nondeterministic mutation coverage by its own definition: each
// element of the slice is freed in turn, and the goal is proved or refuted
// again. It uses no core and no stored trace, so it is an independent check of
// MUST. Cut short, it goes on from there at the next call.
func (a *Analysis) Nondet(ctx context.Context) (Bounds, error) {
	pending := a.nondet.Upper.Minus(a.nondet.Lower).List()
	proofs := a.recentProofs()
	err := a.pool(ctx, strategy{
		next: func(questions) (kept ts.Set, found bool) {
			found = len(pending) > 0
			if found {
				kept, pending = a.all.Without(pending[0]), pending[1:]
			}
			return kept, found
		},
		prepare: func(kept ts.Set) job {
			return func(ctx context.Context) (got answer) {
				got.Proof, got.err = a.prover.Reuse(ctx, kept, proofs[0])
				if got.Proof != nil {
					got.Verdict = engine.Valid
				} else if got.err == nil {
					got.Result, got.err = a.prover.Decide(ctx, kept, 1, proofs)
				}
				return got
			}
		},
		record: func(kept ts.Set, got answer) (goOn bool) {
			if got.Verdict == engine.Valid {
				a.nondet.Upper = a.nondet.Upper.Intersect(kept)
			} else {
				a.nondet.Lower = a.nondet.Lower.Union(a.all.Minus(kept))
			}
			return true
		},
	})
	return a.nondet, err
}
