package export_test

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/report/document"
	"github.com/lustrace/lustrace/internal/report/export"
	"github.com/lustrace/lustrace/internal/report/text"
)

// TestStoredResultsOpenWhole reads what earlier releases stored. The files of
// testdata/stored are evidence that users keep: add to them, and never edit them.
func TestStoredResultsOpenWhole(t *testing.T) {
	paths := must(filepath.Glob(filepath.Join("testdata", "stored", "*.json")))
	if len(paths) == 0 {
		t.Fatal("no stored result was found")
	}
	for _, path := range paths {
		for line := range strings.Lines(string(must(os.ReadFile(path)))) {
			r := must(report.ReadJSON(strings.NewReader(line)))[0]
			var stored, kept any
			if json.Unmarshal([]byte(line), &stored) != nil ||
				json.Unmarshal([]byte(render(".json", r)), &kept) != nil || !holds(kept, stored) {
				t.Errorf("%s: the result of %s lost something on the way through", path, r.Command)
			}
			for _, format := range export.Formats() {
				render(format.Extension, r)
			}
		}
	}
	first := must(
		report.ReadJSON(bytes.NewReader(must(os.ReadFile(filepath.Join("testdata", "stored", "schema-1.json"))))),
	)[0]
	expect(t, render(".md", first), "| `V-1` | valid | The flow shall be safe. | `bounded, stops` | 4 | 2 |",
		"| MODEL-Cov | some minimal proof of some property uses it | 7 | 70% |")
}

// holds reports whether a JSON value has all that another has, and perhaps more fields.
func holds(whole, part any) bool {
	switch part := part.(type) {
	case map[string]any:
		fields, _ := whole.(map[string]any)
		for name, value := range part {
			if !holds(fields[name], value) {
				return false
			}
		}
		return fields != nil
	case []any:
		items, isList := whole.([]any)
		for i := 0; isList && i < len(part); i++ {
			isList = len(items) == len(part) && holds(items[i], part[i])
		}
		return isList
	}
	return reflect.DeepEqual(whole, part)
}

// FuzzStored checks that whatever is accepted as a result can be written in every format.
func FuzzStored(f *testing.F) {
	for line := range strings.Lines(string(must(os.ReadFile(filepath.Join("testdata", "stored", "schema-1.json"))))) {
		f.Add(line)
		f.Add(strings.ReplaceAll(line, `"line":`, `"line":-`))
	}
	f.Add(`{"schema":1}`)
	f.Add(
		`{"schema":1,"source":"x","coverage":{"ivc":null},"properties":[{"verdict":"invalid"},{"verdict":"valid","mivcs":[[]],"coverage":{"x":null}}]}`,
	)
	f.Fuzz(writeIfAccepted)
}

func writeIfAccepted(t *testing.T, stored string) {
	results, _ := report.ReadJSON(strings.NewReader(stored))
	for _, r := range results {
		if err := text.New(io.Discard, 80).Write(r); err != nil {
			t.Errorf("text: %v", err)
		}
		documents := []*document.Document{document.New(r)}
		for _, format := range export.Formats() {
			if err := format.Write(io.Discard, documents); err != nil {
				t.Errorf("%s: %v", format.Extension, err)
			}
		}
	}
}

// TestLostFieldsNeverPanic loses each value alone, and each kind of field everywhere, which a
// fuzzer takes long to hit upon.
func TestLostFieldsNeverPanic(t *testing.T) {
	field := regexp.MustCompile(`"\w+":`)
	for _, path := range must(filepath.Glob(filepath.Join("testdata", "stored", "*.json"))) {
		for line := range strings.Lines(string(must(os.ReadFile(path)))) {
			var stored map[string]any
			if err := json.Unmarshal([]byte(line), &stored); err != nil {
				t.Fatal(err)
			}
			try := func(place, damaged string) {
				defer func() {
					if crash := recover(); crash != nil {
						t.Errorf("%s without %s: %v\n%s", stored["command"], place, crash, debug.Stack())
					}
				}()
				writeIfAccepted(t, damaged)
			}
			loseEach(stored, "", func(place string) { try(place, string(must(json.Marshal(stored)))) })
			for _, name := range slices.Compact(slices.Sorted(slices.Values(field.FindAllString(line, -1)))) {
				try("any "+name, strings.ReplaceAll(line, name, `"lost":`))
			}
		}
	}
}

// loseEach calls try while one field within a JSON value is null or empty, and then restores it.
func loseEach(value any, place string, try func(place string)) {
	switch value := value.(type) {
	case []any:
		for _, item := range value[:min(len(value), 2)] { // the rest are alike
			loseEach(item, place+"[]", try)
		}
	case map[string]any:
		for name, field := range value {
			losses := []any{nil}
			switch field.(type) {
			case []any:
				losses = append(losses, []any{})
			case map[string]any:
				losses = append(losses, map[string]any{})
			}
			for _, value[name] = range losses {
				try(place + "." + name)
			}
			value[name] = field
			loseEach(field, place+"."+name, try)
		}
	}
}
