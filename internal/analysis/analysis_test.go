package analysis

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts/num"
	"github.com/lustrace/lustrace/internal/work"
)

func example(name string) string { return filepath.Join("..", "..", "examples", name) }

func TestResultsSurviveJSON(t *testing.T) {
	ctx, options := t.Context(), &Options{}
	results := []*report.Result{
		options.Check(ctx, example("pump.lus")),
		options.Check(ctx, example("pump.csv")),
		options.Simulate(ctx, example("pump.lus"), example("pump.csv")),
		options.Coverage(ctx, example("pump.lus"), CoverageQuestion{FailUnder: new(0.5)}),
		options.Cores(ctx, example("asw2.lus"), CoreQuestion{Why: []string{"d1", "a1_below", "d2"}}),
	}
	for _, mode := range []report.Mode{report.ApproxMode, report.MinimalMode, report.MustMode, report.AllMode, report.CutsMode} {
		results = append(results, options.Cores(ctx, example("asw2.lus"), CoreQuestion{Mode: mode}))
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

func TestPanicIsAnInternalError(t *testing.T) {
	result := new(Options).run(t.Context(), "verify", example("asw.lus"), func(ctx context.Context, j *job) error {
		_, err := j.verify(ctx)
		return errors.Join(err, work.All(2, []int{0}, func(int) error { panic("slip") }))
	})
	wantBroken(t, result, "slip")
}

func TestFalseCounterexampleIsAnInternalError(t *testing.T) {
	result := new(Options).run(t.Context(), "verify", example("pump.lus"), func(ctx context.Context, j *job) error {
		results, err := j.verify(ctx)
		if err != nil {
			t.Fatal(err)
		}
		for _, values := range results[1].Trace.Steps {
			values[j.varIndices()["blocked"]] = num.Bool(false)
		}
		return j.showCounterexamples(ctx, []engine.Result{{}, results[1]})
	})
	wantBroken(t, result, "the property holds")
}

func wantBroken(t *testing.T, result *report.Result, message string) {
	t.Helper()
	if result.Outcome() != report.Broken || !strings.Contains(result.Errors[0].Message, message) || len(result.Properties) > 0 {
		t.Errorf("got outcome %d, errors %v and %d verdicts; want only an internal error that says %q",
			result.Outcome(), result.Errors, len(result.Properties), message)
	}
}

func TestEndlessTaskLeavesTimeForTheNext(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	var shares []time.Duration
	record := func(ctx context.Context, _ *goal) error {
		deadline, _ := ctx.Deadline()
		shares = append(shares, time.Until(deadline).Round(10*time.Minute))
		return nil
	}
	if _, err := takeTurns(ctx, []task{{&goal{}, record}, {&goal{}, record}}); err != nil {
		t.Fatal(err)
	}
	if want := []time.Duration{30 * time.Minute, time.Hour}; !reflect.DeepEqual(shares, want) {
		t.Errorf("the tasks were given %v, want %v", shares, want)
	}
}
