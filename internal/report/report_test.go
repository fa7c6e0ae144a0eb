package report_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/report/text"
)

func TestPercentNeverRoundsToAllOrNothing(t *testing.T) {
	for score, want := range map[float64]string{0: "0%", 0.0001: "0.1%", 1.0 / 3: "33.3%", 0.9999: "99.9%", 1: "100%"} {
		if got := report.Percent(score); got != want {
			t.Errorf("report.Percent(%v) = %s, want %s", score, got, want)
		}
	}
}

func TestUnlistedElementIsIrrelevantOnlyOnceClassified(t *testing.T) {
	cores := &report.Cores{Must: []string{"a"}}
	if classOf := cores.Classifier(); classOf("a") != report.Must || classOf("b") != report.Undecided {
		t.Errorf("with MUST alone, the classes are %s and %s", classOf("a"), classOf("b"))
	}
	cores.Undecided = []string{}
	if class := cores.Classifier()("b"); class != report.Irrelevant {
		t.Errorf("with nothing undecided, the class is %s", class)
	}
}

func TestReadJSONRefusesAnotherSchema(t *testing.T) {
	_, err := report.ReadJSON(strings.NewReader(`{"schema":1}{"schema":2}`))
	if err == nil || !strings.Contains(err.Error(), "result 2 has schema 2") {
		t.Errorf("got error %v", err)
	}
}

// largeResult has 100 equations, a core of two, and counterexamples of 100 signals.
func largeResult(counterexamples int) *report.Result {
	r := &report.Result{Main: "main", Options: report.Options{Mode: report.MinimalMode}}
	trace := &report.Trace{Length: 20}
	for i := range 100 {
		name := fmt.Sprint("x", i)
		line := name + " = " + strings.Repeat("long + ", 30) + "1;"
		r.Source += line + "\n"
		r.Elements = append(r.Elements, report.Element{
			Name: name, Node: "main", Span: report.Span{i + 1, 1, i + 1, len(line) + 1},
		})
		trace.Signals = append(trace.Signals, report.Signal{
			Name: name, Role: report.Local, Values: slices.Repeat([]string{"0", "1"}, 10), Decisive: i == 7,
		})
	}
	cores := &report.Cores{IVC: []string{"x4", "x6"}, Complete: true}
	r.Properties = append(slices.Repeat([]report.Property{{Name: "q", Verdict: report.Invalid, Counterexample: trace}},
		counterexamples),
		report.Property{
			Name: "p", Verdict: report.Valid, Cores: cores, Coverage: report.Coverage{report.IVCMetric: {}},
		})
	return r
}

func TestLargeResultIsAbridgedUnlessFull(t *testing.T) {
	abridgements := []string{
		"5 | x4 = long + long + long + long + long + long + ...\n",
		"98 of 100 in node main, lines 1-4, 6, 8-100\n", "Other signals are left out",
	}
	for _, full := range []bool{false, true} {
		var out strings.Builder
		w := text.New(&out, 62)
		w.Full = full
		if err := w.Write(largeResult(1)); err != nil {
			t.Fatal(err)
		}
		for _, abridgement := range abridgements {
			if strings.Contains(out.String(), abridgement) == full {
				t.Errorf("with Full %v, wrong about %q in:\n%s", full, abridgement, &out)
			}
		}
		if !strings.Contains(out.String(), " x7 ") || strings.Contains(out.String(), " x8 ") != full {
			t.Errorf("with Full %v, the wrong signals are in:\n%s", full, &out)
		}
	}
}

func BenchmarkWriteJSON(b *testing.B) {
	result := largeResult(500)
	for b.Loop() {
		if err := report.WriteJSON(io.Discard, result); err != nil {
			b.Fatal(err)
		}
	}
}
