// Package table reads tables as people save them: an Excel workbook, or text
// with commas, semicolons or tabs in any encoding that a model may have. There
// may be a title above the header, and empty rows anywhere.
package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/work"
)

// Table is a header, and rows of its width.
type Table struct {
	Header Row
	Rows   []Row
	// Separator is the character between cells, or 0 for a workbook.
	Separator rune
}

// Row is a row of the file. Its cells have no surrounding spaces.
type Row struct {
	Number int // from 1, counting titles and empty rows, as a spreadsheet does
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

// Numbers says how to read the numbers of a workbook.
type Numbers uint8

const (
	// Values ignores a cell's format, which may hide digits.
	Values Numbers = iota
	// AsShown applies it, as labels like 3.10 and REQ-007 need.
	AsShown
)

const maxCells = 4_000_000

var errTooManyCells = fmt.Errorf("the table has more than the limit of %d cells", maxCells)

// titleRows is how far down the header is sought, not counting empty rows.
const titleRows = 30

// reading is one way to read a file: a sheet of a workbook, or text split by one separator.
type reading struct {
	rows  []Row      // without the empty ones
	fault *cellFault // the first cell that could not be read

	separator rune
}

// Read reads a table. Its header is the row with the most cells that known
// accepts, on any sheet and with any separator. Among equals the earliest wins,
// so without a known name it is the first row. A fault in a cell is an *Error.
func Read(data []byte, numbers Numbers, known func(name string) bool) (*Table, error) {
	readings, err := read(data, numbers)
	if err != nil {
		return nil, err
	}
	var best reading
	bestScore := -1
	for _, r := range readings {
		for i, row := range r.rows[:min(len(r.rows), titleRows)] {
			if score := countFunc(row.Cells, known); score > bestScore {
				best, bestScore = reading{r.rows[i:], r.fault, r.separator}, score
			}
		}
	}
	if bestScore < 0 && len(readings) > 0 {
		best = readings[0]
	}
	if len(best.rows) > 0 && len(best.rows)*len(best.rows[0].Cells) > maxCells {
		return nil, errTooManyCells
	}
	t := &Table{Separator: best.separator}
	for _, row := range best.rows {
		if err := t.add(row); err != nil {
			return nil, err
		}
	}
	if failure := best.fault; failure != nil {
		return nil, t.Errorf(Row{Number: failure.row}, failure.column, "%v", failure.error)
	}
	return t, nil
}

func countFunc(cells []string, accept func(string) bool) (n int) {
	for _, cell := range cells {
		if accept(cell) {
			n++
		}
	}
	return n
}

func (t *Table) add(row Row) error {
	switch width := len(t.Header.Cells); {
	case width == 0:
		t.Header = row
	case len(row.Cells) > width && t.Separator == ',':
		return t.Errorf(row, width,
			"the row is longer than the header; a cell that holds a comma, even a decimal one, needs quotes")
	case len(row.Cells) > width:
		return t.Errorf(row, width, "the row is longer than the header")
	default:
		row.Cells = append(row.Cells, make([]string, width-len(row.Cells))...)
		t.Rows = append(t.Rows, row)
	}
	return nil
}

func read(data []byte, numbers Numbers) (readings []reading, err error) {
	const compoundFile, archive = "\xD0\xCF\x11\xE0", "PK\x03\x04"
	switch {
	case bytes.HasPrefix(data, []byte(compoundFile)):
		return nil, errors.New("this is an old .xls workbook, " +
			"or one with a password; save it as a plain .xlsx or as CSV")
	case bytes.HasPrefix(data, []byte(archive)):
		readings, err = readWorkbook(data, numbers)
		if err != nil {
			return nil, fmt.Errorf("cannot read the workbook: %w", err)
		}
		return readings, nil
	}
	text := work.Decode(data)
	for i, separator := range separators(text) {
		switch n := strings.Count(text, string(separator)); {
		case n+strings.Count(text, "\n") > maxCells:
			return nil, errTooManyCells
		case n > 0 || i == 0:
			readings = append(readings, readText(text, separator))
		}
	}
	return readings, nil
}

// separators puts first the one that the text has first, outside quotes.
func separators(text string) []rune {
	all, quoted := []rune{',', ';', '\t'}, false
	for _, r := range text {
		quoted = quoted != (r == '"')
		if !quoted && slices.Contains(all, r) {
			i := slices.Index(all, r)
			all[0], all[i] = all[i], all[0]
			break
		}
	}
	return all
}

type cellFault struct {
	error
	row, column int
}

func readText(text string, separator rune) reading {
	r := reading{separator: separator}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	for {
		start := reader.InputOffset()
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return r
		}
		failure, failed := errors.AsType[*csv.ParseError](err)
		if !failed {
			number, _ := reader.FieldPos(0)
			r.add(number, cells)
			continue
		}
		// A quote within a cell, as in 5" pipe, is only text.
		// One that opens a cell and never closes would swallow rows.
		if record := text[start:reader.InputOffset()]; errors.Is(err, csv.ErrBareQuote) {
			lenient := csv.NewReader(strings.NewReader(record))
			lenient.Comma, lenient.LazyQuotes, lenient.TrimLeadingSpace = separator, true, reader.TrimLeadingSpace
			if cells, err := lenient.Read(); err == nil && !strings.HasSuffix(cells[len(cells)-1], "\n") {
				r.add(failure.StartLine, cells)
				continue
			}
		}
		r.fault = &cellFault{failure.Err, failure.StartLine, len(cells)}
		return r
	}
}

func (r *reading) add(number int, cells []string) {
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) > 0 {
		r.rows = append(r.rows, Row{number, cells})
	}
}
