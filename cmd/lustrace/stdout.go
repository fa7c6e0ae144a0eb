package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/lustrace/lustrace/internal/work"
)

// standardOutput ends the work at its first failed write, since nobody would
// see the rest, and keeps the error for writers that drop it.
type standardOutput struct {
	abandon context.CancelFunc
	err     error
}

// watchOutput returns a context that such a failure cancels.
func watchOutput(ctx context.Context) (context.Context, *standardOutput) {
	// Go would otherwise end the process without a word. Ignoring the signal instead would pass on to solvers.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, abandon := context.WithCancel(ctx)
	return ctx, &standardOutput{abandon: abandon}
}

func (o *standardOutput) Write(data []byte) (n int, err error) {
	if o.err != nil {
		return 0, o.err
	}
	n, err = os.Stdout.Write(data)
	if err != nil {
		o.err = fmt.Errorf("cannot write to standard output: %w", work.Cause(err))
		o.abandon()
	}
	return n, o.err
}

// joined adds that failure to an error, unless it is there already.
func (o *standardOutput) joined(err error) error {
	if errors.Is(err, o.err) {
		return err
	}
	return errors.Join(err, o.err)
}
