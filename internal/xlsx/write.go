// Package xlsx reads and writes the small part of Office Open XML that plain
// tables need. It stands in for excelize, whose initialisation would slow the
// start of every command; the tests check it against excelize.
package xlsx

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

// The limits of Excel.
const (
	maxRows       = 1 << 20
	maxColumns    = 1 << 14
	maxCellLength = 32767
	maxNameLength = 31
)

const (
	mainSpace     = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	relationSpace = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	packageSpace  = "http://schemas.openxmlformats.org/package/2006/"
	contentPrefix = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// Sheet is a table whose first row is its header, which is frozen and has filters.
type Sheet struct {
	Name          string
	Widths        []int // of each column, in characters
	FrozenColumns int
	Rows          [][]Cell
}

// Cell holds text, which is never taken for a formula, or else a number.
type Cell struct {
	Text   string
	Number *float64
	Style  Style
}

// Write writes a workbook. Sheet names are bent to Excel's rules, and text past
// its limit for a cell is cut with a note.
func Write(w io.Writer, sheets []Sheet) error {
	archive := zip.NewWriter(w)
	var failure error
	part := func(name string, write func(*bufio.Writer)) {
		if failure != nil {
			return
		}
		var file io.Writer
		if file, failure = archive.Create(name); failure == nil {
			out := bufio.NewWriter(file)
			fmt.Fprint(out, xml.Header)
			write(out)
			failure = out.Flush()
		}
	}
	part("[Content_Types].xml", func(out *bufio.Writer) { writeContentTypes(out, len(sheets)) })
	part("_rels/.rels", func(out *bufio.Writer) {
		writeRelations(out, []relation{{"book", "officeDocument", "xl/workbook.xml"}})
	})
	part("xl/workbook.xml", func(out *bufio.Writer) { writeWorkbook(out, sheets) })
	part("xl/styles.xml", writeStyles)
	relations := []relation{{"styles", "styles", "styles.xml"}}
	for i, sheet := range sheets {
		if len(sheet.Rows) > maxRows || len(sheet.Widths) > maxColumns {
			return fmt.Errorf("the sheet %s has %d rows and %d columns, and Excel allows %d and %d",
				sheet.Name, len(sheet.Rows), len(sheet.Widths), maxRows, maxColumns)
		}
		path := fmt.Sprintf("worksheets/sheet%d.xml", i+1)
		part("xl/"+path, sheet.write)
		relations = append(relations, relation{fmt.Sprint("rId", i+1), "worksheet", path})
	}
	part("xl/_rels/workbook.xml.rels", func(out *bufio.Writer) { writeRelations(out, relations) })
	if failure != nil {
		return failure
	}
	return archive.Close()
}

func writeContentTypes(out io.Writer, sheets int) {
	override := func(part, kind string) {
		fmt.Fprintf(out, `<Override PartName="/xl/%s.xml" ContentType="%s%s+xml"/>`, part, contentPrefix, kind)
	}
	fmt.Fprint(out, `<Types xmlns="`+packageSpace+`content-types"><Default Extension="xml" ContentType="application/xml"/>`,
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`)
	override("workbook", "sheet.main")
	override("styles", "styles")
	for i := range sheets {
		override(fmt.Sprint("worksheets/sheet", i+1), "worksheet")
	}
	fmt.Fprint(out, `</Types>`)
}

// relation leads from one part of the archive to another.
type relation struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

func writeRelations(out io.Writer, relations []relation) {
	fmt.Fprint(out, `<Relationships xmlns="`+packageSpace+`relationships">`)
	for _, r := range relations {
		fmt.Fprintf(out, `<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, r.ID, relationSpace, r.Type, r.Target)
	}
	fmt.Fprint(out, `</Relationships>`)
}

func writeWorkbook(out io.Writer, sheets []Sheet) {
	fmt.Fprint(out, `<workbook xmlns="`+mainSpace+`" xmlns:r="`+relationSpace+`"><bookViews><workbookView/></bookViews><sheets>`)
	names := sheetNames(sheets)
	for i, name := range names {
		fmt.Fprintf(out, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, escape(name), i+1)
	}
	fmt.Fprint(out, `</sheets><definedNames>`)
	for i, sheet := range sheets {
		fmt.Fprintf(out, `<definedName name="_xlnm._FilterDatabase" localSheetId="%d" hidden="1">'%s'!$A$1:$%s$%d</definedName>`,
			i, escape(names[i]), columnName(len(sheet.Widths)-1), len(sheet.Rows))
	}
	fmt.Fprint(out, `</definedNames></workbook>`)
}

