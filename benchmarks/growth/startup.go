package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/benchmarks/internal/process"
	"github.com/lustrace/lustrace/benchmarks/internal/suite"
)

// reportStartUp runs the two programs in turn, so that a change of load hits both.
func (o *options) reportStartUp(ctx context.Context, page io.Writer) error {
	commands := [2][]string{{o.idle}, {o.lustrace.Path, "verify", o.smallModel}}
	var times [2][]time.Duration
	for range o.starts {
		for i, command := range commands {
			run, err := process.Measure(ctx, o.lustrace.Timeout, command...)
			if err != nil {
				return err
			}
			if run.ExitCode != 0 {
				return fmt.Errorf("%q exited with code %d: %s", command, run.ExitCode, run.Stderr)
			}
			times[i] = append(times[i], run.Elapsed)
		}
	}
	best := [2]time.Duration{slices.Min(times[0]), slices.Min(times[1])}
	median := [2]time.Duration{suite.Median(times[0]), suite.Median(times[1])}
	output.Table(page, [][]string{
		{fmt.Sprintf("start-up, of %d runs", o.starts), "median", "best"},
		{"a Go program that does nothing", output.Duration(median[0]), output.Duration(best[0])},
		{output.Code("lustrace verify " + filepath.Base(o.smallModel)), output.Duration(median[1]), output.Duration(best[1])},
		{"ratio", output.Times(median[1].Seconds() / median[0].Seconds()), output.Times(best[1].Seconds() / best[0].Seconds())},
	})
	return nil
}

// buildIdleProgram builds a program that does nothing, as the Makefile builds lustrace.
func buildIdleProgram(ctx context.Context, folder string) (string, error) {
	source, binary := filepath.Join(folder, "idle.go"), filepath.Join(folder, "idle.exe") // Windows needs the extension
	if err := os.WriteFile(source, []byte("package main\n\nfunc main() {}\n"), 0o644); err != nil {
		return "", err
	}
	build := exec.CommandContext(ctx, "go", "build", "-trimpath", "-o", binary, source)
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the idle program: %w: %s", err, out)
	}
	return binary, nil
}
