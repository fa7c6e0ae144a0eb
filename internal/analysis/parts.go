package analysis

import (
	"context"

	"github.com/lustrace/lustrace/internal/ivc"
)

// adopt passes on to a conjunction what its parts have learnt. They must be idle.
func (g *goal) adopt() {
	if g.parts == nil {
		return
	}
	analyses := make([]*ivc.Analysis, len(g.parts))
	g.nondet = ivc.Bounds{}
	for i, part := range g.parts {
		// Freeing an element breaks a conjunction just when it breaks a part.
		analyses[i], g.nondet = part.Analysis, g.nondet.Union(part.nondet)
	}
	g.Adopt(analyses)
}

// byParts skips a stage for a conjunction whose parts give the answer.
func byParts(work stage) stage {
	return func(ctx context.Context, g *goal) error {
		if g.parts != nil {
			return nil
		}
		return work(ctx, g)
	}
}
