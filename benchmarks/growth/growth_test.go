package main

import (
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/lustrace/lustrace/benchmarks/families"
	"github.com/lustrace/lustrace/benchmarks/internal/suite/suitetest"
)

func TestReport(t *testing.T) {
	lustrace, kept := suitetest.Build(t), t.TempDir()
	page := suitetest.Run(t, run, 0, "-lustrace", lustrace, "-family", "tanks", "-sizes", "4,40", "-runs", "2",
		"-starts", "2", "-small-model", "../../examples/asw.lus", "-keep", kept)
	suitetest.Contains(t, page, "| `lustrace verify asw.lus` |", "| tanks | 4 equations |", "| tanks | 40 equations |", "×) |")
	// Memory has no ratio if a reading is at the harness's own size, which varies.
	const timeAndMemory = ` [\d.,]+ \S+ \([\d.,]+×\) \| (≤ [\d.,]+ MB|[\d.,]+ MB( \([\d.,]+×\))?) \|`
	if !regexp.MustCompile(`\| tanks \| 40 equations \|` + timeAndMemory + timeAndMemory + `\n`).MatchString(page) {
		t.Errorf("the larger size lacks a time, its ratio or the memory in:\n%s", page)
	}
	suitetest.Contains(t, suitetest.Read(t, kept, "tanks-40.lus"), families.Tanks(40))

	page = suitetest.Run(t, run, 0, "-lustrace", lustrace, "-family", "modes", "-sizes", "500", "-runs", "1", "-starts", "0", "-timeout", "1ms")
	suitetest.Contains(t, page, "| undecided | – |\n")

	suitetest.Run(t, run, 1, "-lustrace", lustrace, "-small-model", "absent.lus") // a quick refusal is no start-up time
}

func TestBadFlags(t *testing.T) {
	for _, args := range [][]string{{"-family", "none"}, {"-sizes", "3,0"}, {"-runs", "0"}, {"folder"}} {
		if _, err := parse(args, t.Output()); err == nil {
			t.Errorf("%q was accepted", args)
		}
	}
}

func TestRatioToTheSizeBefore(t *testing.T) {
	large := cost{finished: true, elapsed: 3 * time.Second, peakBytes: 50 << 20}
	small := cost{finished: true, elapsed: 200 * time.Millisecond, peakBytes: 20 << 20}
	floor := small
	floor.atFloor = true
	for _, c := range [][2][]string{
		{large.cells(small), {"3.00 s (15.0×)", "50.0 MB (2.50×)"}},
		{large.cells(floor), {"3.00 s (15.0×)", "50.0 MB"}},
		{floor.cells(cost{}), {"200 ms", "≤ 20.0 MB"}},
	} {
		if !slices.Equal(c[0], c[1]) {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
