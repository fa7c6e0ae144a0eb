// Package testkit holds what the tests of several packages need.
package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/command/reportcmd"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/report/requirements"
)

// Program returns the path of the first of some programs that is installed.
// Without any, it skips the test, except in CI, where that would hide a gap.
func Program(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is not installed, and CI must not skip this test", names[0])
	}
	t.Skipf("%s is not installed; .ci/run installs it", names[0])
	return ""
}

// File writes a file that lasts as long as the test, and returns its path.
func File(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// Report analyses a model as the report command does, with a table of requirements unless that is "".
func Report(t testing.TB, options command.Options, path, table string) *report.Result {
	t.Helper()
	r := reportcmd.Run(t.Context(), &options, path, reportcmd.Question{MaxTraces: 1000})
	if len(r.Errors) > 0 {
		t.Fatal(r.Errors)
	}
	if table != "" {
		file, err := requirements.Parse("requirements.csv", []byte(table))
		if err != nil {
			t.Fatal(err)
		}
		file.Link([]*report.Result{r})
	}
	return r
}

// Valve is a model with an element of each class, an invalid property and a signal of each type.
const Valve = `type Mode = enum { Shut, Flowing };

node Clamp(x: int) returns (y: int);
let
  y = if x > 9 then 9 else x;
tel

node valve(demand: int; stop: bool; gain: real) returns (flow: int; mode: Mode);
var
  primary, backup, bounded, stops, early, spare: bool;
  ticks: int;
let
  primary = not stop;
  backup = not stop;
  flow = if primary and backup then Clamp(demand) else 0;
  mode = if flow > 0 then Flowing else Shut;
  ticks = 0 -> pre ticks + 1;

  bounded = flow <= 9;
  stops = stop => flow = 0;
  early = ticks < 2 or mode = Flowing or demand <> -5000000000 or gain <> 0.25;
  spare = true;

  -- The flow is at most 9.
  --%PROPERTY bounded;
  --%PROPERTY stops;
  --%PROPERTY early;
  --%PROPERTY spare;
tel
`

// ValveRequirements has one requirement with two properties and one with none, and leaves out a property.
const ValveRequirements = `id,text,property
V-1,The flow shall be safe.,bounded; stops
V-2,The valve shall open early.,early
V-3,The valve shall be blue.,
`

// Markup is text that would act in a page, a spreadsheet or Markdown if it were not kept as text.
const Markup = `=SUM(1;+2) </script><img src=x onerror="document.title='ran'"><script>document.title='ran'</script> ` +
	"[a](b) *c* `d` | & ]]> _x0041_ www.example.com"
