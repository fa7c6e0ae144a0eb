package work

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// ErrInternal marks a result that failed its own re-check, or a crash.
var ErrInternal = errors.New("internal error")

// Guard turns a panic into ErrInternal, so that it costs one task and not the process.
func Guard(task func() error) (err error) {
	defer func() {
		if crash := recover(); crash != nil {
			err = fmt.Errorf("%w: %v\n%s", ErrInternal, crash, debug.Stack())
		}
	}()
	return task()
}

// Each calls task(worker, i) for each i below n, in order, on some workers. It
// starts no further task after an error or the end of ctx, and returns that cause.
func Each(ctx context.Context, workers, n int, task func(worker, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for worker := range min(max(workers, 1), n) {
		group.Go(func() error {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := Guard(func() error { return task(worker, i) }); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// All is Each for tasks that must all run, since each records what a time limit left undone.
func All[T any](workers int, items []T, task func(T) error) error {
	return Each(context.Background(), workers, len(items), func(_, i int) error { return task(items[i]) })
}
