package work

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// Writer writes files so that each appears whole or not at all, and never in
// place of an input. The zero Writer is ready, and any goroutine may use it.
//
// It follows symbolic links, and keeps the permissions of a file that it
// replaces. A device or a pipe cannot be replaced, so it is written in place.
type Writer struct {
	mutex  sync.Mutex
	inputs []fs.FileInfo
}

// Protect marks files as inputs, under every name that they have. It ignores all but plain files.
func (w *Writer) Protect(paths ...string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			w.inputs = append(w.inputs, info)
		}
	}
}

// RefuseInput returns an error if the path leads to an input.
func (w *Writer) RefuseInput(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return nil // there is nothing to lose
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if slices.ContainsFunc(w.inputs, func(input fs.FileInfo) bool { return os.SameFile(input, info) }) {
		return fmt.Errorf("%s is also an input, and would be lost; choose another name", path)
	}
	return nil
}

// Check finds out, before a long run, whether Write would refuse the path. It changes nothing.
func (w *Writer) Check(path string) error {
	if err := w.RefuseInput(path); err != nil {
		return err
	}
	t, err := locate(path)
	if err != nil || t.inPlace {
		return failure(path, err)
	}
	return failure(path, t.viaDraft(holding(nil), os.Remove))
}

// Write makes or replaces a file with what fill writes. If anything fails, the earlier file stays.
func (w *Writer) Write(path string, fill func(io.Writer) error) error {
	if err := w.RefuseInput(path); err != nil {
		return err
	}
	t, err := locate(path)
	if err != nil {
		return failure(path, err)
	}
	if t.inPlace {
		return failure(path, t.stream(fill))
	}
	return failure(path, t.viaDraft(fill, func(draft string) error { return os.Rename(draft, t.path) }))
}

// WriteBytes is Write, for content that is at hand.
func (w *Writer) WriteBytes(path string, content []byte) error {
	return w.Write(path, holding(content))
}

// Create is WriteBytes, but fails with fs.ErrExist if the name is taken, even by another process just now.
func (w *Writer) Create(path string, content []byte) error {
	if exists(path) {
		return failure(path, fs.ErrExist)
	}
	return failure(path, target{path: path}.viaDraft(holding(content), func(draft string) error {
		err := os.Link(draft, path)
		if err == nil || exists(path) {
			return err
		}
		return os.Rename(draft, path) // the file system has no hard links
	}))
}

// Remove deletes a file, unless it is an input. One that is gone already is no failure.
func (w *Writer) Remove(path string) error {
	if err := w.RefuseInput(path); err != nil {
		return err
	}
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// target is where a path leads.
type target struct {
	path    string
	earlier fs.FileInfo // nil if there is no file yet
	inPlace bool
}

// locate follows links one by one, since the last may lead to no file yet, or to an open descriptor.
func locate(path string) (target, error) {
	earlier, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil: // as for a circle of links
		return target{}, err
	case earlier.IsDir():
		return target{}, errors.New("it is a folder")
	case !earlier.Mode().IsRegular():
		return target{path, earlier, true}, nil
	case earlier.Mode().Perm()&0o222 == 0: // a rename would not ask
		return target{}, fs.ErrPermission
	}
	for !isDescriptor(path) {
		next, err := os.Readlink(path)
		if err != nil {
			return target{path, earlier, false}, nil
		}
		if !filepath.IsAbs(next) {
			next = beside(path, next)
		}
		path = next
	}
	return target{path, earlier, true}, nil
}

// isDescriptor recognises what /dev/stdout links to. Replacing the file behind it would lose all other output.
func isDescriptor(path string) bool {
	return strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

// beside does not clean the path, since ".." after a link is not the folder that it seems to be.
func beside(path, name string) string {
	folder, _ := filepath.Split(path)
	return folder + name
}

// viaDraft fills a hidden file, has place move it, and removes whatever is left of it.
// The draft is in the target's folder, since a rename is atomic only within one file system.
func (t target) viaDraft(fill func(io.Writer) error, place func(draft string) error) error {
	name := beside(t.path, fmt.Sprintf(".lustrace-%016x", rand.Uint64()))
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666) // the umask lets a team share a folder
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(name) }()
	if t.earlier != nil {
		_ = draft.Chmod(t.earlier.Mode().Perm()) // some file systems have no modes
	}
	err = buffered(draft, fill)
	if err == nil && t.earlier != nil { // flushing is slow, and a new file puts no earlier one at risk
		err = draft.Sync()
	}
	if err := errors.Join(err, draft.Close()); err != nil {
		return err
	}
	return place(name)
}

func (t target) stream(fill func(io.Writer) error) error {
	for _, standard := range []*os.File{os.Stdout, os.Stderr} { // opened again, it would have a position of its own
		if info, err := standard.Stat(); err == nil && os.SameFile(info, t.earlier) {
			return buffered(standard, fill)
		}
	}
	file, err := os.OpenFile(t.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return errors.Join(buffered(file, fill), file.Close())
}

func buffered(file io.Writer, fill func(io.Writer) error) error {
	buffer := bufio.NewWriter(file)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

func holding(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// failure names the file, and not its draft.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "cannot write", Path: path, Err: Cause(err)}
}
