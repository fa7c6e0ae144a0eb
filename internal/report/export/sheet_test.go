package export

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestSheetsKeepTextAndExcelsLimits(t *testing.T) {
	texts := []string{"=1+1", " <a> & ", "007", "two\nlines", "é∧😀", strings.Repeat("é", 40_000)}
	sheet := worksheet{name: "a/b: " + strings.Repeat("x", 40), widths: []int{10}}
	for _, text := range texts {
		sheet.rows = append(sheet.rows, []styledCell{{text: text}})
	}
	var file bytes.Buffer
	if err := writeSheets(&file, []worksheet{sheet, sheet}); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	names := book.GetSheetList()
	want := []string{"a b  " + strings.Repeat("x", 26), "a b  " + strings.Repeat("x", 24) + " 2"}
	if !slices.Equal(names, want) {
		t.Errorf("the sheets are %q", names)
	}
	rows, err := book.GetRows(names[1])
	if err != nil {
		t.Fatal(err)
	}
	last := len(texts) - 1
	for i, text := range texts[:last] {
		if rows[i][0] != text {
			t.Errorf("%q became %q", text, rows[i][0])
		}
	}
	if !strings.HasSuffix(rows[last][0], "[cut: too long for a cell]") {
		t.Error("a cell was cut in silence")
	}
}
