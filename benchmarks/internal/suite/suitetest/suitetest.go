// Package suitetest sets up what the tests of a harness need.
package suitetest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/benchmarks/internal/suite"
)

// Build compiles lustrace, and returns the path of the binary.
func Build(t *testing.T) string {
	t.Helper()
	binary := filepath.Join(t.TempDir(), "lustrace.exe") // Windows needs the extension
	if out, err := exec.Command("go", "build", "-o", binary, "github.com/lustrace/lustrace/cmd/lustrace").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return binary
}

// Folder returns a new folder named "models", with files that may be run.
func Folder(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "models")
	if err := os.Mkdir(folder, 0o755); err != nil {
		t.Fatal(err)
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// Run runs a harness, checks its exit code, and returns its Markdown.
func Run(t *testing.T, harness suite.Harness, wantCode int, args ...string) string {
	t.Helper()
	var page, log strings.Builder
	if code := suite.Main(harness, args, &page, &log); code != wantCode {
		t.Fatalf("%q: exit code %d, want %d\n%s%s", args, code, wantCode, &page, &log)
	}
	return page.String()
}

// Read returns the text of a file.
func Read(t *testing.T, folder, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// Contains checks that a text has each of the parts.
func Contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}
