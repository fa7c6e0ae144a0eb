package command

import (
	"errors"

	"github.com/lustrace/lustrace/internal/lustre/csvtrace"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// TableSize bounds a table of inputs, in bytes, since the interpreter keeps every step.
const TableSize = 64 << 20

// Reals says how tests compute and compare reals.
type Reals struct {
	Arithmetic num.Arithmetic
	// Tolerance is a number of at least 0, as it was typed, or empty.
	Tolerance string
}

// UseReals notes the settings in the result, and returns the tolerance.
func (j *Job) UseReals() num.Rat {
	reals := j.Options.Reals
	if reals.Arithmetic == num.Double {
		j.Result.Options.Arithmetic = string(num.Double)
	}
	j.Result.Options.Tolerance = reals.Tolerance
	tolerance, _ := types.ParseNumber(reals.Tolerance)
	return tolerance
}

// BlameTable turns an error, or several joined ones, into a refusal of the table.
func BlameTable(path string, table *csvtrace.Table, err error) Refusal {
	if joined, isJoined := err.(interface{ Unwrap() []error }); isJoined {
		var all Refusal
		for _, part := range joined.Unwrap() {
			all = append(all, BlameTable(path, table, part)...)
		}
		return all
	}
	d := report.Diagnostic{Kind: report.InputError, File: path, Message: err.Error()}
	if cell, located := errors.AsType[*csvtrace.Error](err); located {
		d.Message, d.Line, d.Column = cell.Message, cell.Row, cell.Column
	} else if cell := table.Locate(err); cell != nil {
		return BlameTable(path, table, cell)
	}
	return Refusal{d}
}
