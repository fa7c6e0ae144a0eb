package analysis

// Removing an element breaks a conjunction just when it breaks one of its
// parts. So its MUST set is the union of theirs, and is never sought by itself.

import (
	"context"

	"github.com/lustrace/lustrace/internal/ivc"
)

// byParts skips a stage for a conjunction whose parts give the answer.
func byParts(work stage) stage {
	return func(ctx context.Context, g *goal) error {
		if g.parts != nil {
			return nil
		}
		return work(ctx, g)
	}
}

// withParts tightens the bounds of a set that is the union of the parts' sets.
func (g *goal) withParts(own ivc.Bounds, of func(*goal) ivc.Bounds) ivc.Bounds {
	if g.parts == nil {
		return own
	}
	var union ivc.Bounds
	for _, part := range g.parts {
		union = union.Union(of(part))
	}
	return ivc.Bounds{Lower: own.Lower.Union(union.Lower), Upper: own.Upper.Intersect(union.Upper)}
}

// MustBounds adds what the parts know to the goal's own evidence, as do the next two.
func (g *goal) MustBounds() ivc.Bounds {
	return g.withParts(g.Analysis.MustBounds(), (*goal).MustBounds)
}

// MayBounds uses that each MIVC of a conjunction is a union of one MIVC of each part.
func (g *goal) MayBounds() ivc.Bounds {
	return g.withParts(g.Analysis.MayBounds(), func(part *goal) ivc.Bounds {
		return ivc.Bounds{Lower: part.MustBounds().Lower, Upper: part.MayBounds().Upper}
	})
}

// Classes settles, by those bounds, what the goal's own evidence leaves undecided.
func (g *goal) Classes() []ivc.Class {
	classes := g.Analysis.Classes()
	if g.parts == nil {
		return classes
	}
	must, may := g.MustBounds(), g.MayBounds()
	for element := range classes {
		switch {
		case must.Lower.Has(element):
			classes[element] = ivc.Must
		case !may.Upper.Has(element):
			classes[element] = ivc.Irrelevant
		case may.Lower.Has(element) && !must.Upper.Has(element):
			classes[element] = ivc.May
		}
	}
	return classes
}
