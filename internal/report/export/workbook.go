package export

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"unicode/utf8"

	"github.com/lustrace/lustrace/internal/report/document"
	"github.com/lustrace/lustrace/internal/xlsx"
)

// writeWorkbook gives each table a sheet. Several models share a sheet, with a
// column for the file, except for the matrices.
func writeWorkbook(w io.Writer, documents []*document.Document) error {
	var tables []document.Section
	var matrices []xlsx.Sheet
	if len(documents) > 1 {
		tables = append(tables, document.Overview(documents))
	}
	for _, d := range documents {
		for _, s := range slices.Concat([]document.Section{findingTable(d)}, d.Sections, []document.Section{d.ElementTable(), traceTable(d)}) {
			if len(documents) > 1 {
				s = withFile(s, d.Result.File)
			}
			tables = appendTable(tables, s)
		}
		if len(d.Traced()) > 0 {
			matrix := matrixSheet(d)
			if len(documents) > 1 {
				matrix.Name += " " + filepath.Base(d.Result.File)
			}
			matrices = append(matrices, fitted(matrix, matrix.FrozenColumns)...)
		}
	}
	var sheets []xlsx.Sheet
	for _, s := range tables {
		labels := slices.IndexFunc(s.Columns, func(c document.Column) bool { return c.Kind == document.Figure })
		sheets = append(sheets, fitted(tableSheet(s), max(labels, 0))...)
	}
	return xlsx.Write(w, slices.Insert(sheets, min(1, len(sheets)), matrices...))
}

// fitted continues a sheet that is too large for Excel on further ones. Each
// repeats the header, and the first columns, which label the rows.
func fitted(sheet xlsx.Sheet, labels int) []xlsx.Sheet {
	const maxRows, maxColumns = 1 << 20, 1 << 14
	if len(sheet.Rows) <= maxRows && len(sheet.Widths) <= maxColumns {
		return []xlsx.Sheet{sheet}
	}
	var parts []xlsx.Sheet
	for rows := range slices.Chunk(sheet.Rows[1:], maxRows-1) {
		for from := labels; from < len(sheet.Widths); from += maxColumns - labels {
			to := from + maxColumns - labels
			part := xlsx.Sheet{Name: sheet.Name, FrozenColumns: labels, Widths: excerpt(sheet.Widths, labels, from, to)}
			if len(parts) > 0 {
				part.Name = fmt.Sprint(sheet.Name, " ", len(parts)+1)
			}
			for _, row := range slices.Concat(sheet.Rows[:1], rows) {
				if from == labels || from < len(row) { // a short trace has ended by then
					part.Rows = append(part.Rows, excerpt(row, labels, from, to))
				}
			}
			parts = append(parts, part)
		}
	}
	return parts
}

// excerpt returns the labels of a row, and then as much of row[from:to] as there is.
func excerpt[T any](row []T, labels, from, to int) []T {
	return slices.Concat(row[:min(labels, len(row))], row[min(from, len(row)):min(to, len(row))])
}

func findingTable(d *document.Document) document.Section {
	s := document.Section{
		Title:   "Summary",
		Columns: []document.Column{{Title: "Finding", Kind: document.Prose}, {Title: "State", Kind: document.Label}},
	}
	states := map[document.Mark]string{document.Good: "good", document.Bad: "failed", document.Open: "open"}
	add := func(text string, mark document.Mark) {
		s.Rows = append(s.Rows, []document.Cell{{Text: text}, {Text: states[mark], Mark: mark}})
	}
	add(d.Result.File+": "+d.Verdict().Text+".", d.Verdict().Mark)
	for _, finding := range d.Findings {
		add(finding.Text, finding.Mark)
	}
	return s
}

// traceTable stacks the traces that belong in print.
func traceTable(d *document.Document) document.Section {
	s := document.Section{Title: "Traces"}
	for i := range d.Traces {
		if trace := &d.Traces[i]; trace.Essential {
			table := prefixed(trace.Table(), "Trace", trace.Title)
			if s.Rows = append(s.Rows, table.Rows...); len(table.Columns) > len(s.Columns) {
				s.Columns = table.Columns
			}
		}
	}
	return s
}

func withFile(s document.Section, file string) document.Section { return prefixed(s, "Model", file) }

