package campaign

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/lustrace/lustrace/internal/analysis"
	"github.com/lustrace/lustrace/internal/report"
)

// FuzzMerge checks that whatever is accepted as the shards of a run can be joined and printed.
func FuzzMerge(f *testing.F) {
	path := filepath.Join(f.TempDir(), "m.lus")
	const text = "node m(x: bool) returns (y, p, q: bool); let y = x; p = y = x; q = y; --%PROPERTY p; --%PROPERTY q;\ntel"
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		f.Fatal(err)
	}
	for command, run := range map[string]func(*analysis.Options, context.Context, string) *report.Result{
		"verify": (*analysis.Options).Verify,
		"ivc": func(o *analysis.Options, ctx context.Context, path string) *report.Result {
			return o.Cores(ctx, path, analysis.CoreQuestion{Mode: report.AllMode})
		},
		"mutate": func(o *analysis.Options, ctx context.Context, path string) *report.Result {
			return o.Mutate(ctx, path, analysis.MutationQuestion{MutantOptions: analysis.MutantOptions{MaxMutants: 3}})
		},
	} {
		var shards bytes.Buffer
		for index := 1; index <= 2; index++ {
			plan, err := NewPlan(report.Part{Index: index, Count: 2, By: analysis.FinestUnit(command)}, Question{Command: command}, []string{path})
			if err != nil {
				f.Fatal(err)
			}
			result := run(&analysis.Options{Part: plan.Part}, f.Context(), path)
			plan.Label(result, 0)
			if err := report.WriteJSON(&shards, result); err != nil {
				f.Fatal(err)
			}
		}
		f.Add(shards.Bytes())
	}
	f.Fuzz(func(t *testing.T, shards []byte) {
		must(t, os.WriteFile(path, shards, 0o666))
		results, _ := Merge([]string{path})
		for _, r := range results {
			must(t, report.WriteDiagnostics(io.Discard, r, true))
			must(t, report.NewText(io.Discard, 80).Write(r))
		}
	})
}
