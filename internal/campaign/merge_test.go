package campaign_test

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/campaign"
	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/command/mutatecmd"
	"github.com/lustrace/lustrace/internal/report"
)

const model = "../../examples/asw3.lus"

// mutantShards returns each shard's results for two files.
func mutantShards(t *testing.T, count int) (shards [][]*report.Result) {
	t.Helper()
	files, q := []string{model, model}, mutatecmd.Question{MutantOptions: mutatecmd.MutantOptions{MaxMutants: 9}}
	for index := 1; index <= count; index++ {
		plan, err := campaign.NewPlan(report.Part{Index: index, Count: count, By: report.ByMutant},
			campaign.Question{Command: "mutate", Finest: report.ByMutant}, files)
		check(t, err)
		var results []*report.Result
		for i, path := range files {
			results = append(results, mutatecmd.Run(t.Context(), (&command.Options{Part: plan.Part}), path, q))
			plan.Label(results[i], i)
		}
		shards = append(shards, results)
	}
	return shards
}

func merge(t *testing.T, shards [][]*report.Result) ([]*report.Result, error) {
	t.Helper()
	var text bytes.Buffer
	for _, results := range shards {
		for _, r := range results {
			check(t, report.WriteJSON(&text, r))
		}
	}
	path := filepath.Join(t.TempDir(), "shards.json")
	check(t, os.WriteFile(path, text.Bytes(), 0o666))
	return campaign.Merge([]string{path})
}

func TestMutantsKeepTheirTraces(t *testing.T) {
	shards := mutantShards(t, 3)
	merged, err := merge(t, shards)
	check(t, err)
	traces := func(results ...*report.Result) map[string][]report.Signal {
		byID := map[string][]report.Signal{}
		for _, r := range results {
			for _, m := range r.Mutants {
				if m.Witness != nil {
					byID[m.ID] = r.Mutation.Trace(m.Witness).Signals
				}
			}
		}
		return byID
	}
	got, want := traces(merged[0]), traces(shards[0][0], shards[1][0], shards[2][0])
	if len(want) == 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestUnfitShardsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(shard *[]*report.Result){
		"shard 2/2 has 1 of its 2 results": func(s *[]*report.Result) { *s = (*s)[:1] },
		"versions of lustrace":             func(s *[]*report.Result) { (*s)[0].Version = "v0.0.1" },
		"different texts of lib": func(s *[]*report.Result) {
			(*s)[0].Includes = []report.Include{{File: "lib", Line: 1, SHA256: "old"}}
			(*s)[1].Includes = []report.Include{{File: "lib", Line: 1, SHA256: "new"}}
		},
		"belongs to no shard":    func(s *[]*report.Result) { (*s)[0].Shard.Count = 0 },
		"read different texts":   func(s *[]*report.Result) { (*s)[0].Source += "\n" },
		"which is not its share": func(s *[]*report.Result) { (*s)[0].Mutants = nil },
		"did not decide the same properties": func(s *[]*report.Result) {
			(*s)[0].Properties[0].Verdict = report.Unknown
		},
	} {
		shards := mutantShards(t, 2)
		spoil(&shards[1])
		if _, err := merge(t, shards); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestErrorInOneShardWithdrawsTheFile(t *testing.T) {
	shards := mutantShards(t, 2)
	broken := shards[1][0]
	*broken = report.Result{
		Schema: broken.Schema, Command: broken.Command, Version: broken.Version, Shard: broken.Shard,
		Errors: []report.Diagnostic{{Kind: report.InternalError}},
	}
	merged, err := merge(t, shards)
	check(t, err)
	if merged[0].Outcome() != report.Broken || merged[0].Mutants != nil || merged[1].Outcome() != report.Passed {
		t.Errorf("outcomes are %v and %v", merged[0].Outcome(), merged[1].Outcome())
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
