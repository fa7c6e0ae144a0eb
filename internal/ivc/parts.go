package ivc

import (
	"context"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/ts"
)

// A conjunction needs no engine where its properties have been analysed: a cut
// of one is a cut of all, and a core of each makes a core of all.

// Adopt lets the analysis of a conjunction use those of all its properties, which
// must be idle whenever it works. Call it again when they have learnt more.
func (a *Analysis) Adopt(parts []*Analysis) {
	q := a.inquiry
	q.parts = parts
	complete := true
	for _, part := range parts {
		for element := range part.MustBounds().Lower.All {
			trace := func() *ts.Trace { return part.Without(element) }
			q.addCut(engine.Cut{Elements: ts.SetOf(element), Trace: trace})
		}
		for _, cut := range part.inquiry.groups {
			q.addCut(engine.Cut{Elements: part.whole(cut)})
		}
		complete = complete && part.Complete()
	}
	q.complete = q.complete || complete
}

// unite returns a job that checks the union of one core of each part, all within
// kept. It answers unknown if there is none, or if a part's proof leans on
// elements that the union lacks.
func (q *inquiry) unite(kept ts.Set) job {
	union := engine.Core{Observers: q.observers()}
	var proofs []*engine.Proof
	for _, part := range q.parts {
		best := part.inquiry.cheapestCore(part.own(kept), part.own(union.Elements))
		if best == nil {
			proofs = nil
			break
		}
		union.Elements = union.Elements.Union(part.whole(best.Elements))
		proofs = append(proofs, part.wholeProof(best.Proof))
	}
	return func(ctx context.Context) (got answer) {
		if len(proofs) > 0 {
			union.Proof, got.err = q.prover.Reuse(ctx, union.Kept(), q.prover.Join(proofs))
		}
		if union.Proof != nil {
			got.Verdict, got.core = engine.Valid, union
		}
		return got
	}
}

// cheapestCore returns the core within kept that adds least to some elements, or nil.
func (e *evidence) cheapestCore(kept, taken ts.Set) (best *core) {
	for _, c := range e.cores {
		isBetter := best == nil || c.Elements.Minus(taken).Len() < best.Elements.Minus(taken).Len()
		if isBetter && c.Elements.SubsetOf(kept) {
			best = c
		}
	}
	return best
}
