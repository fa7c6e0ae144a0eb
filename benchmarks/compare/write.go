package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/lustrace/lustrace/benchmarks/internal/chart"
	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/internal/report"
)

func (c *comparison) write(page io.Writer) error {
	against := ""
	if len(c.peers) > 0 && c.mode != "verify" {
		against = " against bare proofs"
	}
	fmt.Fprintf(page, "%s: %s%s, with a limit of %v a model.\n\n", c.Sample.Describe(len(c.models)),
		output.Code("lustrace "+strings.Join(c.lustraceArgs(), " ")), against, c.Lustrace.Timeout)
	failures, tallies := c.failures(), c.tallies()
	output.List(page, "**Failures:**", failures)
	c.writeTallies(page, tallies)
	if len(c.peers) > 0 {
		c.writeRatio(page, tallies)
		if failures == nil {
			fmt.Fprint(page, " No verdicts disagree.")
		}
		c.writeLosses(page)
	}
	c.writeUnsolved(page)

	cactus := chart.Cactus{Title: c.Sample.Name + ", " + c.mode + against, XLabel: "models solved", YLabel: "seconds for each", Log: true}
	for tool, t := range tallies {
		cactus.Series = append(cactus.Series, chart.Series{Name: c.tools[tool], Values: t.solvedSeconds})
	}
	return errors.Join(c.Out.Chart(page, c.Name, "Models solved within a given time", cactus.WriteSVG), c.Out.CSV(c.Name, c.records()))
}

func (c *comparison) writeTallies(page io.Writer, tallies []tally) {
	rows := [][]string{{"tool", "solved", "total time", "median time", "peak memory"}}
	for tool, t := range tallies {
		rows = append(rows, []string{c.tools[tool], fmt.Sprintf("%d of %d", len(t.solvedSeconds), len(c.models)),
			output.Duration(t.total), output.Duration(t.median), output.Megabytes(t.peakBytes)})
	}
	output.Table(page, rows)
}

func (c *comparison) writeRatio(page io.Writer, tallies []tally) {
	better := betterPeer(tallies)
	name, t := c.tools[better], tallies[better]
	if len(c.peers) > 1 {
		name += ", the better peer,"
	}
	fmt.Fprintf(page, "%s takes **%s** lustrace's total time", name, output.Times(t.total.Seconds()/tallies[ours].total.Seconds()))
	if both := len(t.shared.Each); both > 0 && both < len(c.models) {
		fmt.Fprintf(page, ", and %s on the %d that both solve", output.Times(t.shared.OfTotals()), both)
	}
	fmt.Fprint(page, ".")
}

func (c *comparison) writeLosses(page io.Writer) {
	rows := [][]string{append([]string{"model"}, c.tools...)}
	for _, m := range c.models {
		if m.lost() {
			row := []string{output.Code(m.name)}
			for _, a := range m.attempts {
				row = append(row, a.String())
			}
			rows = append(rows, row)
		}
	}
	if len(rows) == 1 {
		fmt.Fprint(page, " No peer is faster on any model.\n\n")
		return
	}
	fmt.Fprint(page, " A peer is faster on these:\n\n")
	output.Table(page, rows)
}

// writeUnsolved names the unsolved models that are not among the losses.
func (c *comparison) writeUnsolved(page io.Writer) {
	var names []string
	for _, m := range c.models {
		switch s := m.attempts[ours].status; {
		case s == solved || m.lost():
		case s == refused:
			names = append(names, output.Code(m.name)+" (error)")
		default:
			names = append(names, output.Code(m.name))
		}
	}
	if names != nil {
		fmt.Fprintf(page, "Not solved: %s.\n\n", strings.Join(names, ", "))
	}
}

func (c *comparison) records() [][]string {
	rows := [][]string{{"model", "tool", "status", "seconds", "peak_bytes", "valid", "invalid", "unknown"}}
	for _, m := range c.models {
		for tool, a := range m.attempts {
			rows = append(rows, []string{m.name, c.tools[tool], string(a.status), fmt.Sprintf("%.6f", a.elapsed.Seconds()), fmt.Sprint(a.peakBytes),
				fmt.Sprint(a.count(report.Valid)), fmt.Sprint(a.count(report.Invalid)), fmt.Sprint(a.count(report.Unknown))})
		}
	}
	return rows
}
