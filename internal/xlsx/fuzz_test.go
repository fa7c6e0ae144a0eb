package xlsx

import (
	"archive/zip"
	"bytes"
	"io"
	"testing"
)

// FuzzParts varies the XML inside a sound archive, which FuzzRead cannot reach past the checksums.
func FuzzParts(f *testing.F) {
	f.Add(`<workbook><sheets><sheet name="s" id="a"/><sheet name="old" state="hidden" id="a"/></sheets></workbook>`,
		`<Relationships><Relationship Id="a" Target="sheet.xml"/><Relationship Id="b" Type="x/sharedStrings" Target="/xl/strings.xml"/></Relationships>`,
		`<sst><si><t>id_x000D_</t></si><si><r><t>a</t></r><r><t>b</t></r></si></sst>`,
		`<worksheet><sheetData><row r="2"><c r="B2" t="s"><v>1</v></c><c t="b"><v>1</v></c></row><row><c><v>1.1E-3</v></c>`+
			`<c t="inlineStr"><is><t>x</t></is></c></row></sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells></worksheet>`)
	f.Fuzz(func(t *testing.T, book, links, texts, sheet string) {
		var data bytes.Buffer
		archive := zip.NewWriter(&data)
		for _, part := range [][2]string{{"workbook.xml", book}, {"_rels/workbook.xml.rels", links}, {"strings.xml", texts}, {"sheet.xml", sheet}} {
			must(io.WriteString(must(archive.CreateHeader(&zip.FileHeader{Name: "xl/" + part[0]})), part[1]))
		}
		check(archive.Close())
		grids, _ := Read(data.Bytes())
		for _, grid := range grids {
			if len(grid.Rows) > maxRows {
				t.Fatalf("a sheet has %d rows", len(grid.Rows))
			}
		}
	})
}
