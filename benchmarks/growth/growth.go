package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"time"

	"github.com/lustrace/lustrace/benchmarks/families"
	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/benchmarks/internal/process"
)

// exitIncomplete is how lustrace exits when a property is unknown.
const exitIncomplete = 3

// cost is the least time and the least peak memory of several runs.
type cost struct {
	finished  bool
	elapsed   time.Duration
	peakBytes int64
	// atFloor says that the true peak may be lower: an idle program reads as high.
	atFloor bool
}

func (o *options) reportGrowth(ctx context.Context, page, log io.Writer) error {
	rows := [][]string{{"family", "size", "`check` time", "`check` memory", "`verify` time", "`verify` memory"}}
	for _, family := range o.families {
		if o.sizes != nil {
			family.Sizes = o.sizes
		}
		familyRows, err := o.measureFamily(ctx, family, log)
		if err != nil {
			return err
		}
		rows = append(rows, familyRows...)
	}
	fmt.Fprintf(page, "The best of %d runs, with a limit of %v. In brackets is the ratio to the size before.\n\n", o.runs, o.lustrace.Timeout)
	output.Table(page, rows)
	return nil
}

func (o *options) measureFamily(ctx context.Context, family families.Family, log io.Writer) (rows [][]string, err error) {
	before := map[string]cost{}
	for _, n := range family.Sizes {
		fmt.Fprintln(log, family.Name, n)
		model := filepath.Join(o.folder, fmt.Sprintf("%s-%d.lus", family.Name, n))
		if err := os.WriteFile(model, []byte(family.Generate(n)), 0o644); err != nil {
			return nil, err
		}
		row := []string{family.Name, output.Count(n) + " " + family.Unit}
		for _, command := range []string{"check", "verify"} {
			best, err := o.bestOfRuns(ctx, command, model)
			if err != nil {
				return nil, err
			}
			row, before[command] = append(row, best.cells(before[command])...), best
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// bestOfRuns gives up at the first run that does not finish.
func (o *options) bestOfRuns(ctx context.Context, command, model string) (cost, error) {
	best := cost{finished: true, elapsed: math.MaxInt64, peakBytes: math.MaxInt64}
	for range o.runs {
		// Reading no JSON keeps this process small, and so the floor under each peak.
		run, err := o.lustrace.Measure(ctx, model, command)
		switch {
		case err != nil:
			return cost{}, err
		case run.Killed || run.ExitCode == exitIncomplete:
			return cost{}, nil
		case run.ExitCode != 0:
			return cost{}, fmt.Errorf("%s %s: exit code %d for a valid model: %s", command, filepath.Base(model), run.ExitCode, run.Stderr)
		}
		best.elapsed, best.peakBytes = min(best.elapsed, run.Elapsed), min(best.peakBytes, run.PeakBytes)
	}
	idle, err := process.Measure(ctx, time.Minute, o.idle)
	best.atFloor = best.peakBytes <= idle.PeakBytes
	return best, err
}

func (c cost) cells(before cost) []string {
	if !c.finished {
		return []string{"undecided", output.Missing}
	}
	elapsed, memory := output.Duration(c.elapsed), output.Megabytes(c.peakBytes)
	if before.finished {
		elapsed += " (" + output.Times(c.elapsed.Seconds()/before.elapsed.Seconds()) + ")"
	}
	if c.atFloor {
		memory = "≤ " + memory
	} else if before.finished && !before.atFloor {
		memory += " (" + output.Times(float64(c.peakBytes)/float64(before.peakBytes)) + ")"
	}
	return []string{elapsed, memory}
}
