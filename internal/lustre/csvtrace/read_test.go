package csvtrace_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/csvtrace"
)

// inputsOf gives the values of each step, or else the error.
func inputsOf(model *lustre.Model, text string) string {
	table, err := csvtrace.NewReader(model).Read([]byte(text))
	if err != nil {
		return err.Error()
	}
	stimulus, err := table.Stimulus(model.Inputs())
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(stimulus.Inputs)
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	const clean, want = "on,n,x,h\ntrue,1200,0.5,Red\nfalse,3,-1234.25,Blue\n", "[[1 1200 1/2 0] [0 3 -4937/4 1]]"
	model := load(t, plant)
	for name, text := range map[string]string{
		"clean":            clean,
		"CRLF and a mark":  "\uFEFF" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16":           "\xff\xfe" + strings.Join(strings.Split(clean, ""), "\x00") + "\x00",
		"no final newline": strings.TrimSpace(clean),
		"tabs":             strings.ReplaceAll(clean, ",", "\t"),
		"spaces":           strings.ReplaceAll(clean, ",", " , "),
		"capitals":         strings.ToUpper(clean),
		"a Latin-1 title":  "Essai n\xb0 7; \xe9t\xe9\n\n" + clean,
		"empty rows":       strings.ReplaceAll(clean, "\n", "\n,,,\n\n"),
		"another order":    "h,x,n,on\nRed,1/2,1200,1\nBlue,-1.23425e3,3,0\n",
		"decimal commas":   "sep=;\non;n;x;h\n1;1.200,0;0,5;Red\n0;3;-1.234,25;Blue\n",
		"quoted thousands": "on,n,x,h\n1,\"1,200.0\",0.5,Red\n0,3,\"-1,234.25\",Blue\n",
		"spaced thousands": "on;n;x;h\n1;1\u00A0200;0,5;Red\n0;3;−1 234,25;Blue\n",
	} {
		if got := inputsOf(model, text); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestAmbiguousTables(t *testing.T) {
	model := load(t, "node m(ab, aB: real) returns (); let tel")
	for text, want := range map[string]string{
		"ab,aB\n1.200,1":         "[[6/5 1]]",
		"ab;aB\n1.200;0.5":       "[[6/5 1/2]]",
		"ab;aB\n1,200;0,5":       "[[6/5 1/2]]",
		"aB,ab\n1,2":             "[[2 1]]",
		"ab;aB\n1.200;1":         `2:1: row 2, column 1 (ab): "1.200" is ambiguous`,
		"ab;aB\n1;1,200":         `2:2: row 2, column 2 (aB): "1,200" is ambiguous`,
		"ab;aB\n0,5;0.5\n1,200;": `3:1: row 3, column 1 (ab): "1,200" is ambiguous`,
		"ab;aB\n1.200;0,5":       `2:1: row 2, column 1 (ab): "1.200" is ambiguous`,
		"ab,aB\n0,5,1":           "2:3: row 2, column 3: the row is longer than the header; a cell that holds a comma",
		"Title\n\nab,AB\n1,2":    "3:2: row 3, column 2: AB may be ab or aB",
	} {
		if got := inputsOf(model, text); !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
