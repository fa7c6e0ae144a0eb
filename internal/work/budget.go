package work

import (
	"context"
	"errors"
	"iter"
	"math"
	"time"
)

// The one policy for time: a step takes a share of what is left, so that later
// steps get their turn; many like tasks go in rounds of growing time, so that a
// hard one waits for the easy ones; and what was found in time may still be checked.

// NoLimit is a limit of Within that never ends.
const NoLimit time.Duration = math.MaxInt64

// Share returns a context that has a fraction of the time left, if that is limited.
func Share(ctx context.Context, fraction float64) (context.Context, context.CancelFunc) {
	return Within(ctx, fraction, NoLimit)
}

// Within is Share, but for no longer than a limit.
func Within(ctx context.Context, fraction float64, limit time.Duration) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); limited && fraction < 1 {
		limit = min(limit, time.Duration(fraction*float64(time.Until(deadline))))
	}
	if limit == NoLimit {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, limit)
}

// Sparing returns a context that ends earlier by a reserve, but by at most a tenth of the time left.
func Sparing(ctx context.Context, reserve time.Duration) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	tenth := max(time.Until(deadline), 0) / 10
	return context.WithDeadline(ctx, deadline.Add(-min(reserve, tenth)))
}

// Growth is how many times longer each round is than the one before.
const Growth = 8

// Rounds yields the time for one task in each round, from first up to last.
func Rounds(first, last time.Duration) iter.Seq[time.Duration] {
	return func(yield func(time.Duration) bool) {
		for limit := first; 2*limit <= last; limit *= Growth {
			if !yield(limit) {
				return
			}
		}
		yield(last)
	}
}

// Grace returns a context that is cancelled half a second after ctx ends.
func Grace(ctx context.Context) (context.Context, context.CancelFunc) {
	const grace = 500 * time.Millisecond
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return later, func() {
		stop()
		cancel()
	}
}

// Interruption says why work under a context that has ended was cut short.
func Interruption(ctx context.Context) string {
	switch cause := context.Cause(ctx); {
	case errors.Is(cause, context.DeadlineExceeded):
		return "timeout"
	case errors.Is(cause, context.Canceled):
		return "interrupted"
	default:
		return cause.Error()
	}
}
