package main

import (
	"cmp"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
)

// The manual pages are made by a test, which keeps their generator out of the binary.
var manualFolder = flag.String("manual", "", "keep the manual pages in this `folder`")

func TestManual(t *testing.T) {
	folder := cmp.Or(*manualFolder, t.TempDir())
	root := (&app{}).rootCommand()
	root.Short, root.DisableAutoGenTag = "Prove Lustre models, and trace each proof to the equations it needs", true
	for _, c := range append([]*cobra.Command{root}, root.Commands()...) {
		c.Long = asMarkdown(c.Long)
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	if err := doc.GenManTree(root,
		&doc.GenManHeader{Section: "1", Source: "lustrace", Manual: "User Commands"}, folder); err != nil {
		t.Fatal(err)
	}
	for name, wanted := range map[string][]string{
		"lustrace.1":       {"Exit codes", "lustrace-verify(1)", "lustrace-merge(1)"},
		"lustrace-ivc.1":   {"--shard", "\nminimal  one core from which no element can be removed (a MIVC)\napprox "},
		"lustrace-merge.1": {"lustrace merge 1.json 2.json"},
	} {
		page, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range wanted {
			if !strings.Contains(string(page), text) {
				t.Errorf("%s lacks %q", name, text)
			}
		}
	}
}

// asMarkdown fences each run of indented lines, which would otherwise be filled as a paragraph.
func asMarkdown(help string) string {
	var text strings.Builder
	fenced := false
	for line := range strings.Lines(help + "\n\n") {
		line, indented := strings.CutPrefix(line, "  ")
		switch {
		case indented && !fenced:
			text.WriteString("\n```\n")
		case !indented && fenced:
			text.WriteString("```\n")
		}
		text.WriteString(line)
		fenced = indented
	}
	return strings.TrimSpace(text.String())
}
