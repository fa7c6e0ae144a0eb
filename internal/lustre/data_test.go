package lustre_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// sections returns the models of a file in testdata. Its first lines explain their marks.
func sections(t fataler, name string) []string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return strings.Split(string(data), "\n----\n")
}

func validModels(t fataler) []string { return sections(t, "runs.lus") }

func diagnose(t *testing.T, dialect lustre.Dialect, text string) []lustre.Diagnostic {
	t.Helper()
	model, err := lustre.Options{Dialect: dialect}.Load("m.lus", []byte(text))
	if err == nil {
		return model.Warnings()
	}
	list, located := errors.AsType[lustre.Errors](err)
	if !located {
		t.Fatalf("the error has no position: %v", err)
	}
	return list
}

func TestDiagnostics(t *testing.T) {
	checkDiagnostics(t, lustre.JKind, "diagnostics.lus")
}

func checkDiagnostics(t *testing.T, dialect lustre.Dialect, file string) {
	t.Helper()
	for _, section := range sections(t, file) {
		var code, want []string
		for line := range strings.SplitSeq(section, "\n") {
			if indent, words, isMark := strings.Cut(line, "^ "); isMark {
				want = append(want, fmt.Sprintf("m.lus:%d:%d: %s", len(code), len(indent)+1, words))
			} else {
				code = append(code, line)
			}
		}
		var got []string
		for _, d := range diagnose(t, dialect, strings.Join(code, "\n")) {
			got = append(got, d.Headline())
		}
		if !slices.EqualFunc(got, want, strings.HasPrefix) {
			t.Errorf("%s\ngot:\n%s\nwant:\n%s", strings.Join(code, "\n"),
				strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}
}

// marks returns the "key: value" pairs of the lines that start with a prefix.
func marks(section, prefix string) (pairs [][2]string) {
	for line := range strings.Lines(section) {
		if rest, marked := strings.CutPrefix(line, prefix+" "); marked {
			key, value, _ := strings.Cut(rest, ": ")
			pairs = append(pairs, [2]string{key, strings.TrimSpace(value)})
		}
	}
	return pairs
}

func simulateMarks(t *testing.T, model *lustre.Model, section string) *lustre.Run {
	t.Helper()
	columns := marks(section, "-->")
	rows := make([][]num.Rat, len(strings.Fields(columns[0][1])))
	for i, input := range model.Inputs() {
		for step, text := range strings.Fields(columns[i][1]) {
			value, err := input.Parse(text)
			if err != nil {
				t.Fatal(err)
			}
			rows[step] = append(rows[step], value)
		}
	}
	var open []lustre.OpenValue
	for _, mark := range marks(section, "--<") {
		at := strings.LastIndex(mark[0], "@")
		step, err := strconv.Atoi(mark[0][at+1:])
		if err != nil {
			t.Fatal(err)
		}
		open = append(open, lustre.OpenValue{Name: mark[0][:at], Step: step, Value: mark[1]})
	}
	run, err := model.Simulate(t.Context(), rows, open)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestRuns(t *testing.T) {
	for _, section := range validModels(t) {
		model := load(t, section)
		run := simulateMarks(t, model, section)
		values := map[string][]string{}
		for _, signal := range run.Signals() {
			values[signal.Name] = signal.Values
		}
		for _, mark := range marks(section, "-->") {
			if want := strings.Fields(mark[1]); !slices.Equal(values[mark[0]], want) {
				t.Errorf("%s is %v, want %v", mark[0], values[mark[0]], want)
			}
		}
		var events [][2]string
		for step := range run.Length() {
			for _, fault := range run.Faults() {
				if fault.Step == step {
					events = append(events, [2]string{strconv.Itoa(step), fault.Message})
				}
			}
			for _, property := range run.Failures(step) {
				events = append(events, [2]string{strconv.Itoa(step), model.Properties()[property].Name})
			}
		}
		if want := marks(section, "--!"); !slices.Equal(events, want) {
			t.Errorf("got %q, want %q", events, want)
		}
	}
}
