package main

import (
	"testing"

	"github.com/lustrace/lustrace/benchmarks/internal/suite/suitetest"
)

// Of the 12 mutants of y = a or b, the property kills those that can make y false while a is true.
const model = `node top(a, b: bool) returns (y: bool); var ok: bool;
let y = a or b; ok = a => y; --%PROPERTY ok;
tel`

func TestHarness(t *testing.T) {
	binary := suitetest.Build(t)
	folder := suitetest.Folder(t, map[string]string{
		"one.lus": model,
		"two.lus": "node f() returns (); let tel " + model,
		"peer":    "#!/bin/sh\nprintf '\\nVALID PROPERTIES: [ok]\\n'\n",
	})
	results := t.TempDir()
	page := suitetest.Run(t, run, 0, "-lustrace", binary, "-results", results, folder)
	suitetest.Contains(t, page, "1 of 1 models", "| killed | 10 (83.33%) |", "| MUST | 1 |")
	suitetest.Contains(t, suitetest.Run(t, run, 0, "-lustrace", "missing", "-results", results, folder), page)
	suitetest.Contains(t, suitetest.Run(t, run, 0, "-lustrace", binary, "-naive", folder), "0 have different statuses")
	// A peer that calls everything valid is caught out.
	suitetest.Run(t, run, 1, "-lustrace", binary, "-jkind", folder+"/peer", folder)
}
