package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/benchmarks/internal/suite"
	"github.com/lustrace/lustrace/internal/report"
)

// outcome is one run of mutate, without its traces.
type outcome struct {
	Model    string
	CPU      time.Duration // of the whole process
	Summary  *report.Mutation
	Statuses []report.MutantStatus
	Seconds  []float64 // spent on each mutant
	Methods  map[string]int
}

func (o *options) mutate(ctx context.Context, model string, args ...string) (suite.Answer, error) {
	answer, err := o.lustrace.Run(ctx, model, slices.Concat([]string{"mutate", "--jobs", "1", "--mutant-timeout", o.mutantTimeout.String()}, args)...)
	if err == nil && answer.Result.Mutation == nil {
		err = fmt.Errorf("%s: no mutant was decided (exit code %d) %s", model, answer.ExitCode, answer.Fault)
	}
	return answer, err
}

func (o *options) measure(ctx context.Context, model string, naive bool) (*outcome, error) {
	flag := fmt.Sprint("naive=", naive)
	return remembered(o, model, flag, func() (*outcome, error) {
		answer, err := o.mutate(ctx, model, "--"+flag)
		if err != nil {
			return nil, err
		}
		found := &outcome{Model: filepath.Base(model), CPU: answer.CPU, Summary: answer.Result.Mutation, Methods: map[string]int{}}
		found.Summary.Runs = nil
		for _, m := range answer.Result.Mutants {
			found.Statuses, found.Seconds = append(found.Statuses, m.Status), append(found.Seconds, m.Seconds)
			found.Methods[m.Method]++
		}
		return found, nil
	})
}

func part(n, of int) string {
	return fmt.Sprintf("%s (%.2f%%)", output.Count(n), 100*float64(n)/float64(max(of, 1)))
}

func mean(total time.Duration, n int) time.Duration { return total / time.Duration(max(n, 1)) }

func (o *options) sweep(ctx context.Context, page io.Writer, models []string) error {
	outcomes, err := each(ctx, o, models, func(ctx context.Context, model string) (*outcome, error) { return o.measure(ctx, model, false) })
	if err != nil {
		return err
	}
	var tally report.Tally
	var cpu time.Duration
	methods := map[string]int{}
	for _, found := range outcomes {
		cpu += found.CPU
		for _, status := range found.Statuses {
			tally.Add(status)
		}
		for method, n := range found.Methods {
			methods[method] += n
		}
	}
	all := tally.Total()
	output.Table(page, [][]string{
		{fmt.Sprintf("%d of %d models", len(outcomes), len(models)), "mutants"},
		{"all", output.Count(all)},
		{"killed", part(tally.Killed, all)}, {"survived", part(tally.Survived, all)},
		{"equivalent", part(tally.Equivalent, all)}, {"unknown", part(tally.Unknown, all)},
		{"decided with no solver call of their own", part(methods["core"]+methods["simulation"], all)},
		{"decided by stored lemmas", part(methods["invariant"], all)},
		{"decided by the engines", part(methods["engine"], all)},
		{"processor time for each", output.Duration(mean(cpu, all))},
	})
	compareMetrics(page, outcomes)
	compareClasses(page, outcomes)
	return nil
}

func compareMetrics(page io.Writer, outcomes []*outcome) {
	rows := [][]string{{"metric", "mean score of the design", "models where it is exact", "total time"}}
	for _, metric := range []report.Metric{report.MustMetric, report.IVCMetric, report.MayMetric, report.MutantMetric} {
		var scores []float64
		var seconds float64
		exact := 0
		for _, found := range outcomes {
			share := &found.Summary.Share
			if metric != report.MutantMetric {
				share = found.Summary.Coverage[metric].Design
			}
			if seconds += found.Summary.Seconds[metric]; share == nil {
				continue
			}
			if scores = append(scores, share.Score); share.Score == share.MaxScore {
				exact++
			}
		}
		total := time.Duration(seconds * float64(time.Second))
		rows = append(rows, []string{metric.Title(), output.Percent(suite.Mean(scores)), output.Count(exact), output.Duration(total)})
	}
	output.Table(page, rows)
}

func compareClasses(page io.Writer, outcomes []*outcome) {
	rows := [][]string{{"class", "elements", "with a killed mutant", "with a survivor", "killed, of mutants not equivalent"}}
	for _, class := range []report.Class{report.Must, report.May, report.Irrelevant, report.Undecided} {
		var elements, killing, surviving, killed, distinct int
		for _, found := range outcomes {
			for _, e := range found.Summary.Elements {
				if e.Class == class {
					elements, killing, surviving = elements+1, killing+min(e.Killed, 1), surviving+min(e.Survived, 1)
					killed, distinct = killed+e.Killed, distinct+e.Total()-e.Equivalent
				}
			}
		}
		if elements > 0 {
			rows = append(rows, []string{strings.ToUpper(string(class)), output.Count(elements), part(killing, elements), part(surviving, elements), part(killed, distinct)})
		}
	}
	output.Table(page, rows)
}

func (o *options) againstNaive(ctx context.Context, page io.Writer, models []string) error {
	type pair struct{ quick, naive *outcome }
	pairs, err := each(ctx, o, models, func(ctx context.Context, model string) (*pair, error) {
		quick, err := o.measure(ctx, model, false)
		if quick == nil {
			return nil, err
		}
		naive, err := o.measure(ctx, model, true)
		if naive == nil {
			return nil, err
		}
		return &pair{quick, naive}, nil
	})
	if err != nil {
		return err
	}
	var quick, naive report.Tally
	var quickCPU, naiveCPU time.Duration
	var ratio, decided suite.Ratio
	var conflicts []string
	for _, p := range pairs {
		quickCPU, naiveCPU = quickCPU+p.quick.CPU, naiveCPU+p.naive.CPU
		ratio.Add(p.naive.CPU.Seconds(), p.quick.CPU.Seconds())
		for i, status := range p.quick.Statuses {
			other := p.naive.Statuses[i]
			quick.Add(status)
			naive.Add(other)
			if status == report.UnknownMutant || other == report.UnknownMutant {
				continue
			}
			if decided.Add(p.naive.Seconds[i], p.quick.Seconds[i]); status != other {
				conflicts = append(conflicts, fmt.Sprintf("%s, mutant number %d", p.quick.Model, i+1))
			}
		}
	}
	all := quick.Total()
	output.Table(page, [][]string{
		{fmt.Sprintf("%d of %d models, %s mutants", len(pairs), len(models), output.Count(all)), "short cuts", "`--naive`"},
		{"unknown", part(quick.Unknown, all), part(naive.Unknown, all)},
		{"processor time", output.Duration(quickCPU), output.Duration(naiveCPU)},
	})
	fmt.Fprintf(page, "The short cuts are %s as fast in all, %s on the median model, and %s on the mutants that both decide. Of those, %d have different statuses.\n",
		output.Times(ratio.OfTotals()), output.Times(suite.Median(ratio.Each)), output.Times(decided.OfTotals()), len(conflicts))
	if len(conflicts) > 0 {
		return fmt.Errorf("the statuses differ for %s", strings.Join(conflicts, "; "))
	}
	return nil
}
