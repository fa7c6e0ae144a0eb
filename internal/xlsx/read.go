package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// An archive can unpack to a thousand times its size, and one far cell implies all before it.
const (
	maxUnpacked = 32 << 20
	// MaxCells bounds the cells of all sheets together.
	MaxCells = 4_000_000
)

// Grid is the text of a sheet's cells. Rows[0] is row 1, and rows differ in length.
type Grid struct {
	Name string
	Rows [][]string
}

// IsArchive reports whether data starts as every workbook does.
func IsArchive(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// Read returns the visible sheets of a workbook. A formula gives its last
// value, and cells merged down a column each give the value that they share.
func Read(data []byte) ([]Grid, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	r := &reader{archive: archive}
	var book struct {
		Sheets []struct {
			Name     string `xml:"name,attr"`
			State    string `xml:"state,attr"`
			Relation string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	var links struct {
		Relations []relation `xml:"Relationship"`
	}
	if err := errors.Join(decode(r, "xl/workbook.xml", &book), decode(r, "xl/_rels/workbook.xml.rels", &links)); errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("the archive holds no Excel workbook")
	} else if err != nil {
		return nil, err
	}
	parts := map[string]string{}
	for _, link := range links.Relations {
		part, isAbsolute := strings.CutPrefix(link.Target, "/")
		if !isAbsolute {
			part = path.Join("xl", part)
		}
		if parts[link.ID] = part; path.Base(link.Type) == "sharedStrings" {
			if err := decode(r, part, &r.shared); err != nil {
				return nil, err
			}
		}
	}
	var grids []Grid
	for _, sheet := range book.Sheets {
		if sheet.State != "" && sheet.State != "visible" {
			continue
		}
		var content worksheet
		grid := Grid{Name: sheet.Name}
		if err = decode(r, parts[sheet.Relation], &content); err == nil {
			err = r.fill(&grid, &content)
		}
		if err != nil {
			return nil, fmt.Errorf("sheet %s: %w", sheet.Name, err)
		}
		grids = append(grids, grid)
	}
	return grids, nil
}

func decode[T any](r *reader, name string, into *T) error {
	if info, err := fs.Stat(r.archive, name); err != nil {
		return err
	} else if info.Size() > int64(maxUnpacked-r.unpacked) || info.Size() < 0 {
		return fmt.Errorf("the workbook unpacks to more than the limit of %d MB", maxUnpacked>>20)
	}
	data, err := fs.ReadFile(r.archive, name)
	if err != nil {
		return err
	}
	r.unpacked += len(data)
	return xml.Unmarshal(data, into)
}

type worksheet struct {
	Rows []struct {
		Number int          `xml:"r,attr"`
		Cells  []storedCell `xml:"c"`
	} `xml:"sheetData>row"`
	Merges []struct {
		Range string `xml:"ref,attr"`
	} `xml:"mergeCells>mergeCell"`
}

type storedCell struct {
	Place  string   `xml:"r,attr"`
	Type   string   `xml:"t,attr"`
	Value  string   `xml:"v"`
	Inline richText `xml:"is"`
}

type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return unescape(t.Plain + strings.Join(t.Runs, "")) }

type reader struct {
	archive *zip.Reader
	shared  struct {
		Texts []richText `xml:"si"`
	}
	cells, unpacked int
}

func (r *reader) fill(grid *Grid, content *worksheet) error {
	row := -1
	for _, stored := range content.Rows {
		if row++; stored.Number > 0 {
			row = stored.Number - 1
		}
		column := -1
		for _, cell := range stored.Cells {
			if column++; cell.Place != "" {
				_, column = locate(cell.Place)
			}
			text, err := r.text(cell)
			if err == nil {
				err = r.set(grid, row, column, text)
			}
			if err != nil {
				return err
			}
		}
	}
	for _, merge := range content.Merges {
		first, last, _ := strings.Cut(merge.Range, ":")
		top, column := locate(first)
		bottom, _ := locate(last)
		if top < 0 || top >= len(grid.Rows) || column < 0 || column >= len(grid.Rows[top]) {
			continue
		}
		for row := top + 1; row <= min(bottom, len(grid.Rows)-1); row++ {
			if err := r.set(grid, row, column, grid.Rows[top][column]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reader) text(cell storedCell) (string, error) {
	switch cell.Type {
	case "s":
		index, err := strconv.Atoi(cell.Value)
		if err != nil || index < 0 || index >= len(r.shared.Texts) {
			return "", fmt.Errorf("cell %s refers to a text that the workbook lacks", cell.Place)
		}
		return r.shared.Texts[index].String(), nil
	case "inlineStr":
		return cell.Inline.String(), nil
	case "b":
		return strconv.FormatBool(cell.Value == "1"), nil
	case "", "n":
		// Excel stores 1.1 as 1.1000000000000001, and shows the shortest decimal for that double.
		if value, err := strconv.ParseFloat(cell.Value, 64); err == nil && strings.ContainsAny(cell.Value, ".eE") {
			return strconv.FormatFloat(value, 'f', -1, 64), nil
		}
	}
	return unescape(cell.Value), nil
}

func (r *reader) set(grid *Grid, row, column int, text string) error {
	if text == "" {
		return nil
	}
	if row >= maxRows || column < 0 || column >= maxColumns {
		return errors.New("a cell lies outside the sheet")
	}
	rows := max(row+1-len(grid.Rows), 0)
	grid.Rows = append(grid.Rows, make([][]string, rows)...)
	columns := max(column+1-len(grid.Rows[row]), 0)
	if r.cells += 1 + rows + columns; r.cells > MaxCells {
		return fmt.Errorf("the workbook has more than the limit of %d cells", MaxCells)
	}
	grid.Rows[row] = append(grid.Rows[row], make([]string, columns)...)
	grid.Rows[row][column] = text
	return nil
}

// locate turns "B3" into row 2 and column 1. A part that is missing gives -1.
func locate(place string) (row, column int) {
	letters := slices.IndexFunc([]byte(place), func(c byte) bool { return c < 'A' || c > 'Z' })
	if letters < 0 || letters > len("XFD") {
		return -1, -1
	}
	for _, letter := range place[:letters] {
		column = column*26 + int(letter-'A') + 1
	}
	row, _ = strconv.Atoi(place[letters:])
	return row - 1, column - 1
}

func unescape(text string) string {
	var plain strings.Builder
	for len(text) > 0 {
		if r, isEscape := escapedRune(text); isEscape {
			plain.WriteRune(r)
			text = text[escapeLength:]
		} else {
			plain.WriteByte(text[0])
			text = text[1:]
		}
	}
	return plain.String()
}
