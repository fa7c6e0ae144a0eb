package work_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/lustrace/lustrace/internal/work"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func earlierFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "file")
	check(t, os.WriteFile(path, []byte("earlier"), 0o600))
	return path
}

// linkTo puts the link in a folder of its own.
func linkTo(t *testing.T, path string) string {
	if runtime.GOOS == "windows" {
		t.Skip("links need a privilege")
	}
	link := filepath.Join(t.TempDir(), "link")
	check(t, os.Symlink(path, link))
	return link
}

// expectOnly checks the file's text, and that no draft is left beside it.
func expectOnly(t *testing.T, path, want string) {
	t.Helper()
	text, err := os.ReadFile(path)
	check(t, err)
	files, err := os.ReadDir(filepath.Dir(path))
	check(t, err)
	if string(text) != want || len(files) != 1 {
		t.Errorf("the file holds %.20q, want %q; its folder has %d files", text, want, len(files))
	}
}

func TestFailedWriteKeepsTheEarlierFile(t *testing.T) {
	var writer work.Writer
	path := earlierFile(t)
	full := errors.New("disk full")
	err := writer.Write(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<16))
		return errors.Join(err, full)
	})
	if !errors.Is(err, full) {
		t.Errorf("the error is %v", err)
	}
	expectOnly(t, path, "earlier")
}

func TestInputIsKeptUnderAnotherName(t *testing.T) {
	var writer work.Writer
	path := earlierFile(t)
	link := linkTo(t, path)
	writer.Protect(path)
	if writer.Check(link) == nil {
		t.Error("Check accepts an input")
	}
	if writer.WriteBytes(link, nil) == nil {
		t.Error("Write accepts an input")
	}
	if writer.Remove(path) == nil {
		t.Error("Remove accepts an input")
	}
	expectOnly(t, path, "earlier")
}

func TestWriteFollowsALinkAndKeepsPermissions(t *testing.T) {
	var writer work.Writer
	path := earlierFile(t)
	check(t, writer.WriteBytes(linkTo(t, path), []byte("later")))
	expectOnly(t, path, "later")
	info, err := os.Stat(path)
	check(t, err)
	if info.Mode().Perm() != 0o600 {
		t.Errorf("the mode is %v", info.Mode())
	}
}

func TestCreateRefusesATakenName(t *testing.T) {
	var writer work.Writer
	path := filepath.Join(t.TempDir(), "file")
	check(t, writer.Check(path))
	check(t, writer.Create(path, []byte("first")))
	err := writer.Create(path, []byte("second"))
	if !errors.Is(err, fs.ErrExist) {
		t.Errorf("the error is %v", err)
	}
	expectOnly(t, path, "first")
}
