package csvtrace

import (
	"errors"
	"fmt"
	"strings"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/instance"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Stimulus is a table as the arguments of lustre.Model.Simulate.
type Stimulus struct {
	Inputs [][]num.Rat
	Open   []lustre.OpenValue
}

// Stimulus parses the inputs, and takes every other cell as an open value. Its
// error joins an *Error for the missing columns or, failing that, for the first
// bad cell of each column.
func (t *Table) Stimulus(inputs []lustre.Input) (*Stimulus, error) {
	s := &Stimulus{Inputs: make([][]num.Rat, len(t.Rows))}
	var missing []string
	for _, input := range inputs {
		if _, found := t.columns[input.Name]; !found {
			missing = append(missing, input.Name)
		}
	}
	if len(missing) > 0 {
		return nil, t.Errorf(t.Header, len(t.Header.Cells),
			"no column for the input %s", strings.Join(missing, ", nor for "))
	}
	for step := range s.Inputs {
		s.Inputs[step] = make([]num.Rat, len(inputs))
	}
	var faults []error
	isInput := make([]bool, len(t.Header.Cells))
	for i, input := range inputs {
		column := t.columns[input.Name]
		isInput[column] = true
		faults = append(faults, t.parseColumn(column, input, i, s.Inputs))
	}
	for column := range t.Header.Cells {
		if !isInput[column] {
			faults = append(faults, t.addOpen(column, s))
		}
	}
	return s, errors.Join(faults...)
}

func (t *Table) parseColumn(column int, input lustre.Input, index int, steps [][]num.Rat) (err error) {
	for step, row := range t.Rows {
		if row.Cells[column] == "" {
			return t.Errorf(row, column, "the cell is empty")
		}
		steps[step][index], err = input.Parse(row.Cells[column])
		if err != nil {
			return t.Errorf(row, column, "%v", err)
		}
	}
	return nil
}

func (t *Table) addOpen(column int, s *Stimulus) error {
	heading := t.Header.Cells[column]
	for step, row := range t.Rows {
		value := lustre.OpenValue{Name: heading, Step: step, Value: row.Cells[column]}
		if value.Value == "" {
			continue
		}
		if Timeless(heading) {
			if step > 0 {
				return t.Errorf(row, column, "this column has one value, which belongs in its first row")
			}
			value.Name, value.Step = Stream(heading), -1
		}
		s.Open = append(s.Open, value)
	}
	return nil
}

// Heading returns the name of the column that gives an open value.
func Heading(value lustre.OpenValue) string {
	if value.Cause == lustre.BeforeStart {
		return instance.Pre + value.Name
	}
	return value.Name
}

// Stream is the inverse of Heading: it returns the Name of a column's open values.
func Stream(heading string) string { return strings.TrimPrefix(heading, instance.Pre) }

// Timeless reports whether a column is of the kind that has one value for the whole run.
func Timeless(heading string) bool {
	return strings.HasPrefix(heading, instance.Pre) || strings.HasSuffix(heading, ")")
}

// Locate finds the cell that Simulate refused as an open value, whose type only
// the run could tell. It returns nil for any other error.
func (t *Table) Locate(refusal error) *Error {
	if t == nil {
		return nil
	}
	for column, heading := range t.Header.Cells {
		reason, aboutColumn := strings.CutPrefix(refusal.Error(), "the value given for "+Stream(heading)+": ")
		for _, row := range t.Rows {
			if aboutColumn && strings.HasPrefix(reason, fmt.Sprintf("%.60q", row.Cells[column])) {
				return t.Errorf(row, column, "%s", reason)
			}
		}
	}
	return nil
}
