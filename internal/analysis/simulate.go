package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/csvtrace"
	"github.com/lustrace/lustrace/internal/lustre/instance"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts/num"
	"github.com/lustrace/lustrace/internal/work"
)

// tableSize bounds a table of inputs, in bytes, since the interpreter keeps every step.
const tableSize = 64 << 20

// Reals says how tests compute and compare reals.
type Reals struct {
	Arithmetic num.Arithmetic
	// Tolerance is a number of at least 0, as it was typed, or empty.
	Tolerance string
}

// useReals notes the settings in the result, and returns the tolerance.
func (j *job) useReals() num.Rat {
	reals := j.options.Reals
	if reals.Arithmetic == num.Double {
		j.result.Options.Arithmetic = string(num.Double)
	}
	j.result.Options.Tolerance = reals.Tolerance
	tolerance, _ := types.ParseNumber(reals.Tolerance)
	return tolerance
}

// Simulate runs a model on the CSV file at inputs, and checks its properties on that run.
func (o *Options) Simulate(ctx context.Context, path, inputs string) *report.Result {
	return o.run(ctx, "simulate", path, func(ctx context.Context, j *job) error {
		s := &simulation{job: j, path: inputs, tolerance: j.useReals()}
		return s.run(ctx)
	})
}

type simulation struct {
	*job
	path      string
	table     *csvtrace.Table
	tolerance num.Rat
}

func (s *simulation) run(ctx context.Context) error {
	stimulus, err := s.read()
	if err != nil {
		return s.blameTable(err)
	}
	run, err := s.model.SimulateIn(ctx, s.options.Reals.Arithmetic, stimulus.Inputs, stimulus.Open)
	if _, aboutModel := errors.AsType[lustre.Errors](err); aboutModel {
		return err
	} else if err != nil && ctx.Err() != nil {
		s.result.Simulation = &report.Trace{Signals: []report.Signal{}}
		s.result.Stopped = work.Interruption(ctx)
		return nil
	} else if err != nil {
		return s.blameTable(err)
	}
	trace := &report.Trace{Length: run.Length(), Open: openValues(run)}
	for _, signal := range run.Signals() {
		trace.Signals = append(trace.Signals, convertSignal(signal))
	}
	if err := s.checkColumns(trace, run); err != nil {
		return s.blameTable(err)
	}
	s.warnOfDefaults(run)
	if faults := run.Faults(); len(faults) > 0 {
		fault := faults[0]
		row := s.table.Rows[fault.Step].Number
		message := fmt.Sprintf("row %d (step %d) breaks %s:%d: %s", row, fault.Step, s.result.File, fault.Line, fault.Message)
		return s.blameTable(&csvtrace.Error{Row: row, Column: 1, Message: message})
	}
	s.result.Simulation = trace
	s.judge(run)
	return nil
}

func (s *simulation) read() (*csvtrace.Stimulus, error) {
	data, err := work.ReadFile(s.path, tableSize)
	if err != nil {
		return nil, err
	}
	if s.table, err = csvtrace.NewReader(s.model).Read(data); err != nil {
		return nil, err
	}
	return s.table.Stimulus(s.model.Inputs())
}

// blameTable turns an error, or several joined ones, into a refusal of the table.
func (s *simulation) blameTable(err error) refusal {
	if joined, isJoined := err.(interface{ Unwrap() []error }); isJoined {
		var all refusal
		for _, part := range joined.Unwrap() {
			all = append(all, s.blameTable(part)...)
		}
		return all
	}
	d := report.Diagnostic{Kind: report.InputError, File: s.path, Message: err.Error()}
	if cell, located := errors.AsType[*csvtrace.Error](err); located {
		d.Message, d.Line, d.Column = cell.Message, cell.Row, cell.Column
	} else if cell := s.table.Locate(err); cell != nil {
		return s.blameTable(cell)
	}
	return refusal{d}
}

// checkColumns refuses a column that names nothing, and warns of one that the run did not read.
// With a tolerance, the column of a computed signal holds expected values.
func (s *simulation) checkColumns(trace *report.Trace, run *lustre.Run) error {
	read := map[string]bool{csvtrace.StepColumn: true}
	var unread []string
	for _, signal := range trace.Signals {

		read[signal.Name] = read[signal.Name] || signal.Role == report.Input
	}
	for _, open := range trace.Open {
		read[open.Name] = true
	}
	for leaf := range s.model.Tree().Shown {
		column := slices.Index(s.table.Header.Cells, leaf.Name())
		if s.options.Reals.Tolerance == "" || column < 0 || read[leaf.Name()] {
			continue
		}
		read[leaf.Name()] = true
		if err := s.compare(trace, run, leaf, column); err != nil {
			return err
		}
	}
	for column, name := range s.table.Header.Cells {
		isRead, known := read[name]
		if !known && !csvtrace.Timeless(name) {
			if err := s.table.RefuseMisspelt(column, s.model); err != nil {
				return err
			}
		}
		if !isRead {
			unread = append(unread, name)
		}
	}
	s.warnOfColumns("unread-column", "the run computes or never reads these columns, so they are ignored: ", unread)
	return nil
}

// compare adds to the trace the first cell of a column that expects another value than the run has.
func (s *simulation) compare(trace *report.Trace, run *lustre.Run, leaf instance.Leaf, column int) error {
	t, arithmetic := leaf.Type(), s.options.Reals.Arithmetic
	for step, row := range s.table.Rows {
		cell := row.Cells[column]
		if cell == "" {
			continue
		}
		expected, err := t.Parse(cell)
		if err != nil {
			return s.table.Errorf(row, column, "%v", err)
		}
		if actual := run.Value(leaf, step); !t.Meets(arithmetic, actual, expected, s.tolerance) {
			trace.Mismatches = append(trace.Mismatches, report.TestFailure{
				Test: s.path, Row: row.Number, Column: column + 1, Step: step,
				Signal: leaf.Name(), Expected: cell, Actual: t.FormatIn(arithmetic, actual),
			})
			break
		}
	}
	return nil
}

func (s *simulation) warnOfDefaults(run *lustre.Run) {
	var columns []string
	for _, open := range run.OpenValues() {
		if open.Defaulted && !instance.IsSwitch(open.Name) {
			columns = append(columns, csvtrace.Heading(open))
		}
	}
	slices.Sort(columns)
	s.warnOfColumns("default-value", "the model leaves these open and no column gives them, so each is false or nearest to 0: ", slices.Compact(columns))
}

func (s *simulation) warnOfColumns(kind, message string, columns []string) {
	const mostNamed = 5
	if len(columns) > mostNamed {
		columns = append(columns[:mostNamed], fmt.Sprintf("and %d more", len(columns)-mostNamed))
	}
	if len(columns) > 0 {
		s.result.Warnings = append(s.result.Warnings, report.Diagnostic{Kind: kind, File: s.path, Message: message + strings.Join(columns, ", ")})
	}
}

// judge records how long each property holds. One run can refute a property, but never prove it.
func (s *simulation) judge(run *lustre.Run) {
	for i, index := range s.asked() {
		p := &s.result.Properties[i]
		for p.Depth < run.Length() && !slices.Contains(run.Failures(p.Depth), index) {
			p.Depth++
		}
		if p.Depth < run.Length() {
			p.Verdict = report.Invalid
		}
	}
	s.turnReachability()
}
