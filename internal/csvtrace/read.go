package csvtrace

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lustrace/lustrace/internal/table"
)

// Table is a table with a header of distinct names, and a row for each step.
type Table struct{ *table.Table }

// Error is a fault in one cell.
type Error = table.Error

// Read reads a table in any form that package table does. A fault in a cell is an *Error.
func Read(data []byte) (*Table, error) {
	t, err := table.Read(data, isName)
	if err != nil {
		return nil, err
	}
	for i, name := range t.Header.Cells {
		if name == "" {
			return nil, t.Errorf(t.Header, i, "the column has no name")
		}
		if first := slices.Index(t.Header.Cells, name); first < i {
			return nil, t.Errorf(t.Header, i, "%s is already column %d", name, first+1)
		}
	}
	if len(t.Rows) == 0 {
		return nil, &Error{Row: t.Header.Number + 1, Column: 1, Message: "the table has no step; it needs a header, then a row for each step"}
	}
	return &Table{t}, nil
}

// isName tells a heading from a title, a number or a Boolean.
func isName(cell string) bool {
	first, _ := utf8.DecodeRuneInString(cell)
	return Timeless(cell) && !strings.ContainsAny(cell, ";\t") ||
		(unicode.IsLetter(first) || strings.ContainsRune("_~!", first)) && !strings.ContainsAny(cell, ",;\t ") &&
			!strings.EqualFold(cell, "true") && !strings.EqualFold(cell, "false")
}
