package suite

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/lustrace/lustrace/benchmarks/internal/process"
	"github.com/lustrace/lustrace/internal/report"
)

// Grace is how long a tool may take past its time limit to write what it knows.
const Grace = 2 * time.Second

// Lustrace is the binary under measurement.
type Lustrace struct {
	Path    string
	Timeout time.Duration // for each run
}

// Register adds the flags -lustrace and -timeout.
func (l *Lustrace) Register(flags *flag.FlagSet, timeout time.Duration) {
	flags.StringVar(&l.Path, "lustrace", "bin/lustrace", "the `binary` to measure")
	flags.DurationVar(&l.Timeout, "timeout", timeout, "the time limit of each run")
}

// Answer is one run of lustrace.
type Answer struct {
	process.Run
	Result *report.Result // empty if lustrace gave none
	// Fault says how lustrace broke down, if it did. Refusing a model is no fault.
	Fault string
}

// Measure runs a command of lustrace on one model.
func (l Lustrace) Measure(ctx context.Context, model string, args ...string) (process.Run, error) {
	if l.Timeout <= 0 {
		return process.Run{}, fmt.Errorf("-timeout must be positive, not %v", l.Timeout)
	}
	command := slices.Concat([]string{l.Path}, args, []string{"--timeout", l.Timeout.String(), "--", model})
	return process.Measure(ctx, l.Timeout+Grace, command...)
}

// Run is Measure, with the result read from JSON.
func (l Lustrace) Run(ctx context.Context, model string, args ...string) (Answer, error) {
	run, err := l.Measure(ctx, model, slices.Concat(args, []string{"--format", "json"})...)
	answer := Answer{Run: run, Result: &report.Result{}}
	results, unreadable := report.ReadJSON(bytes.NewReader(run.Stdout))
	switch {
	case run.Killed:
		answer.Fault = "ran past its time limit"
	case unreadable != nil:
		answer.Fault = unreadable.Error()
	case len(results) != 1 || results[0].Outcome() == report.Broken:
		message, _, _ := strings.Cut(string(run.Stderr), "\n")
		answer.Fault = fmt.Sprintf("exit code %d: %s", run.ExitCode, message)
	default:
		answer.Result = results[0]
	}
	return answer, err
}

// Refused reports whether lustrace took the model for bad input.
func (a Answer) Refused() bool { return len(a.Result.Errors) > 0 }

// Complete reports whether everything asked was answered.
func (a Answer) Complete() bool {
	return a.Fault == "" && !a.Refused() && a.Result.Named(report.Unknown) == nil && a.Result.CutShort() == ""
}
