package main

import (
	"strings"
	"testing"

	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/benchmarks/internal/suite"
	"github.com/lustrace/lustrace/benchmarks/internal/suite/suitetest"
)

// either has five elements. The MIVCs of ok are {ok, a} and {ok, b}, and its slice adds c.
const either = `node either(x: int) returns (ok, small: bool);
var a, b, c: int;
let
  a = if x < 0 then -x else x;
  b = if x < 1 then 1 else x;
  c = x;
  ok = a >= 0 or b >= 0 or c = 7;
  small = x < 3;
  --%PROPERTY small;
  --%PROPERTY ok;
tel`

// twice has two elements in its source, and more in its instances.
const twice = `node same(x: int) returns (y: int); let y = x; tel
node twice(x: int) returns (ok: bool); let ok = same(same(x)) = x; --%PROPERTY ok;
tel`

func TestExperiment(t *testing.T) {
	lustrace, out := suitetest.Build(t), t.TempDir()
	models := suitetest.Folder(t, map[string]string{"bad.lus": "node", "either.lus": either, "twice.lus": twice})
	page := suitetest.Run(t, run, 0, "-lustrace", lustrace, "-out", out, models)
	suitetest.Contains(t, page, "- `bad.lus` is refused", "- `small` of `either.lus` is invalid", "| all MIVCs | 2 of 2 |",
		"| minimal IVC | 2.00 | 2 | 0.700 |", "| MUST | 1.50 | 1.5 | 0.600 |", "| MAY | 2.50 | 2.5 | 0.800 |", "| slice | 3.00 | 3 | 0.900 |",
		"| minimal IVC against MUST | 2 | 1.50× | 1.17× |", "| slice against minimal IVC | 2 | 1.50× | 1.29× |")
	for _, name := range []string{"overhead", "sizes", "scores"} {
		suitetest.Contains(t, suitetest.Read(t, out, "models-source-"+name+".svg"), ">MUST<")
	}

	suitetest.Run(t, run, 0, "-lustrace", lustrace, "-out", out, "-elements", "main", models)
	suitetest.Contains(t, suitetest.Read(t, out, "models-main.csv"), "\ntwice.lus,ok,1,MUST,true,1,")
	suitetest.Run(t, run, 1, "-lustrace", lustrace, "-out", out, "-every", "3", models) // nothing is valid
}

func TestWhatIsCutShortIsNotAveraged(t *testing.T) {
	e := &experiment{Plan: suite.Plan{Out: output.Folder(t.TempDir())}}
	for _, f := range []finding{
		{complete: true, proofSeconds: 1, coreSeconds: 3},
		{complete: true, proofSeconds: 4, coreSeconds: 4},
		{complete: false, proofSeconds: 1, coreSeconds: 19},
	} {
		e.subjects = append(e.subjects, &subject{findings: [metricCount]finding{must: f}})
	}
	var page strings.Builder
	if err := e.write(&page); err != nil {
		t.Fatal(err)
	}
	suitetest.Contains(t, page.String(), "| MUST | 2 of 3 | 5.00 s | 7.00 s | 200% | 200% | 140% |",
		"| all MIVCs | 0 of 3 | 0 s | 0 s | – | – | – |", "| on the 0 that all complete |")
}

func TestRunsThatContradictEachOtherFail(t *testing.T) {
	e := &experiment{}
	e.checkInclusions(&subject{findings: [metricCount]finding{
		must:    {complete: true, covered: []string{"a", "b"}},
		minimal: {complete: true, covered: []string{"a", "c"}},
		may:     {complete: false},
	}})
	if len(e.failures) != 1 || !strings.HasSuffix(e.failures[0], "MUST is not within minimal IVC") {
		t.Errorf("got %q", e.failures)
	}
}
