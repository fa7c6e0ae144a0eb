package csvtrace_test

import (
	"testing"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/csvtrace"
)

const plant = `type hue = enum { Red, Blue };
function f(a: int) returns (b: int);
node m(on: bool; n: subrange [0, 9999] of int; x: real; h: hue) returns (y: real; z: int);
let y = pre y + x; z = f(n); tel`

func load(t testing.TB, text string) *lustre.Model {
	t.Helper()
	model, err := lustre.Load("m.lus", []byte(text), "")
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// FuzzRead checks that any bytes give an error, or a full table whose steps the model can run.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"step,on,n,x,h,pre y,f(1)\n0,true,1,1/3,Red,2.5e-3,7\n1,0,2,-0.5,Blue\n",
		"\uFEFFRun 7\r\n\r\nH;X;N;On\r\nRed;0,5;1;TRUE\r\n;;;\r\nBlue;\"1,25\";2;FALSE",
		"sep=;\non;n;x;h\n1;1;1.234,5;Red\n",
		"on\tn\tx\th\r1\t3\t5\" \t\"Red\n\"\r",
		"\xff\xfeo\x00n\x00\n\x001\x00",
	} {
		f.Add([]byte(seed))
	}
	model := load(f, plant)
	f.Fuzz(func(t *testing.T, data []byte) {
		table, err := csvtrace.NewReader(model).Read(data)
		if err != nil {
			return
		}
		last := table.Header.Number
		for _, row := range table.Rows {
			if len(row.Cells) != len(table.Header.Cells) || row.Number <= last {
				t.Fatalf("row %d follows row %d, with %d cells under %d headings",
					row.Number, last, len(row.Cells), len(table.Header.Cells))
			}
			last = row.Number
		}
		stimulus, err := table.Stimulus(model.Inputs())
		if err != nil {
			return
		}
		if run, err := model.Simulate(t.Context(), stimulus.Inputs, stimulus.Open); err != nil {
			_ = table.Locate(err) // it may find no cell, but must not panic
		} else if run.Length() != len(table.Rows) {
			t.Fatalf("%d rows gave %d steps", len(table.Rows), run.Length())
		}
	})
}