// prefixed adds a first column that has one value.
func prefixed(s document.Section, title, value string) document.Section {
	s.Columns, s.Rows = append([]document.Column{{Title: title, Kind: document.Name}}, s.Columns...), slices.Clone(s.Rows)
	for i, row := range s.Rows {
		s.Rows[i] = append([]document.Cell{{Text: value}}, row...)
	}
	return s
}

// appendTable adds the rows to an earlier table of the same title, if there is one, matching columns by title.
func appendTable(tables []document.Section, s document.Section) []document.Section {
	if len(s.Rows) == 0 {
		return tables
	}
	at := slices.IndexFunc(tables, func(t document.Section) bool { return t.Title == s.Title })
	if at < 0 {
		return append(tables, s)
	}
	joined := &tables[at]
	places := make([]int, len(s.Columns))
	for i, column := range s.Columns {
		if places[i] = slices.Index(joined.Columns, column); places[i] < 0 {
			places[i], joined.Columns = len(joined.Columns), append(joined.Columns, column)
		}
	}
	for _, row := range s.Rows {
		placed := make([]document.Cell, len(joined.Columns))
		for i, cell := range row {
			placed[places[i]] = cell
		}
		joined.Rows = append(joined.Rows, placed)
	}
	return tables
}

func tableSheet(s document.Section) xlsx.Sheet {
	const margin, filterButton, widest = 2, 4, 70
	sheet := xlsx.Sheet{Name: s.Title, Rows: make([][]xlsx.Cell, 1, 1+len(s.Rows))}
	for _, column := range s.Columns {
		sheet.Rows[0] = append(sheet.Rows[0], xlsx.Cell{Text: column.Title, Style: xlsx.Header})
		sheet.Widths = append(sheet.Widths, len(column.Title)+filterButton)
	}
	for _, row := range s.Rows {
		cells := make([]xlsx.Cell, len(row))
		for i, cell := range row {
			cells[i] = sheetCell(cell, s.Columns[i].Kind)
			sheet.Widths[i] = max(sheet.Widths[i], min(utf8.RuneCountInString(cell.Text)+margin, widest))
		}
		sheet.Rows = append(sheet.Rows, cells)
	}
	return sheet
}

func sheetCell(cell document.Cell, kind document.Kind) xlsx.Cell {
	switch {
	case cell.Count != nil:
		return xlsx.Cell{Number: new(float64(*cell.Count)), Style: xlsx.Plain}
	case cell.Share != nil && cell.Share.Score == cell.Share.MaxScore:
		return xlsx.Cell{Number: &cell.Share.Score, Style: xlsx.Percent}
	case cell.Mark != "":
		return xlsx.Cell{Text: cell.Text, Style: markStyle(cell.Mark)}
	case kind == document.Code || kind == document.Name:
		return xlsx.Cell{Text: cell.Text, Style: xlsx.Code}
	}
	return xlsx.Cell{Text: cell.Text, Style: xlsx.Plain}
}

func markStyle(mark document.Mark) xlsx.Style {
	switch mark {
	case document.Good:
		return xlsx.Green
	case document.Bad:
		return xlsx.Red
	case document.Must.Mark():
		return xlsx.Blue
	case document.May.Mark():
		return xlsx.PaleBlue
	case document.Irrelevant.Mark():
		return xlsx.Grey
	}
	return xlsx.Amber
}

func matrixSheet(d *document.Document) xlsx.Sheet {
	const markWidth = 8
	s := document.Section{Title: "Matrix", Columns: []document.Column{
		{Title: "Element", Kind: document.Name}, {Title: "Node", Kind: document.Name}, {Title: "Line", Kind: document.Figure}, {Title: "Class", Kind: document.Label},
	}}
	for i, e := range d.Result.Elements {
		s.Rows = append(s.Rows, []document.Cell{{Text: e.Name}, {Text: e.Node}, d.LineNumber(e.Line), d.Classes[i].Cell()})
	}
	sheet := tableSheet(s)
	sheet.FrozenColumns = 1
	for _, i := range d.Traced() {
		requirement := &d.Requirements[i]
		sheet.Widths = append(sheet.Widths, markWidth)
		sheet.Rows[0] = append(sheet.Rows[0], xlsx.Cell{Text: requirement.ID, Style: xlsx.TurnedHeader})
		for element, class := range requirement.Classes {
			var cell xlsx.Cell
			if class != document.Irrelevant {
				cell = sheetCell(class.Cell(), document.Label)
			}
			sheet.Rows[element+1] = append(sheet.Rows[element+1], cell)
		}
	}
	return sheet
}
