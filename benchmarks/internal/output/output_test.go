package output_test

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/lustrace/lustrace/benchmarks/internal/output"
)

func TestFigures(t *testing.T) {
	for _, c := range [][2]string{
		{output.Number(0), "0"},
		{output.Number(0.46612), "0.466"},
		{output.Number(12.73), "12.7"},
		{output.Count(-123456), "-123,456"},
		{output.Count(1234567), "1,234,567"},
		{output.Percent(23.694), "2,369%"},
		{output.Times(math.NaN()), output.Missing},
		{output.Times(math.Inf(1)), output.Missing},
		{output.Duration(4321 * time.Microsecond), "4.32 ms"},
		{output.Duration(61 * time.Second), "61.0 s"},
		{output.Megabytes(3 << 19), "1.50 MB"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestNamesStayText(t *testing.T) {
	folder := output.Folder(filepath.Join(t.TempDir(), "my charts"))
	if err := folder.Create(); err != nil {
		t.Fatal(err)
	}
	var page strings.Builder
	output.Table(&page, [][]string{{"model", "n"}, {output.Code("a|`b"), "1"}})
	if err := folder.Chart(&page, "c", "A chart", func(io.Writer) error { return nil }); err != nil {
		t.Fatal(err)
	}
	if want := "| model | n |\n| --- | ---: |\n| `a\\|'b` | 1 |\n\n![A chart](my%20charts/c.svg)\n\n"; page.String() != want {
		t.Errorf("got %q, want %q", page.String(), want)
	}
	if err := folder.CSV("c", [][]string{{"=1+1.lus", "a,b", ""}}); err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile(filepath.Join(string(folder), "c.csv")); string(got) != "'=1+1.lus,\"a,b\",\n" {
		t.Errorf("got %q, %v", got, err)
	}
}
