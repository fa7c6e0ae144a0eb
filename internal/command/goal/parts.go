package goal

import (
	"context"

	"github.com/lustrace/lustrace/internal/ivc"
)

// Learn passes on to a conjunction what its parts have learnt. They must be idle.
func (g *Goal) Learn() {
	if g.Parts == nil {
		return
	}
	analyses := make([]*ivc.Analysis, len(g.Parts))
	g.Freed = ivc.Bounds{}
	for i, part := range g.Parts {
		// Freeing an element breaks a conjunction just when it breaks a part.
		analyses[i], g.Freed = part.Analysis, g.Freed.Union(part.Freed)
	}
	g.Adopt(analyses)
}

// ByParts skips a stage for a conjunction whose parts give the answer.
func ByParts(work Stage) Stage {
	return func(ctx context.Context, g *Goal) error {
		if g.Parts != nil {
			return nil
		}
		return work(ctx, g)
	}
}
