//go:build unix

package main

import (
	"strings"
	"testing"
	"time"

	"github.com/lustrace/lustrace/internal/mutation/qualify"
)

func TestEveryMethodIsMeasured(t *testing.T) {
	var page strings.Builder
	s := settings{tests: 70, steps: 4, sample: 6, few: 10, runs: 1}
	if err := run(t.Context(), &page, s, []string{"../../examples/bus.lus", "../../examples/asw3.lus:doi_on"}); err != nil {
		t.Fatal(err)
	}
	for _, row := range []string{"| `bus.lus` | 10 |", "| `asw3.lus` | `none` |", "| `asw3.lus` | `weak` |", "| `asw3.lus` | `firm` |"} {
		if !strings.Contains(page.String(), row) {
			t.Errorf("no row starts with %q:\n%s", row, &page)
		}
	}
}

func TestTheEstimateCountsTestsUpToAKill(t *testing.T) {
	e := &experiment{
		tests:       []*qualify.Test{{}, {}, {}, {}, {}},
		interpreter: interpreterCost{model: 1000, loading: 400, mutants: 4, running: 60, pairs: 6},
	}
	m := &method{Campaign: &qualify.Campaign{Mutants: []*qualify.Mutant{
		{Status: qualify.Killed, Test: e.tests[1]}, {Status: qualify.NotPropagated, Test: e.tests[0]},
	}}}
	if got, want := e.interpreterTime(m), time.Duration(1000+2*100+(2+5)*10); got != want {
		t.Errorf("the estimate is %d, and should be %d", got, want)
	}
}
