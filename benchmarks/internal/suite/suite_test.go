package suite_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lustrace/lustrace/benchmarks/internal/suite"
)

func TestDraw(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "set")
	if err := os.MkdirAll(filepath.Join(folder, "0.lus"), 0o755); err != nil {
		t.Fatal(err)
	}
	if _, err := suite.Draw(folder, 1); err == nil {
		t.Error("a folder without models gave a sample")
	}
	for _, name := range []string{"d.lus", "c.lus", "b.lus", "a.lus", "a.lus.xml", "Z.lus"} {
		if err := os.WriteFile(filepath.Join(folder, name), nil, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := suite.Draw(folder, 0); err == nil {
		t.Error("-every 0 gave a sample")
	}
	sample, err := suite.Draw(folder, 3)
	if want := []string{filepath.Join(folder, "Z.lus"), filepath.Join(folder, "c.lus")}; !slices.Equal(sample.Models, want) {
		t.Errorf("got %v, %v; want %v", sample.Models, err, want)
	}
	if got, want := sample.Describe(1), "2 of the 5 models of `set` (one in 3), **interrupted after the first 1**"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestStatistics(t *testing.T) {
	if odd, even := suite.Median([]float64{9, 1, 2}), suite.Median([]float64{9, 1, 2, 3}); odd != 2 || even != 2.5 {
		t.Errorf("the medians are %v and %v", odd, even)
	}
	var ratio suite.Ratio
	ratio.Add(3, 1)
	ratio.Add(4, 4)
	ratio.Add(1, 0)
	if mean, totals := suite.Mean(ratio.Each), ratio.OfTotals(); mean != 2 || totals != 1.6 {
		t.Errorf("the mean of ratios is %v, and the ratio of totals %v", mean, totals)
	}
}
