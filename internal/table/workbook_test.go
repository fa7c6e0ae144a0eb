package table

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

const sheet = "Sheet1"

// secondRows reads a workbook with one header and whatever fill adds.
func secondRows(t *testing.T, numbers Numbers, fill func(*excelize.File) error) string {
	book := excelize.NewFile()
	if err := errors.Join(book.SetSheetRow(sheet, "A1", &[]string{"a", "b"}), fill(book)); err != nil {
		t.Fatal(err)
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	read, err := Read(data.Bytes(), numbers, func(string) bool { return false })
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(read.Rows)
}

func formatted(value float64, format string) func(*excelize.File) error {
	return func(book *excelize.File) error {
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
		return errors.Join(err, book.SetCellValue(sheet, "A2", value), book.SetCellStyle(sheet, "A2", "A2", style))
	}
}

func TestWorkbookCells(t *testing.T) {
	for _, c := range []struct {
		numbers Numbers
		fill    func(*excelize.File) error
		want    string
	}{
		{Values, formatted(0.30000000000000004, "General"), "[0.3 ]"},
		{Values, formatted(0.125, "0.0"), "[0.125 ]"},
		{AsShown, formatted(3.1, "0.00"), "[3.10 ]"},
		{AsShown, formatted(7, `"REQ-"000`), "[REQ-007 ]"},
		{Values, func(b *excelize.File) error { return b.SetCellBool(sheet, "B2", true) }, "[ TRUE]"},
		{Values, func(b *excelize.File) error {
			return errors.Join(b.SetCellInt(sheet, "A2", 1),
				b.SetCellInt(sheet, "B3", 2), b.MergeCell(sheet, "A2", "A3"))
		}, "{3 [1 2]}"},
		{Values, func(b *excelize.File) error {
			return errors.Join(b.SetCellFormula(sheet, "B2", "1+1"),
				b.SetCellInt(sheet, "A2", 1), b.UpdateLinkedValue())
		}, "row 2, column 2 (b): the formula has no saved value"},
	} {
		if got := secondRows(t, c.numbers, c.fill); !strings.Contains(got, c.want) {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
