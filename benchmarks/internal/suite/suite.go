// Package suite holds what the harnesses have in common: choosing models,
// running lustrace on them, and summing up.
package suite

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/lustrace/lustrace/benchmarks/internal/output"
)

// Harness is a command that writes Markdown to page, and its progress to log.
type Harness func(ctx context.Context, args []string, page, log io.Writer) error

// Main runs a harness, and returns the exit code. A signal ends its context,
// and so the process being measured, which the terminal's Ctrl-C does not reach.
func Main(harness Harness, args []string, page, log io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if err := harness(ctx, args, page, log); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(log, err)
		return 1
	}
	return 0
}

// Sample is an even sample of the models in a folder.
type Sample struct {
	Name   string // of the folder
	Models []string
	every  int
	total  int
}

// Draw takes the first of a folder's .lus files, in the byte order of their
// names, and every nth after it.
func Draw(folder string, every int) (Sample, error) {
	if every < 1 {
		return Sample{}, errors.New("-every must be at least 1")
	}
	folder, err := filepath.Abs(folder)
	if err != nil {
		return Sample{}, err
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		return Sample{}, err
	}
	sample := Sample{Name: filepath.Base(folder), every: every}
	for _, entry := range entries {
		if entry.IsDir() || filepath.Ext(entry.Name()) != ".lus" {
			continue
		}
		if sample.total%every == 0 {
			sample.Models = append(sample.Models, filepath.Join(folder, entry.Name()))
		}
		sample.total++
	}
	if sample.total == 0 {
		return Sample{}, fmt.Errorf("%s has no .lus file", folder)
	}
	return sample, nil
}

// Describe says in Markdown which models were measured, given how many were reached.
func (s Sample) Describe(reached int) string {
	text := fmt.Sprintf("All %d models of %s", s.total, output.Code(s.Name))
	if s.every > 1 {
		text = fmt.Sprintf("%d of the %d models of %s (one in %d)", len(s.Models), s.total, output.Code(s.Name), s.every)
	}
	if reached < len(s.Models) {
		text += fmt.Sprintf(", **interrupted after the first %d**", reached)
	}
	return text
}
