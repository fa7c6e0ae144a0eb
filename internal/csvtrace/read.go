package csvtrace

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/lustre/source"
)

// Table is a CSV file with a header of distinct names, and rows of its width.
type Table struct {
	Header Row
	Rows   []Row
}

// Row is a row of the file. Its cells have no surrounding spaces.
type Row struct {
	Number int // from 1, counting the header and empty rows, as a spreadsheet does
	Cells  []string
}

// Error is a fault in one cell. Rows and columns count from 1.
type Error struct {
	Row, Column int
	Message     string
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %s", e.Row, e.Column, e.Message) }

// Errorf returns an error that names the row, and the column with an index from 0.
func (t *Table) Errorf(row Row, column int, format string, args ...any) *Error {
	place := fmt.Sprintf("row %d, column %d", row.Number, column+1)
	if row.Number != t.Header.Number && column < len(t.Header.Cells) {
		place += " (" + t.Header.Cells[column] + ")"
	}
	return &Error{row.Number, column + 1, place + ": " + fmt.Sprintf(format, args...)}
}

// Read reads a table in any encoding that a model may have, with commas,
// semicolons or tabs between its cells. Empty rows are skipped. Its error is an *Error.
func Read(data []byte) (*Table, error) {
	text := source.New("", data).Text
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = separator(text), -1
	reader.TrimLeadingSpace = reader.Comma != '\t'
	t := &Table{}
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if failure, isParse := errors.AsType[*csv.ParseError](err); isParse {
			return nil, t.Errorf(Row{Number: failure.StartLine}, len(cells), "%v", failure.Err)
		}
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		number, _ := reader.FieldPos(0)
		if err := t.add(Row{number, cells}); err != nil {
			return nil, err
		}
	}
	if len(t.Rows) == 0 {
		return nil, &Error{t.Header.Number + 1, 1, "the table has no step; it needs a header, then a row for each step"}
	}
	return t, nil
}

// separator is whichever comes first, since a name may hold a comma only within quotes.
func separator(text string) rune {
	header, _, _ := strings.Cut(strings.TrimLeft(text, "\n"), "\n")
	quoted := false
	for _, r := range header {
		if quoted = quoted != (r == '"'); !quoted && strings.ContainsRune(",;\t", r) {
			return r
		}
	}
	return ','
}

func (t *Table) add(row Row) error {
	for len(row.Cells) > 0 && row.Cells[len(row.Cells)-1] == "" {
		row.Cells = row.Cells[:len(row.Cells)-1]
	}
	width := len(t.Header.Cells)
	switch {
	case len(row.Cells) == 0:
	case width == 0:
		return t.setHeader(row)
	case len(row.Cells) > width:
		return t.Errorf(row, width, "the row is longer than the header")
	default:
		row.Cells = append(row.Cells, make([]string, width-len(row.Cells))...)
		t.Rows = append(t.Rows, row)
	}
	return nil
}

func (t *Table) setHeader(header Row) error {
	t.Header = header
	for i, name := range header.Cells {
		if name == "" {
			return t.Errorf(header, i, "the column has no name")
		}
		if first := slices.Index(header.Cells, name); first < i {
			return t.Errorf(header, i, "%s is already column %d", name, first+1)
		}
	}
	return nil
}
