//go:build unix

// Command qualify measures the three pre-passes, and the plain interpreter on a
// sample of the same mutants. It writes Markdown, and fails if any two disagree.
//
//	go run ./benchmarks/qualify [flags] MODEL[:SIGNAL,...]...
//
// Signals, if given, are the ones observed. All times are CPU time on one core.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
)

type settings struct{ tests, steps, sample, few, runs int }

func main() {
	var s settings
	flag.IntVar(&s.tests, "tests", 1000, "random tests")
	flag.IntVar(&s.steps, "steps", 50, "steps in each")
	flag.IntVar(&s.sample, "sample", 10, "mutants for the plain interpreter")
	flag.IntVar(&s.few, "few", 300, "mutants in a small campaign, where fixed costs weigh more")
	flag.IntVar(&s.runs, "runs", 5, "the campaigns of which each time is the median")
	flag.Parse()
	runtime.GOMAXPROCS(1)
	if err := run(context.Background(), os.Stdout, s, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "qualify:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, page io.Writer, s settings, models []string) error {
	if len(models) == 0 {
		return errors.New("name some models, each as MODEL or MODEL:SIGNALS, with commas between the signals")
	}
	if min(s.tests, s.steps, s.sample, s.few, s.runs) < 1 {
		return errors.New("every count must be at least 1")
	}
	var done []*experiment
	for _, model := range models {
		fmt.Fprintln(os.Stderr, model)
		e, err := measure(ctx, model, s)
		if err != nil {
			return fmt.Errorf("%s: %w", model, err)
		}
		done = append(done, e)
	}
	writeSpeed(page, done)
	writePrepasses(page, done)
	return nil
}
