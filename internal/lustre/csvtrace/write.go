// Package csvtrace reads and writes runs as CSV: a header, then a row for each step.
//
// There is a column for each scalar input. Further columns give what else the
// model leaves open. "pre x" (x before step 0) and "f(1, true)" (a function at
// one point) have their value in the first row; a variable of an algebraic loop
// has one in each row. A column "step" only numbers the rows.
package csvtrace

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"github.com/lustrace/lustrace/internal/report"
)

// StepColumn numbers the rows, unless the model has an input of that name.
const StepColumn = "step"

// Write writes what Read needs to repeat a trace exactly.
func Write(w io.Writer, trace *report.Trace) error {
	var header []string
	columns := map[string][]string{}
	for _, signal := range trace.Signals {
		if signal.Role == report.Input {
			header, columns[signal.Name] = append(header, signal.Name), signal.Values
		}
	}
	for _, open := range trace.Open {
		if columns[open.Name] == nil {
			header, columns[open.Name] = append(header, open.Name), make([]string, trace.Length)
		}
		columns[open.Name][open.Step] = open.Value
	}
	if columns[StepColumn] == nil {
		header = slices.Insert(header, 0, StepColumn)
		for step := range trace.Length {
			columns[StepColumn] = append(columns[StepColumn], strconv.Itoa(step))
		}
	}
	records := [][]string{header}
	for step := range trace.Length {
		record := make([]string, len(header))
		for i, name := range header {
			record[i] = columns[name][step]
		}
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}
