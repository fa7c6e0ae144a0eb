package export

import (
	"bufio"

	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/lustrace/lustrace/internal/report/document"
)

// Output is a file to write.
type Output struct {
	Path   string
	Format Format
}

// Check refuses an output that is one of the inputs, under any name, or that
// cannot be written. It is meant for before a long run, and changes nothing.
func (o Output) Check(inputs []string) error {
	if existing, err := os.Stat(o.Path); err == nil {
		for _, input := range inputs {
			if info, err := os.Stat(input); err == nil && os.SameFile(info, existing) {
				return fmt.Errorf("%s is also an input, and would be lost; choose another name", o.Path)
			}
		}
		if !existing.Mode().IsRegular() {
			return fmt.Errorf("%s is not a plain file", o.Path)
		}
	}
	draft, err := o.createDraft()
	if err != nil {
		return o.failure(err)
	}
	return o.failure(errors.Join(draft.Close(), os.Remove(draft.Name())))
}

// Beside returns an output of the same format for a run that did not finish,
// so that it does not replace what an earlier run left.
func (o Output) Beside() Output {
	if _, err := os.Stat(o.Path); err == nil {
		stem := len(o.Path) - len(o.Format.Extension)
		o.Path = o.Path[:stem] + ".partial" + o.Path[stem:]
	}
	return o
}

// Save writes a draft of every output, and only then renames each into place.
func Save(outputs []Output, documents []*document.Document) error {
	var drafts []string
	defer func() {
		for _, draft := range drafts {
			_ = os.Remove(draft) // gone already, unless something failed
		}
	}()
	for _, o := range outputs {
		draft, err := o.createDraft()
		if err != nil {
			return o.failure(err)
		}
		drafts = append(drafts, draft.Name())
		if err := errors.Join(o.write(draft, documents), draft.Close()); err != nil {
			return o.failure(err)
		}
	}
	for i, o := range outputs {
		if err := os.Rename(drafts[i], o.target()); err != nil {
			return o.failure(err)
		}
	}
	return nil
}

// target follows a symbolic link, which a rename would replace.
func (o Output) target() string {
	if path, err := filepath.EvalSymlinks(o.Path); err == nil {
		return path
	}
	return o.Path
}

// createDraft makes a file in the target's folder, since a rename is atomic only within one file system.
func (o Output) createDraft() (*os.File, error) {
	name := filepath.Join(filepath.Dir(o.target()), fmt.Sprintf(".lustrace-%016x", rand.Uint64()))
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func (o Output) write(draft *os.File, documents []*document.Document) error {
	if earlier, err := os.Stat(o.Path); err == nil {
		_ = draft.Chmod(earlier.Mode().Perm()) // some file systems have no modes
	}
	buffer := bufio.NewWriter(draft)
	if err := o.Format.Write(buffer, documents); err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	return draft.Sync()
}

// failure names the output, not its draft.
func (o Output) failure(err error) error {
	if err == nil {
		return nil
	}
	if about, hasPath := errors.AsType[*fs.PathError](err); hasPath {
		err = about.Err
	}
	return fmt.Errorf("cannot write %s: %w", o.Path, err)
}
