package ivc

// A conjunction needs no engine where its properties have been analysed: a cut
// of one is a cut of all, and a core of each makes a core of all.

import (
	"context"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/ts"
)

// Adopt lets the analysis of a conjunction use those of all its properties, which
// must be idle whenever it works. Call it again when they have learnt more.
func (a *Analysis) Adopt(parts []*Analysis) {
	a.parts = parts
	for _, part := range parts {
		for _, cut := range part.cuts {
			a.addCut(cut)
		}
	}
}

// unite returns a job that checks the union of one core of each part, all within
// kept. It answers unknown if there is none, or if a part's proof leans on
// elements that the union lacks.
func (a *Analysis) unite(kept ts.Set) job {
	union := engine.Core{Observers: a.all.Minus(a.slice)}
	var proofs []*engine.Proof
	for _, part := range a.parts {
		var best *core
		for _, c := range part.cores {
			if c.Elements.SubsetOf(kept) &&
				(best == nil || c.Elements.Minus(union.Elements).Len() < best.Elements.Minus(union.Elements).Len()) {
				best = c
			}
		}
		if best == nil {
			proofs = nil
			break
		}
		union.Elements, proofs = union.Elements.Union(best.Elements), append(proofs, best.Proof)
	}
	return func(ctx context.Context) (got answer) {
		if len(proofs) > 0 {
			union.Proof, got.err = a.prover.Reuse(ctx, union.Kept(), a.prover.Join(proofs))
		}
		if union.Proof != nil {
			got.Verdict, got.core = engine.Valid, union
		}
		return got
	}
}
