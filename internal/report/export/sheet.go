package export

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// worksheet is a table whose first row is its header, which is frozen and has filters.
type worksheet struct {
	name   string
	widths []int // of each column, in characters
	frozen int   // columns
	rows   [][]styledCell
}

// styledCell holds text, which is never taken for a formula, or else a number.
type styledCell struct {
	text   string
	number *float64
	look   look
}

// look is the style of a cell.
type look struct {
	fill                        string
	bold, code, percent, turned bool
}

const headerFill = "DDE3EA"

func (l look) style() *excelize.Style {
	style := &excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: 11, Bold: l.bold},
		Alignment: &excelize.Alignment{Vertical: "top", WrapText: true},
	}
	if l.fill != "" {
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{l.fill}}
	}
	switch {
	case l.code:
		style.Font = &excelize.Font{Family: "Consolas", Size: 10}
	case l.percent:
		style.CustomNumFmt = new("0.0%")
	case l.turned:
		style.Alignment = &excelize.Alignment{Vertical: "bottom", TextRotation: 90}
	}
	return style
}

func writeSheets(w io.Writer, sheets []worksheet) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	styles := map[look]int{}
	for i, name := range sheetNames(sheets) {
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), name)
		} else {
			_, err = book.NewSheet(name)
		}
		if err != nil {
			return err
		}
		if err := sheets[i].write(book, name, styles); err != nil {
			return err
		}
	}
	packed, err := book.WriteToBuffer()
	if err != nil {
		return err
	}
	return sortParts(w, packed.Bytes())
}

// sortParts makes equal workbooks equal files: excelize packs streamed sheets in a random order.
func sortParts(w io.Writer, packed []byte) error {
	parts, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return err
	}
	slices.SortFunc(parts.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	sorted := zip.NewWriter(w)
	for _, part := range parts.File {
		err = errors.Join(err, sorted.Copy(part))
	}
	return errors.Join(err, sorted.Close())
}

func (s worksheet) write(book *excelize.File, name string, styles map[look]int) error {
	corner, _ := excelize.CoordinatesToCellName(len(s.widths), len(s.rows))
	if err := book.AutoFilter(name, "A1:"+corner, nil); err != nil {
		return err
	}
	stream, err := book.NewStreamWriter(name)
	if err != nil {
		return err
	}
	free, _ := excelize.CoordinatesToCellName(s.frozen+1, 2)
	panes := &excelize.Panes{Freeze: true, XSplit: s.frozen, YSplit: 1, TopLeftCell: free, ActivePane: "bottomLeft"}
	if s.frozen > 0 {
		panes.ActivePane = "bottomRight"
	}
	err = stream.SetPanes(panes)
	for first := 0; first < len(s.widths); { // by runs of one width, since a trace has thousands of columns
		end := first + 1
		for end < len(s.widths) && s.widths[end] == s.widths[first] {
			end++
		}
		err = errors.Join(err, stream.SetColWidth(first+1, end, float64(s.widths[first])))
		first = end
	}
	for i, row := range s.rows {
		values := make([]any, len(row))
		for column, cell := range row {
			if _, made := styles[cell.look]; !made && err == nil {
				styles[cell.look], err = book.NewStyle(cell.look.style())
			}
			if cell.number != nil {
				values[column] = excelize.Cell{StyleID: styles[cell.look], Value: *cell.number}
			} else if cell.text != "" {
				values[column] = excelize.Cell{StyleID: styles[cell.look], Value: fitCell(cell.text)}
			}
		}
		err = errors.Join(err, stream.SetRow(fmt.Sprint("A", i+1), values))
	}
	return errors.Join(err, stream.Flush())
}

// fitCell says where it cuts. It counts bytes, of which text never has fewer than Excel's UTF-16 units.
func fitCell(text string) string {
	const note = " [cut: too long for a cell]"
	if len(text) <= excelize.TotalCellChars {
		return text
	}
	return strings.ToValidUTF8(text[:excelize.TotalCellChars-len(note)], "") + note
}

// sheetNames drops the characters that Excel forbids, and numbers a repeated name.
func sheetNames(sheets []worksheet) []string {
	names := make([]string, len(sheets))
	taken := map[string]bool{"": true, "history": true}
	for i, sheet := range sheets {
		base := strings.Map(func(r rune) rune {
			if strings.ContainsRune(`[]:*?/\'`, r) || r < ' ' || r > 0xFFFD {
				return ' '
			}
			return r
		}, sheet.name)
		suffix := ""
		for n := 2; taken[strings.ToLower(names[i])]; n++ {
			names[i] = strings.TrimSpace(fmt.Sprintf("%.*s%s", excelize.MaxSheetNameLength-len(suffix), base, suffix))
			suffix = fmt.Sprint(" ", n)
		}
		taken[strings.ToLower(names[i])] = true
	}
	return names
}
