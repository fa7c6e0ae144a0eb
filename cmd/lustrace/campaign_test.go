package main

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

// ran is what one process did.
type ran struct {
	stdout, stderr string
	code           int
}

func execute(t *testing.T, command *exec.Cmd) ran {
	t.Helper()
	var stdout, stderr strings.Builder
	if command.Stdout == nil {
		command.Stdout = &stdout
	}
	command.Stderr = &stderr
	if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return ran{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

// lustrace runs the program, which TestMain has put on PATH, in a folder.
func lustrace(t *testing.T, folder string, args ...string) ran {
	t.Helper()
	command := exec.Command("lustrace", args...)
	command.Dir = folder
	return execute(t, command)
}

// withModels returns a new folder that has the examples in "examples", and a few models, one of them bad, in "models".
func withModels(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	examples, models := filepath.Join(folder, "examples"), filepath.Join(folder, "models")
	err := errors.Join(os.CopyFS(examples, os.DirFS("../../examples")), os.Mkdir(models, 0o777),
		os.WriteFile(filepath.Join(models, "bad.lus"), []byte("node"), 0o666))
	for _, name := range []string{"asw2.lus", "asw3.lus", "pump.lus"} {
		err = errors.Join(err, os.Link(filepath.Join(examples, name), filepath.Join(models, name)))
	}
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

// answers decodes JSON lines, less what may differ between two single runs.
func answers(t *testing.T, lines string) (results []any) {
	t.Helper()
	varying := []string{"engine", "depth", "method", "reused", "counterexample", "witness", "trace", "runs"}
	var prune func(any)
	prune = func(value any) {
		switch value := value.(type) {
		case map[string]any:
			for key, field := range value {
				prune(field)
				if slices.Contains(varying, key) || strings.HasSuffix(key, "seconds") {
					delete(value, key)
				}
			}
		case []any:
			for _, item := range value {
				prune(item)
			}
		}
	}
	for line := range strings.Lines(lines) {
		var result any
		if err := json.Unmarshal([]byte(line), &result); err != nil {
			t.Fatal(err)
		}
		results = append(results, result)
	}
	prune(results)
	return results
}

func requireSame(t *testing.T, got, want ran) {
	t.Helper()
	if want.stdout == "" || got.code != want.code ||
		!reflect.DeepEqual(answers(t, got.stdout), answers(t, want.stdout)) {
		t.Fatalf("got exit code %d and\n%s%s\nwant %d and\n%s%s", got.code,
			got.stdout, got.stderr, want.code, want.stdout, want.stderr)
	}
}

// TestCampaignsChangeNoAnswer compares a plain run with a merged one, and with one read from the state.
func TestCampaignsChangeNoAnswer(t *testing.T) {
	for _, test := range []struct {
		command, unit string
		shards        int
	}{
		{"check models", "file", 6},
		{"verify models", "file", 3},
		{"verify models", "property", 4},
		{"ivc models --mode all", "property", 2},
		{"ivc examples/infusion.lus --modular --compositional", "property", 3},
		{"vacuity models --fail-on vacuous", "property", 2},
		{"coverage models --fail-under 90%", "file", 2},
		{"mutate models --fail-under 99%", "mutant", 3},
		{"mutate examples/asw3.lus --faults 2 --max-mutants 3 --fail-under 10%", "mutant", 4},
		{"tighten examples/asw2.lus examples/asw3.lus", "file", 2},
		{"simulate examples/pump.lus models/pump.lus --inputs examples/pump.csv", "file", 2},
		{"qualify examples/asw2.lus examples/asw3.lus --tests examples/asw-tests --random 3 --compare", "file", 2},
		{"refine examples/grant.lus --impl doubled --spec responsive", "file", 2},
	} {
		t.Run(test.command+" by "+test.unit, func(t *testing.T) {
			t.Parallel()
			folder := withModels(t)
			run := func(flags ...string) ran {
				return lustrace(t, folder, append(strings.Fields(test.command), flags...)...)
			}
			single := run("--format", "json", "--state", "state")
			again := run("--format", "json", "--state", "state")
			requireSame(t, again, single)
			reused := strings.Count(again.stdout, `"reused":true`)
			sound := strings.Count(again.stdout, "\n") - strings.Count(again.stdout, `"errors":`)
			if reused != sound || sound == 0 {
				t.Errorf("%d of %d results were reused", reused, sound)
			}
			merge := []string{"merge", "--format", "json"}
			for i := test.shards; i > 0; i-- {
				name := strconv.Itoa(i)
				part := run("--shard", name+"/"+strconv.Itoa(test.shards), "--shard-by", test.unit)
				if err := os.WriteFile(filepath.Join(folder, name), []byte(part.stdout), 0o666); err != nil {
					t.Fatal(err)
				}
				merge = append(merge, name)
			}
			requireSame(t, lustrace(t, folder, merge...), single)
		})
	}
}

func TestParallelLinesOfTheManual(t *testing.T) {
	version, _ := exec.Command("parallel", "--version").Output()
	if !strings.HasPrefix(string(version), "GNU parallel") {
		t.Skip("GNU parallel is not on PATH")
	}
	page, err := os.ReadFile("../../docs/campaigns.md")
	lines := regexp.MustCompile(`(?m)^seq .* parallel .*\nlustrace merge .*`).Find(page)
	if err != nil || lines == nil {
		t.Fatal("the manual has no such lines:", err)
	}
	shell := exec.Command("sh", "-c", string(lines)+" --format json")
	shell.Dir, shell.Env = withModels(t), append(os.Environ(), "PARALLEL_HOME="+t.TempDir())
	requireSame(t, execute(t, shell), lustrace(t, shell.Dir, "verify", "models", "--format", "json"))
}

func TestFailedOutput(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /dev/full")
	}
	full, fullErr := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	reader, closed, pipeErr := os.Pipe()
	if err := errors.Join(fullErr, pipeErr, reader.Close()); err != nil {
		t.Fatal(err)
	}
	folder := withModels(t)
	for cause, output := range map[string]*os.File{"no space left on device": full, "broken pipe": closed} {
		for _, args := range []string{
			"verify examples/asw.lus", "verify models --format json", "ivc --mode all examples/asw2.lus",
			"report examples/asw.lus -o asw.md", "--help", "--version", "completion bash",
		} {
			command := exec.Command("lustrace", strings.Fields(args)...)
			command.Dir, command.Stdout = folder, output
			got, want := execute(t, command), "cannot write to standard output: "+cause
			if got.code != exitBadInput || !strings.Contains(got.stderr, "lustrace: "+want) {
				t.Errorf("%s: exit code %d and %q, want %q", args, got.code, got.stderr, want)
			}
		}
		if err := output.Close(); err != nil {
			t.Error(err)
		}
	}
}

// A flag that names a file and has no role would key the state by the name, and not by the content.
func TestFlagsThatNameFilesHaveRoles(t *testing.T) {
	savedFromTheResult := []string{"refine --dot", "refine --export"}
	for _, c := range (&app{}).rootCommand().Commands() {
		c.Flags().VisitAll(func(flag *pflag.Flag) {
			kind, _ := pflag.UnquoteUsage(flag)
			name := c.Name() + " --" + flag.Name
			namesFile := slices.Contains([]string{"file", "folder", "path", "table", "csv", "string"},
				strings.ToLower(kind))
			if namesFile && roleOf(flag) == decisive && !slices.Contains(savedFromTheResult, name) {
				t.Errorf("roleOf does not know %s", name)
			}
		})
	}
}
