// Command refine measures the algorithms of "lustrace refine" on growing families of models.
//
//	go run ./benchmarks/refine [-lustrace bin/lustrace] [-runs 3]
package main

import (
	"bytes"
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/benchmarks/internal/process"
	"github.com/lustrace/lustrace/internal/report"
)

// limit ends a run that has gone wrong.
const limit = 2 * time.Minute

type harness struct {
	lustrace, folder string
	runs             int
	page             io.Writer
}

func main() {
	h := &harness{page: os.Stdout}
	flag.StringVar(&h.lustrace, "lustrace", "bin/lustrace", "the `binary` to measure")
	flag.IntVar(&h.runs, "runs", 3, "the runs of which each figure is the median")
	flag.StringVar(&h.folder, "keep", "", "keep the models in this `folder`")
	flag.Parse()
	if err := h.run(); err != nil {
		fmt.Fprintln(os.Stderr, "refine:", err)
		os.Exit(1)
	}
}

func (h *harness) run() (err error) {
	if h.folder == "" {
		if h.folder, err = os.MkdirTemp("", "refine"); err != nil {
			return err
		}
		defer func() { err = cmp.Or(err, os.RemoveAll(h.folder)) }()
	}
	for _, measure := range []func() error{h.listing, h.diagrams, h.limits} {
		if err := measure(); err != nil {
			return err
		}
	}
	return nil
}

// measured is the median run of one command.
type measured struct {
	process.Run
	*report.Result
}

func (h *harness) measure(name, model string, runs int, flags ...string) (m measured, err error) {
	path := filepath.Join(h.folder, name+".lus")
	if err := os.WriteFile(path, []byte(model), 0o666); err != nil {
		return m, err
	}
	command := append([]string{h.lustrace, "refine", path, "--impl", "impl", "--spec", "spec", "--format", "json"}, flags...)
	all := make([]process.Run, max(runs, 1))
	for i := range all {
		if all[i], err = process.Measure(context.Background(), limit, command...); err != nil {
			return m, err
		}
	}
	slices.SortFunc(all, func(a, b process.Run) int { return cmp.Compare(a.Elapsed, b.Elapsed) })
	m.Run = all[len(all)/2]
	results, err := report.ReadJSON(bytes.NewReader(m.Stdout))
	if err != nil || len(results) != 1 || results[0].Refinement == nil {
		return m, fmt.Errorf("%s gave no result: %s", name, m.Stderr)
	}
	m.Result = results[0]
	return m, nil
}

// covered is like measure, for a run that must answer everything.
func (h *harness) covered(name, model string, runs int, algorithm string) (measured, error) {
	m, err := h.measure(name, model, runs, "--algorithm", algorithm)
	if err == nil && (m.ExitCode != 0 || len(m.Refinement.Coverage) == 0) {
		err = fmt.Errorf("%s by %s: exit code %d; %s", name, algorithm, m.ExitCode, cmp.Or(m.Refinement.Reason, m.Refinement.CoverageCutShort))
	}
	return m, err
}

func (h *harness) listing() error {
	const mostForNaive = 10_000
	rows := [][]string{{"States", "Uncovered", "`naive`", "`enumerative`", "Ratio", "`enumerative` ÷ n log₂ n"}}
	for _, n := range []int{1000, 2500, 5000, 10_000, 20_000, 40_000, 80_000, 160_000} {
		name := fmt.Sprint("ring", n)
		fast, err := h.covered(name, ring(n), h.runs, "enumerative")
		if err != nil {
			return err
		}
		uncovered, slowTime, ratio := fast.Refinement.Coverage[0].Uncovered, output.Missing, output.Missing
		if n <= mostForNaive {
			slow, err := h.covered(name, ring(n), h.runs, "naive")
			if err != nil {
				return err
			}
			if other := slow.Refinement.Coverage[0].Uncovered; other != uncovered {
				return fmt.Errorf("%s: naive leaves %s states uncovered, and enumerative %s", name, other, uncovered)
			}
			slowTime, ratio = output.Duration(slow.Elapsed), output.Times(slow.Elapsed.Seconds()/fast.Elapsed.Seconds())
		}
		unit := float64(fast.Elapsed.Nanoseconds()) / (float64(n) * math.Log2(float64(n)))
		rows = append(rows, []string{count(fast.Refinement.Impl.States), count(uncovered), slowTime, output.Duration(fast.Elapsed), ratio, output.Number(unit) + " ns"})
	}
	output.Table(h.page, rows)
	return nil
}

// count writes a decimal with commas between its thousands, if it fits an int.
func count(decimal string) string {
	if n, err := strconv.Atoi(decimal); err == nil {
		return output.Count(n)
	}
	return decimal
}

func (h *harness) diagrams() error {
	rows := [][]string{{"Clients and signals", "States", "log₂", "Time", "Peak memory"}}
	for _, n := range []int{8, 16, 24, 28, 32} {
		m, err := h.covered(fmt.Sprint("arbiter", n), arbiter(n), 1, "symbolic")
		if err != nil {
			return err
		}
		states, err := strconv.ParseFloat(m.Refinement.Impl.States, 64)
		if err != nil {
			return err
		}
		rows = append(rows, []string{strconv.Itoa(n), count(m.Refinement.Impl.States), output.Number(math.Log2(states)), output.Duration(m.Elapsed), output.Megabytes(m.PeakBytes)})
	}
	output.Table(h.page, rows)
	return nil
}

func (h *harness) limits() error {
	rows := [][]string{{"Model and algorithm", "Answer", "Time", "Peak memory"}}
	for _, c := range []struct{ name, model, algorithm string }{
		{"arbiter16", arbiter(16), "enumerative"},
		{"arbiter32", arbiter(32), "enumerative"},
		{"multiplier20", multiplier(20), "symbolic"},
	} {
		m, err := h.measure(c.name, c.model, 1, "--algorithm", c.algorithm)
		if err != nil {
			return err
		}
		answer := fmt.Sprintf("%s: %s", m.Simulates, m.Refinement.Reason)
		rows = append(rows, []string{c.name + ", " + output.Code(c.algorithm), answer, output.Duration(m.Elapsed), output.Megabytes(m.PeakBytes)})
	}
	output.Table(h.page, rows)
	return nil
}
