package analysis

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/report"
)

func TestKind2Verdicts(t *testing.T) {
	data, err := os.ReadFile("testdata/kind2.lus")
	if err != nil {
		t.Fatal(err)
	}
	for _, section := range strings.Split(string(data), "\n----\n")[1:] {
		title, _, _ := strings.Cut(strings.TrimPrefix(section, "-- "), "\n")
		t.Run(title, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "m.lus")
			if err := os.WriteFile(path, []byte(section), 0o600); err != nil {
				t.Fatal(err)
			}
			options := Options{
				Dialect: "kind2", Compositional: strings.Contains(title, "--compositional"), Modular: strings.Contains(title, "--modular"),
			}
			result := options.Verify(t.Context(), path)
			if result.Errors != nil {
				t.Fatal(result.Errors)
			}
			for _, verdict := range []report.Verdict{report.Valid, report.Invalid, report.Unknown} {
				want := listed(section, "--= "+string(verdict)+": ")
				if got := slices.Sorted(slices.Values(result.Named(verdict))); !slices.Equal(got, want) {
					t.Errorf("%s: got %q, want %q", verdict, got, want)
				}
			}
			warned := slices.ContainsFunc(result.Warnings, func(d report.Diagnostic) bool { return d.Kind == "no-trace" })
			if warned != strings.Contains(section, "--= no trace") {
				t.Errorf("the warnings are %v", result.Warnings)
			}
		})
	}
}

func listed(section, prefix string) (names []string) {
	for line := range strings.SplitSeq(section, "\n") {
		if list, marked := strings.CutPrefix(line, prefix); marked {
			names = append(names, strings.Split(list, ", ")...)
		}
	}
	slices.Sort(names)
	return names
}
