package reportcmd

import (
	"bytes"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/command/coveragecmd"
	"github.com/lustrace/lustrace/internal/command/ivccmd"
	"github.com/lustrace/lustrace/internal/command/simulatecmd"
	"github.com/lustrace/lustrace/internal/report"
)

func example(name string) string { return filepath.Join("..", "..", "..", "examples", name) }

func TestResultsSurviveJSON(t *testing.T) {
	ctx, options := t.Context(), &command.Options{}
	results := []*report.Result{
		options.Check(ctx, example("pump.lus")),
		options.Check(ctx, example("pump.csv")),
		simulatecmd.Run(ctx, options, example("pump.lus"), example("pump.csv")),
		coveragecmd.Run(ctx, options, example("pump.lus"), coveragecmd.Question{FailUnder: new(0.5)}),
		ivccmd.Run(ctx, options, example("asw2.lus"), ivccmd.Question{Why: []string{"d1", "a1_below", "d2"}}),
	}
	for _, mode := range []report.Mode{
		report.ApproxMode, report.MinimalMode, report.MustMode, report.AllMode, report.CutsMode,
	} {
		results = append(results, ivccmd.Run(ctx, options, example("asw2.lus"), ivccmd.Question{Mode: mode}))
	}
	var stored bytes.Buffer
	for _, result := range results {
		if err := report.WriteJSON(&stored, result); err != nil {
			t.Fatal(err)
		}
	}
	restored, err := report.ReadJSON(&stored)
	if err != nil || len(restored) != len(results) {
		t.Fatalf("read %d of %d results: %v", len(restored), len(results), err)
	}
	for i, result := range results {
		if !reflect.DeepEqual(restored[i], result) {
			t.Errorf("%s %s: read back\n%+v\nwant\n%+v", result.Command, result.Options.Mode, restored[i], result)
		}
	}
}
