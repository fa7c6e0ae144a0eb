package command

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts/num"
	"github.com/lustrace/lustrace/internal/work"
)

func TestPanicIsAnInternalError(t *testing.T) {
	spec := Spec{Name: "verify", Proves: true}
	result := new(Options).Run(t.Context(), spec, "../../examples/asw.lus", func(ctx context.Context, j *Job) error {
		_, err := j.Verify(ctx)
		return errors.Join(err, work.All(2, []int{0}, func(int) error { panic("slip") }))
	})
	wantBroken(t, result, "slip")
}

func TestFalseCounterexampleIsAnInternalError(t *testing.T) {
	spec := Spec{Name: "verify", Proves: true}
	result := new(Options).Run(t.Context(), spec, "../../examples/pump.lus", func(ctx context.Context, j *Job) error {
		results, err := j.Verify(ctx)
		if err != nil {
			t.Fatal(err)
		}
		for _, values := range results[1].Trace.Steps {
			values[j.VarIndices()["blocked"]] = num.Bool(false)
		}
		return j.showCounterexamples(ctx, []engine.Result{{}, results[1]})
	})
	wantBroken(t, result, "the property holds")
}

func wantBroken(t *testing.T, result *report.Result, message string) {
	t.Helper()
	if result.Outcome() != report.Broken ||
		!strings.Contains(result.Errors[0].Message, message) || len(result.Properties) > 0 {
		t.Errorf("got outcome %d, errors %v and %d verdicts; want only an internal error that says %q",
			result.Outcome(), result.Errors, len(result.Properties), message)
	}
}
