//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/lustrace/lustrace/benchmarks/families"
	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/benchmarks/internal/suite"
	"github.com/lustrace/lustrace/benchmarks/internal/suite/suitetest"
)

// script writes a shell script, and returns its path.
func script(t *testing.T, body string) string {
	return filepath.Join(suitetest.Folder(t, map[string]string{"a script": "#!/bin/sh\n" + body}), "a script")
}

// fakePeer is a command that writes the same XML for every model.
func fakePeer(t *testing.T, xml string) string {
	return "'" + script(t, `[ "$1 $2" = "-xml -timeout" ] && [ -s "$4" ] && echo '`+xml+`' >"$4.xml"`) + "'"
}

func property(name, answer string) string {
	return `<Property name="` + name + `"><Answer source="bmc">` + answer + `</Answer></Property>`
}

func TestBesidePeers(t *testing.T) {
	lustrace := suitetest.Build(t)
	models := suitetest.Folder(t, map[string]string{"a.lus": families.Modes(2), "b.lus": "not Lustre", "c.lus": families.Pipeline(2)})
	valid, invalid := property("bounded", "valid"), property("bounded", "falsifiable")
	for _, c := range []struct {
		name, xml string
		code      int
		want      string
	}{
		{"agrees", "<Results>" + valid + "</Results>", 0, "| peer | 2 of 2 |"},
		{"gives up", "<Results>" + property("bounded", "unknown") + "</Results>", 0, "| peer | 0 of 2 |"},
		{"finds no property", "<Results/>", 0, "| peer | 0 of 2 |"},
		{"dies", "<Results>" + valid, 0, "| peer | 0 of 2 |"},
		{"disagrees", "<Results>" + invalid + "</Results>", 1, "- `c.lus`: lustrace and peer disagree: `bounded` is valid for the first, and invalid"},
		{"disagrees and dies", "<Results>" + invalid + "<Prop", 1, "disagree: `bounded`"},
		{"answers another question", "<Results>" + property("other", "valid") + "</Results>", 1, "different properties"},
	} {
		t.Run(c.name, func(t *testing.T) {
			out := t.TempDir()
			page := suitetest.Run(t, run, c.code, "-lustrace", lustrace, "-peer", "peer="+fakePeer(t, c.xml), "-every", "2", "-out", out, models)
			suitetest.Contains(t, page, "2 of the 3 models", "| lustrace | 2 of 2 |", c.want)
			suitetest.Contains(t, suitetest.Read(t, out, "models-verify.csv"), "\na.lus,lustrace,solved,", "\nc.lus,peer,")
			suitetest.Contains(t, suitetest.Read(t, out, "models-verify.svg"), ">peer<")
		})
	}
	if entries, err := os.ReadDir(models); len(entries) != 3 {
		t.Errorf("the folder of models now holds %v, %v", entries, err)
	}

	page := suitetest.Run(t, run, 0, "-lustrace", lustrace, "-mode", "all", "-out", t.TempDir(), models)
	suitetest.Contains(t, page, "`lustrace ivc --mode all", "| lustrace | 2 of 3 |", "Not solved: `b.lus` (error).")
}

func TestCrashIsAFailure(t *testing.T) {
	models := suitetest.Folder(t, map[string]string{"a.lus": families.Modes(2)})
	page := suitetest.Run(t, run, 1, "-lustrace", script(t, "echo panic >&2; exit 2"), "-out", t.TempDir(), models)
	suitetest.Contains(t, page, "lustrace failed: `exit code 2: panic`", "| lustrace | 0 of 1 |")
}

func TestLateAnswerIsUnsolved(t *testing.T) {
	const limit = 10 * time.Millisecond
	late := script(t, `sleep 0.1; echo '<Results>`+property("p", "valid")+`</Results>' >"$4.xml"`)
	got, err := peer{"late", []string{late}}.attempt(t.Context(), late, limit)
	if err != nil || got.status != unsolved || got.elapsed != limit {
		t.Errorf("got %#v, %v", got, err)
	}
}

func TestFigures(t *testing.T) {
	took := func(s status, seconds time.Duration) attempt {
		return attempt{status: s, elapsed: seconds * time.Second, peakBytes: int64(seconds) << 20}
	}
	o := &options{mode: "verify", peers: make([]peer, 3), Plan: suite.Plan{Out: output.Folder(t.TempDir())}}
	c := comparison{o, []string{"lustrace", "hasty", "slow", "best"}, []model{
		{"won", []attempt{took(solved, 1), took(refused, 1), took(solved, 19), took(solved, 17)}},
		{"slower", []attempt{took(solved, 4), took(solved, 2), took(solved, 19), took(solved, 13)}},
		{"missed", []attempt{took(refused, 1), took(refused, 1), took(solved, 19), took(solved, 2)}},
		{"hard", []attempt{took(unsolved, 20), took(refused, 1), took(unsolved, 20), took(unsolved, 20)}},
	}}
	var page strings.Builder
	if err := c.write(&page); err != nil {
		t.Fatal(err)
	}
	suitetest.Contains(t, page.String(),
		"| lustrace | 2 of 4 | 26.0 s | 2.50 s | 20.0 MB |",
		"best, the better peer, takes **2.00×** lustrace's total time, and 6.00× on the 2 that both solve.",
		"---: |\n| `slower` | 4.00 s | 2.00 s | 19.0 s | 13.0 s |\n| `missed` | error | error | 19.0 s | 2.00 s |\n\nNot solved: `hard`.")
}

func TestBadFlags(t *testing.T) {
	models := suitetest.Folder(t, map[string]string{"a.lus": ""})
	for _, args := range [][]string{{}, {"-mode", "any", models}, {"-peer", "jkind", models}, {"-peer", "a='b", models}, {"-peer", "a=b", "-peer", "a=c", models}} {
		if _, err := parse(append([]string{"-out", t.TempDir()}, args...), t.Output()); err == nil {
			t.Errorf("%q was accepted", args)
		}
	}
}
