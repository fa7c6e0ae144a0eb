package campaign_test

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/lustrace/lustrace/internal/campaign"
	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/command/ivccmd"
	"github.com/lustrace/lustrace/internal/command/mutatecmd"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/report/text"
)

// FuzzMerge checks that whatever is accepted as the shards of a run can be joined and printed.
func FuzzMerge(f *testing.F) {
	path := filepath.Join(f.TempDir(), "m.lus")
	const model = "node m(x: bool) returns (y, p, q: bool); " +
		"let y = x; p = y = x; q = y; --%PROPERTY p; --%PROPERTY q;\ntel"
	if err := os.WriteFile(path, []byte(model), 0o666); err != nil {
		f.Fatal(err)
	}
	for name, run := range map[string]func(*command.Options, context.Context, string) *report.Result{
		"verify": (*command.Options).Verify,
		"ivc": func(o *command.Options, ctx context.Context, path string) *report.Result {
			return ivccmd.Run(ctx, o, path, ivccmd.Question{Mode: report.AllMode})
		},
		"mutate": func(o *command.Options, ctx context.Context, path string) *report.Result {
			return mutatecmd.Run(ctx, o, path, mutatecmd.Question{
				MutantOptions: mutatecmd.MutantOptions{MaxMutants: 3},
			})
		},
	} {
		finest := map[string]report.Unit{"verify": report.ByProperty, "mutate": report.ByMutant}[name]
		var shards bytes.Buffer
		for index := 1; index <= 2; index++ {
			plan, err := campaign.NewPlan(report.Part{
				Index: index, Count: 2, By: finest,
			}, campaign.Question{Command: name, Finest: finest}, []string{path})
			if err != nil {
				f.Fatal(err)
			}
			result := run(&command.Options{Part: plan.Part}, f.Context(), path)
			plan.Label(result, 0)
			if err := report.WriteJSON(&shards, result); err != nil {
				f.Fatal(err)
			}
		}
		f.Add(shards.Bytes())
	}
	f.Fuzz(func(t *testing.T, shards []byte) {
		check(t, os.WriteFile(path, shards, 0o666))
		results, _ := campaign.Merge([]string{path})
		for _, r := range results {
			check(t, report.WriteDiagnostics(io.Discard, r, true))
			check(t, text.New(io.Discard, 80).Write(r))
		}
	})
}