// sheetNames drops the characters that Excel forbids, and numbers a repeated name.
func sheetNames(sheets []Sheet) []string {
	names := make([]string, len(sheets))
	taken := map[string]bool{"": true, "history": true}
	for i, sheet := range sheets {
		base := strings.Map(func(r rune) rune {
			if strings.ContainsRune(`[]:*?/\'`, r) || r < ' ' || r > 0xFFFD {
				return ' '
			}
			return r
		}, sheet.Name)
		for n, suffix := 2, ""; taken[strings.ToLower(names[i])]; n, suffix = n+1, fmt.Sprint(" ", n) {
			names[i] = strings.TrimSpace(fmt.Sprintf("%.*s%s", maxNameLength-len(suffix), base, suffix))
		}
		taken[strings.ToLower(names[i])] = true
	}
	return names
}

func (s Sheet) write(out *bufio.Writer) {
	pane, split := "bottomLeft", ""
	if s.FrozenColumns > 0 {
		pane, split = "bottomRight", fmt.Sprintf(` xSplit="%d"`, s.FrozenColumns)
	}
	fmt.Fprintf(out, `<worksheet xmlns="%s"><sheetViews><sheetView workbookViewId="0">`+
		`<pane%s ySplit="1" topLeftCell="%s2" activePane="%s" state="frozen"/></sheetView></sheetViews><cols>`,
		mainSpace, split, columnName(s.FrozenColumns), pane)
	for i, width := range s.Widths {
		fmt.Fprintf(out, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, width)
	}
	fmt.Fprint(out, `</cols><sheetData>`)
	for i, row := range s.Rows {
		fmt.Fprintf(out, `<row r="%d">`, i+1)
		for column, cell := range row {
			if cell.Number != nil {
				fmt.Fprintf(out, `<c r="%s%d" s="%d"><v>%s</v></c>`, columnName(column), i+1, cell.Style, strconv.FormatFloat(*cell.Number, 'g', -1, 64))
			} else if cell.Text != "" {
				fmt.Fprintf(out, `<c r="%s%d" s="%d" t="inlineStr"><is><t xml:space="preserve">%s</t></is></c>`,
					columnName(column), i+1, cell.Style, escape(fit(cell.Text)))
			}
		}
		fmt.Fprint(out, `</row>`)
	}
	fmt.Fprintf(out, `</sheetData><autoFilter ref="A1:%s%d"/></worksheet>`, columnName(len(s.Widths)-1), len(s.Rows))
}

// columnName turns 0 into A, and 26 into AA.
func columnName(index int) (name string) {
	for ; index >= 0; index = index/26 - 1 {
		name = string(rune('A'+index%26)) + name
	}
	return name
}

// fit counts bytes, of which text never has fewer than Excel's UTF-16 units.
func fit(text string) string {
	const note = " [cut: too long for a cell]"
	if len(text) <= maxCellLength {
		return text
	}
	return strings.ToValidUTF8(text[:maxCellLength-len(note)], "") + note
}

// escape writes what XML cannot hold as _xHHHH_, and guards text that already looks so.
func escape(text string) string {
	var escaped strings.Builder
	for i, r := range text {
		_, looksEscaped := escapedRune(text[i:])
		switch {
		case looksEscaped, r < ' ' && r != '\n' && r != '\t', r == utf8.RuneError+1, r == utf8.RuneError+2:
			fmt.Fprintf(&escaped, "_x%04X_", r)
		case strings.ContainsRune(`<>&"`, r):
			fmt.Fprintf(&escaped, "&#%d;", r)
		default:
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

const escapeLength = len("_xHHHH_")

// escapedRune reads the _xHHHH_ that text starts with, if it does.
func escapedRune(text string) (rune, bool) {
	if len(text) < escapeLength || !strings.HasPrefix(text, "_x") || text[escapeLength-1] != '_' {
		return 0, false
	}
	code, err := strconv.ParseUint(text[2:escapeLength-1], 16, 16)
	return rune(code), err == nil
}
