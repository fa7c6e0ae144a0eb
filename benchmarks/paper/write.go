package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/lustrace/lustrace/benchmarks/internal/chart"
	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/benchmarks/internal/suite"
)

func (e *experiment) write(page io.Writer) error {
	fmt.Fprintf(page, "%s, with `--elements %s` and a limit of %v a run. Valid properties: %d.\n\n",
		e.Sample.Describe(e.reached), e.Elements, e.Lustrace.Timeout, len(e.subjects))
	output.List(page, "**Failures:**", e.failures)
	output.List(page, "Left out:", e.leftOut)
	if len(e.subjects) == 0 {
		return errors.New("no property is valid, so there is nothing to measure")
	}
	err := errors.Join(e.writeOverheads(page), e.writeScores(page))
	e.writeRatios(page)
	return errors.Join(err, e.Out.CSV(e.Name, e.records()))
}

func (e *experiment) writeOverheads(page io.Writer) error {
	rows := [][]string{{"algorithm", "completed", "proofs", "further time", "overhead: mean of ratios", "median", "ratio of totals"}}
	cactus := chart.Cactus{Title: "Overhead over the proof", XLabel: "properties", YLabel: "% of the proof's time", Log: true}
	for m := range algorithmCount {
		var overhead suite.Ratio
		completed := e.completing(m)
		for _, s := range completed {
			overhead.Add(s.findings[m].coreSeconds, s.findings[m].proofSeconds)
		}
		rows = append(rows, []string{m.algorithm(), fmt.Sprintf("%d of %d", len(completed), len(e.subjects)),
			output.Number(overhead.Under) + " s", output.Number(overhead.Over) + " s",
			output.Percent(suite.Mean(overhead.Each)), median(overhead.Each, output.Percent), output.Percent(overhead.OfTotals())})
		series := chart.Series{Name: m.algorithm()}
		for _, ratio := range overhead.Each {
			series.Values = append(series.Values, 100*ratio)
		}
		cactus.Series = append(cactus.Series, series)
	}
	output.Table(page, rows)
	return e.Out.Chart(page, e.Name+"-overhead", cactus.Title, cactus.WriteSVG)
}

// writeScores takes the same properties for every metric, so that the means compare.
func (e *experiment) writeScores(page io.Writer) error {
	common := e.completing(approx, minimal, must, may, slice)
	rows := [][]string{{fmt.Sprintf("on the %d that all complete", len(common)), "mean size", "median size", "mean score", "median score"}}
	sizeChart := chart.Cactus{Title: "Core sizes", XLabel: "properties", YLabel: "elements", Log: true}
	scoreChart := chart.Cactus{Title: "Scores by metric", XLabel: "properties", YLabel: "share of the elements covered"}
	for m := range metricCount {
		var sizes, scores []float64
		for _, s := range common {
			sizes, scores = append(sizes, s.size(m)), append(scores, s.score(m))
		}
		rows = append(rows, []string{m.String(),
			output.Number(suite.Mean(sizes)), median(sizes, exactly), output.Number(suite.Mean(scores)), median(scores, output.Number)})
		scoreChart.Series = append(scoreChart.Series, chart.Series{Name: m.String(), Values: scores})
		if m <= must {
			sizeChart.Series = append(sizeChart.Series, chart.Series{Name: m.String(), Values: sizes})
		}
	}
	output.Table(page, rows)
	return errors.Join(
		e.Out.Chart(page, e.Name+"-sizes", sizeChart.Title, sizeChart.WriteSVG),
		e.Out.Chart(page, e.Name+"-scores", scoreChart.Title, scoreChart.WriteSVG))
}

func (e *experiment) writeRatios(page io.Writer) {
	rows := [][]string{{"coverage", "properties", "mean of ratios", "ratio of mean scores"}}
	for _, pair := range [][2]metric{{approx, minimal}, {approx, must}, {minimal, must}, {slice, approx}, {slice, minimal}} {
		var ratio suite.Ratio
		for _, s := range e.completing(pair[:]...) {
			if s.size(pair[1]) > 0 {
				ratio.Add(s.score(pair[0]), s.score(pair[1]))
			}
		}
		rows = append(rows, []string{fmt.Sprintf("%v against %v", pair[0], pair[1]), strconv.Itoa(len(ratio.Each)),
			output.Times(suite.Mean(ratio.Each)), output.Times(ratio.OfTotals())})
	}
	output.Table(page, rows)
}

func median(values []float64, format func(float64) string) string {
	if len(values) == 0 {
		return output.Missing
	}
	return format(suite.Median(values))
}

func exactly(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func (e *experiment) records() [][]string {
	rows := [][]string{{"model", "property", "elements", "metric", "complete", "size", "proof_seconds", "core_seconds"}}
	for _, s := range e.subjects {
		for m, f := range s.findings {
			rows = append(rows, []string{s.model, s.property, strconv.Itoa(s.elements), metric(m).String(),
				strconv.FormatBool(f.complete), strconv.Itoa(len(f.covered)), exactly(f.proofSeconds), exactly(f.coreSeconds)})
		}
	}
	return rows
}
