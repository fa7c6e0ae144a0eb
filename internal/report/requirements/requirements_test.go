package requirements

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/lustrace/lustrace/internal/report"
	"github.com/xuri/excelize/v2"
)

func result(properties ...string) *report.Result {
	r := &report.Result{}
	for _, name := range properties {
		r.Properties = append(r.Properties, report.Property{Name: name})
	}
	return r
}

func link(t *testing.T, table string, results ...*report.Result) {
	t.Helper()
	file, err := Parse("r.csv", []byte(table))
	if err != nil {
		t.Fatal(err)
	}
	file.Link(results)
}

func littleEndian(text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

func workbook(t *testing.T, sheets ...string) string {
	book := excelize.NewFile()
	for i, text := range sheets {
		sheet := fmt.Sprint("Sheet", i+1)
		_, err := book.NewSheet(sheet)
		for row, line := range strings.Split(text, "\n") {
			err = errors.Join(err, book.SetSheetRow(sheet, fmt.Sprint("A", row+1), new(strings.Split(line, "\t"))))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	var data bytes.Buffer
	if err := book.Write(&data); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestFormsOfOneTable(t *testing.T) {
	const tabs = "id\ttext\tproperty\nR1\tStop, at 5\" – “always”\ta b\nR2\tGo\t\n"
	want := []report.Requirement{
		{ID: "R1", Text: "Stop, at 5\" – “always”", Properties: []string{"a", "b"}},
		{ID: "R2", Text: "Go", Properties: []string{}},
	}
	for name, table := range map[string]string{
		"commas":       "id,text,property\nR1,\"Stop, at 5\"\" – “always”\",\"a, b\"\nR2,Go,\n",
		"tabs":         tabs,
		"UTF-16":       littleEndian(strings.ReplaceAll(tabs, "\n", "\r\n")),
		"Windows-1252": "id;text;property\nR1;Stop, at 5\" \x96 \x93always\x94;a|b\nR2;Go;n/a",
		"title and gaps": "\uFEFFPump, issue 3\n;;\n\nID;Text;Property;;\n" +
			"R1;Stop, at 5\" – “always”;a,b;;\n;;\nID;Text;Property\nR2;Go\n",
		"Excel's sep": "sep=;\nid;text;property\nR1;Stop, at 5\" – “always”;\"a;b\"\nR2;Go;-\n---;---\n",
		"DOORS": "Verified By\tObject Heading\t\tObject Identifier\tObject Text\n" +
			"\"a\nb\"\tx\t\tR1\t\"Stop,\nat 5\"\" – “always”\"\n\t\t\tR2\tGo\n",
		"a row each": "Property(s)\tRequirement_ID\tDESCRIPTION\n" +
			"a\tR1\tStop, at 5\" – “always”\n\tR2\tGo\nb\tR1\t\na\tR1\t\n",
		"its second page": workbook(t, "Cover\nID\t7", "Requirements\n\n"+tabs),
	} {
		t.Run(name, func(t *testing.T) {
			r := result("a", "b")
			link(t, table, r)
			if !reflect.DeepEqual(r.Requirements.List, want) || r.Warnings != nil {
				t.Errorf("got %q with the warnings %v", r.Requirements.List, r.Warnings)
			}
		})
	}
}

func TestBadTablesAreRefused(t *testing.T) {
	for table, want := range map[string]string{
		"":                                       "the file is empty",
		"id,text,property\n":                     "1:1: row 1, column 1: no requirement follows",
		"Title\nid,text,owner\nR1,a,b":           `2:4: row 2, column 4: no column is headed "property"; the header has id, text, owner`,
		"id,text,property,ID\nR1,a,b,c":          "1:4: row 1, column 4: id is already column 1",
		"id,text,property\nR1,Stop, now,a":       "2:4: row 2, column 4: the row is longer than the header",
		"id,text,property\nR1,\"Stop,a\nR2,Go,b": "2:2: row 2, column 2 (text): extraneous or missing",
		"id,text,property\n,Stop,a": "2:1: row 2, column 1 (id): " +
			"the row names the property a, but has no id",
		"id,text,property\nR1,Stop,a\nR1,Start,b": "3:2: row 3, column 2 (text): R1 has another text in row 2",
		"PK\x03\x04 cut short":                    "cannot read the workbook",
		"\xD0\xCF\x11\xE0":                        "old .xls workbook",
	} {
		if _, err := Parse("r.csv", []byte(table)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives the error %v, want %s", table, err, want)
		}
	}
}

func TestLinksAcrossModels(t *testing.T) {
	first, second := result("safe", "f~0.ok", "g~0.f~0.ok", "never late, or early"), result("live")
	link(t, "id;text;property\nR1;;safe live\nR2;;f.ok\nR3;;never late, or early\nR4;;sfae\n;A heading;\n",
		first, second)
	none := []string{}
	misspelt := report.Requirement{ID: "R4", Properties: none, Missing: []string{"sfae"}}
	for r, want := range map[*report.Result][]report.Requirement{
		first: {
			{ID: "R1", Properties: []string{"safe"}, Missing: []string{"live"}},
			{ID: "R2", Properties: []string{"f~0.ok", "g~0.f~0.ok"}},
			{ID: "R3", Properties: []string{"never late, or early"}}, misspelt,
		},
		second: {{ID: "R1", Properties: []string{"live"}, Missing: []string{"safe"}}, misspelt},
	} {
		if !reflect.DeepEqual(r.Requirements.List, want) {
			t.Errorf("got %q, want %q", r.Requirements.List, want)
		}
		if len(r.Warnings) != 2 || r.Warnings[0].Line != 6 || r.Warnings[1].Line != 5 ||
			!strings.HasSuffix(r.Warnings[1].Message, "did you mean safe?") {
			t.Errorf("the warnings are %v", r.Warnings)
		}
	}
	link(t, "id,text,property\nR1,,safe", first)
	if len(first.Warnings) > 0 {
		t.Errorf("a new table left the old one's warnings: %v", first.Warnings)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("Title\nid;text;property\nR1;5\" pipe;\"a\nb\"\n")
	f.Fuzz(func(t *testing.T, table string) {
		if file, err := Parse("r.csv", []byte(table)); err == nil {
			r := result("a")
			file.Link([]*report.Result{r})
			if len(r.Requirements.List) == 0 {
				t.Error("a table was accepted, but gave no requirement")
			}
		}
	})
}
