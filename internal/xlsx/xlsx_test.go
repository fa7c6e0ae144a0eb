package xlsx

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func written(sheets ...Sheet) []byte {
	var data bytes.Buffer
	check(Write(&data, sheets))
	return data.Bytes()
}

func TestExcelizeReadsWhatIsWritten(t *testing.T) {
	data := written(Sheet{Name: "Scores", Widths: []int{20, 8}, FrozenColumns: 1, Rows: [][]Cell{
		{{Text: "name", Style: Header}, {Text: "score", Style: TurnedHeader}},
		{{Text: "=1+1", Style: Plain}, {Number: new(0.125), Style: Percent}},
	}})
	book := must(excelize.OpenReader(bytes.NewReader(data)))
	if rows, want := must(book.GetRows("Scores")), [][]string{{"name", "score"}, {"=1+1", "12.5%"}}; !reflect.DeepEqual(rows, want) {
		t.Errorf("rows are %q, want %q", rows, want)
	}
	if formula := must(book.GetCellFormula("Scores", "A2")); formula != "" {
		t.Errorf("text became the formula %s", formula)
	}
	if panes := must(book.GetPanes("Scores")); !panes.Freeze || panes.XSplit != 1 || panes.YSplit != 1 {
		t.Errorf("panes are %+v, want the first row and column frozen", panes)
	}
	if names := book.GetDefinedName(); len(names) != 1 || names[0].RefersTo != "'Scores'!$A$1:$B$2" {
		t.Errorf("the filter's range is %+v", names)
	}
	if style := must(book.GetStyle(must(book.GetCellStyle("Scores", "B1")))); style.Alignment.TextRotation != 90 || !style.Font.Bold {
		t.Errorf("the turned header has the style %+v", style)
	}
}

func TestTextSurvives(t *testing.T) {
	for _, text := range []string{`<a href="x">&amp;`, " padded\t", "two\nlines\r", "bell\a\x00", "_x0041_ _x005F_", "größer 𝔸 \uFFFE"} {
		data := written(Sheet{Name: "s", Widths: []int{1}, Rows: [][]Cell{{{Text: text}}}})
		if got := must(Read(data))[0].Rows[0][0]; got != text {
			t.Errorf("Read gives %q for %q", got, text)
		}
		if got := must(must(excelize.OpenReader(bytes.NewReader(data))).GetCellValue("s", "A1")); got != text {
			t.Errorf("excelize gives %q for %q", got, text)
		}
	}
}

func TestExcelsLimitsAreKept(t *testing.T) {
	sheet := func(name, text string) Sheet {
		return Sheet{Name: name, Widths: []int{1}, Rows: [][]Cell{{{Text: text}}}}
	}
	long := strings.Repeat("n", 40)
	grids := must(Read(written(sheet("a/b'", strings.Repeat("é", 20000)), sheet("A B", "x"), sheet(long, "x"), sheet(long, "x"))))
	for i, want := range []string{"a b", "A B 2", long[:31], long[:29] + " 2"} {
		if grids[i].Name != want {
			t.Errorf("sheet %d is called %q, want %q", i, grids[i].Name, want)
		}
	}
	if cell := grids[0].Rows[0][0]; len(cell) > maxCellLength || !strings.HasSuffix(cell, "é [cut: too long for a cell]") {
		t.Errorf("a long cell has %d bytes, and ends in %q", len(cell), cell[len(cell)-40:])
	}
	if err := Write(&bytes.Buffer{}, []Sheet{{Widths: make([]int, maxColumns+1)}}); err == nil {
		t.Error("a sheet that is too wide was written")
	}
}

func TestReadsWhatExcelizeWrites(t *testing.T) {
	const sheet = "Sheet1"
	book := excelize.NewFile()
	check(book.SetSheetRow(sheet, "B2", &[]any{"R-1", 1.1, true, 12345678901234}))
	check(book.SetCellRichText(sheet, "C3", []excelize.RichTextRun{{Text: "shall "}, {Text: "not", Font: &excelize.Font{Bold: true}}}))
	check(book.MergeCell(sheet, "B2", "B3"))
	check(book.SetCellStr(sheet, "AA4", "far"))
	must(book.NewSheet("Old"))
	check(book.SetSheetVisible("Old", false))
	want := []Grid{{sheet, [][]string{nil, {"", "R-1", "1.1", "true", "12345678901234"}, {"", "R-1", "shall not"}, append(make([]string, 26), "far")}}}
	if grids := must(Read(must(book.WriteToBuffer()).Bytes())); !reflect.DeepEqual(grids, want) {
		t.Errorf("got %q, want %q", grids, want)
	}
}

func FuzzRead(f *testing.F) {
	data := written(Sheet{Name: "s", Widths: []int{1}, Rows: [][]Cell{{{Text: "x"}}}})
	f.Add(data)
	f.Add(data[:len(data)/2])
	f.Fuzz(func(t *testing.T, data []byte) {
		if grids, err := Read(data); err != nil && grids != nil {
			t.Errorf("sheets came with the error %v", err)
		}
	})
}
