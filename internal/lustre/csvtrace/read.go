package csvtrace

import (
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/instance"
	"github.com/lustrace/lustrace/internal/suggest"
	"github.com/lustrace/lustrace/internal/table"
)

// Table is a table with a header of distinct names, and a row for each step.
// Its names are spelt as in the model, and its numbers as in Lustre.
type Table struct {
	*table.Table
	columns map[string]int // by heading
}

// Error is a fault in one cell.
type Error = table.Error

// Reader reads tables for one model. Any goroutine may use it.
type Reader struct {
	spellings map[string][]string // of the model's signals, by their names in lower case
}

// NewReader returns a reader for a model's tables.
func NewReader(model *lustre.Model) *Reader {
	r := &Reader{spellings: map[string][]string{}}
	for _, stream := range model.Streams() {
		folded := strings.ToLower(stream.Name)
		r.spellings[folded] = append(r.spellings[folded], stream.Name)
	}
	if r.spellings[StepColumn] == nil {
		r.spellings[StepColumn] = []string{StepColumn}
	}
	return r
}

// Read reads a table in any form that package table does. A fault in a cell is an *Error.
func (r *Reader) Read(data []byte) (*Table, error) {
	read, err := table.Read(data, table.Values, func(cell string) bool {
		return r.spellings[strings.ToLower(cell)] != nil
	})
	if err != nil {
		return nil, err
	}
	t := &Table{read, map[string]int{}}
	for i := range t.Header.Cells {
		if err := r.nameColumn(t, i); err != nil {
			return nil, err
		}
	}
	if len(t.Rows) == 0 {
		return nil, &Error{
			Row:     t.Header.Number + 1,
			Column:  1,
			Message: "the table has no step; it needs a header, then a row for each step",
		}
	}
	if err := t.respellNumbers(); err != nil {
		return nil, err
	}
	return t, nil
}

// RefuseMisspelt returns an error if a column that names no signal nearly does. Any other holds remarks.
func (t *Table) RefuseMisspelt(column int, model *lustre.Model) error {
	var signals []string
	for _, stream := range model.Streams() {
		signals = append(signals, stream.Name)
	}
	name := Stream(t.Header.Cells[column])
	hint := suggest.Hint(name, signals)
	if hint == "" && !Timeless(t.Header.Cells[column]) {
		return nil
	}
	return t.Errorf(t.Header, column, "node %s has no signal %s%s", model.Main(), name, hint)
}

// nameColumn gives a heading the letter case that the model has.
func (r *Reader) nameColumn(t *Table, column int) error {
	name, delays := t.Header.Cells[column], 0
	if name == "" {
		return t.Errorf(t.Header, column, "the column has no name")
	}
	for ; len(name) > len(instance.Pre) && strings.EqualFold(name[:len(instance.Pre)], instance.Pre); delays++ {
		name = name[len(instance.Pre):]
	}
	switch spellings := r.spellings[strings.ToLower(name)]; {
	case len(spellings) == 1:
		name = spellings[0]
	case len(spellings) > 1 && !slices.Contains(spellings, name) && name != StepColumn:
		return t.Errorf(t.Header, column, "%s may be %s; write it in the same letter case as one of them",
			name, strings.Join(spellings, " or "))
	}
	name = strings.Repeat(instance.Pre, delays) + name
	if first, taken := t.columns[name]; taken {
		return t.Errorf(t.Header, column, "%s is already column %d", name, first+1)
	}
	t.Header.Cells[column], t.columns[name] = name, column
	return nil
}
