package judge

import (
	"context"
	"time"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

// Ask decides whether a formula always holds in a system. It takes at most a
// limit, and at most a part of the time left, so later questions get their turn.
func Ask(
	ctx context.Context, system *ts.System, holds *ts.Term, options engine.Options, limit time.Duration,
) (engine.Result, error) {
	if ctx.Err() != nil {
		return engine.Result{Reason: work.Interruption(ctx)}, nil
	}
	ctx, end := work.Within(ctx, 1.0/3, limit)
	defer end()
	asked := *system
	asked.Properties = []ts.Property{{Holds: holds}}
	results, err := engine.Verify(ctx, &asked, []int{0}, options)
	if err != nil {
		return engine.Result{}, err
	}
	return results[0], nil
}
