//go:build unix

package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/internal/mutation/qualify"
)

func writeSpeed(page io.Writer, experiments []*experiment) {
	rows := [][]string{{"Model", "Mutants", "Killed", "Making the tests", "`qualify`", "Interpreter, estimated", "Ratio"}}
	for _, e := range experiments {
		for _, m := range []*method{&e.none, &e.few} {
			killed, slow := slices.DeleteFunc(slices.Clone(m.Mutants), (*qualify.Mutant).Alive), e.interpreterTime(m)
			rows = append(rows, []string{
				output.Code(e.name), output.Count(len(m.Mutants)), output.Count(len(killed)), output.Duration(e.drawing),
				output.Duration(m.median()), output.Duration(slow), output.Times(slow.Seconds() / m.median().Seconds()),
			})
		}
	}
	output.Table(page, rows)
}

func writePrepasses(page io.Writer, experiments []*experiment) {
	rows := [][]string{{"Model", "Pre-pass", "Pairs", "Already killed", "Saved", "Run", "Mutants settled", "Time", "Against `weak`"}}
	var none, firm float64
	for _, e := range experiments {
		againstWeak := func(m *method) float64 {
			return (m.median() - e.bare.median()).Seconds() / (e.weak.median() - e.bare.median()).Seconds()
		}
		for _, m := range []*method{&e.none, &e.weak, &e.firm} {
			effort := m.Effort
			pairs := effort.Skipped + effort.Spared + effort.Run
			rows = append(rows, []string{
				output.Code(e.name), output.Code(string(m.prepass)), output.Count(pairs), output.Count(effort.Skipped),
				fmt.Sprintf("%s (%s)", output.Count(effort.Spared), output.Percent(float64(effort.Spared)/float64(pairs))),
				output.Count(effort.Run), output.Count(m.Settled()), output.Duration(m.median() - e.bare.median()), fmt.Sprintf("%.2f", againstWeak(m)),
			})
		}
		none, firm = none+againstWeak(&e.none), firm+againstWeak(&e.firm)
	}
	output.Table(page, rows)
	models := float64(len(experiments))
	fmt.Fprintf(page, "On average, `none` takes %.2f of the time of `weak`, and `firm` takes %.2f. In the paper, `firm` takes 0.86.\n", none/models, firm/models)
}
