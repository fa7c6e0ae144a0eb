package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
)

// table is Markdown, with its header first.
type table [][]string

func (t *table) add(cells ...string) { *t = append(*t, cells) }

func (h *harness) write(t table) {
	for i, row := range t {
		for _, cell := range row {
			fmt.Fprint(h.page, "| ", strings.ReplaceAll(cell, "|", `\|`), " ")
		}
		fmt.Fprintln(h.page, "|")
		if i == 0 {
			fmt.Fprintln(h.page, "| --- |"+strings.Repeat(" ---: |", len(row)-1))
		}
	}
	fmt.Fprintln(h.page)
}

// number writes three significant digits, and every digit before the point.
func number(x float64) string {
	if x == 0 || math.IsNaN(x) || math.IsInf(x, 0) {
		return fmt.Sprint(x)
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(math.Abs(x))))), 64)
}

func times(ratio float64) string   { return number(ratio) + "×" }
func percent(share float64) string { return number(100*share) + "%" }
func megabytes(bytes int64) string { return number(float64(bytes)/(1<<20)) + " MB" }
func outOf(n, all int) string      { return fmt.Sprint(n, " of ", all) }

func duration(seconds float64) string {
	if seconds < 1 {
		return number(1000*seconds) + " ms"
	}
	return number(seconds) + " s"
}

// series is one measurement for each model.
type series []float64

func (s series) sum() (sum float64) {
	for _, x := range s {
		sum += x
	}
	return sum
}

func (s series) mean() float64 { return s.sum() / float64(len(s)) }

func (s series) median() float64 {
	if len(s) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(s))
	return (sorted[(len(s)-1)/2] + sorted[len(s)/2]) / 2
}

// over returns the ratios to another series, where that is not 0.
func (s series) over(under series) (ratios series) {
	for i, x := range s {
		if under[i] != 0 {
			ratios = append(ratios, x/under[i])
		}
	}
	return ratios
}

// cactus draws each series sorted, on a logarithmic scale, if charts are wanted.
func (h *harness) cactus(name, unit string, labels []string, all []series) {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = "models", unit
	p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	p.Legend.Top, p.Legend.Left = true, true
	p.Y.Min, p.Y.Max = 0.1, 1
	for i, values := range all {
		var points plotter.XYs
		for rank, value := range slices.Sorted(slices.Values(values)) {
			if value > 0 {
				points = append(points, plotter.XY{X: float64(rank + 1), Y: value})
			}
		}
		if line, err := plotter.NewLine(points); h.check(err) && points != nil {
			line.Color, line.Dashes = plotutil.Color(i), plotutil.Dashes(i)
			p.Add(line)
			p.Legend.Add(labels[i], line)
		}
	}
	if h.charts != "" {
		h.check(p.Save(560, 320, h.charts+name+".svg"))
	}
}
