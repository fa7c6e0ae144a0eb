package campaign

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/lustrace/lustrace/internal/analysis"
)

// entryFormat opens every entry. It is part of the key too, so formats can share a folder.
const entryFormat = "lustrace-state 1"

// State is a folder of finished results, and an analysis.Store. Any number of
// processes may share the folder, since an entry appears whole or not at all.
//
// An entry is the file KEY.entry: a line with the format and a checksum of the
// key and the rest, then an analysis.Finished as JSON.
type State struct {
	// Damaged counts the entries that were found unfit, and so computed again.
	Damaged int
	// Err is the first failure to keep a result.
	Err error

	folder   string
	question Question
	asked    string // the question's digest when the run began
}

// OpenState makes the folder, and finds out before any solving whether it can be written.
func OpenState(folder string, q Question) (*State, error) {
	asked, err := q.digest()
	if err != nil {
		return nil, fmt.Errorf("--state cannot record an input: %w", err)
	}
	s := &State{folder: folder, question: q, asked: asked}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, s.failure(err)
	}
	draft, err := s.createDraft()
	if err == nil {
		err = errors.Join(draft.Close(), os.Remove(draft.Name()))
	}
	return s, s.failure(err)
}

// Find returns nil unless a sound entry answers the question about the subject.
func (s *State) Find(subject string) *analysis.Finished {
	key, current := s.key(subject)
	data, err := os.ReadFile(s.path(key))
	if !current || errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	first, body, _ := strings.Cut(string(data), "\n")
	finished := &analysis.Finished{}
	if err != nil || first != heading(key, body) || json.Unmarshal([]byte(body), finished) != nil || finished.Result == nil {
		s.Damaged++
		return nil
	}
	return finished
}

// Keep stores a result, or sets Err.
func (s *State) Keep(subject string, finished *analysis.Finished) {
	key, current := s.key(subject)
	if !current || s.Err != nil {
		return
	}
	data, err := json.Marshal(finished)
	if body := string(data) + "\n"; err == nil {
		err = s.write(s.path(key), heading(key, body)+"\n"+body)
	}
	s.Err = s.failure(err)
}

// key also reports whether the inputs are still as the run found them. If not,
// nobody knows which content a result rests on.
func (s *State) key(subject string) (key string, current bool) {
	asked, err := s.question.digest()
	return digestOf(entryFormat, s.asked, subject), err == nil && asked == s.asked
}

func (s *State) path(key string) string { return filepath.Join(s.folder, key+".entry") }

func heading(key, body string) string { return entryFormat + " " + digestOf(key, body) }

func (s *State) write(path, content string) error {
	draft, err := s.createDraft()
	if err != nil {
		return err
	}
	if _, err = draft.WriteString(content); err == nil {
		err = draft.Sync()
	}
	if err = errors.Join(err, draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		_ = os.Remove(draft.Name()) // the first failure says more
	}
	return err
}

// createDraft leaves the mode to the umask, so that a team can share the folder.
func (s *State) createDraft() (*os.File, error) {
	return os.OpenFile(filepath.Join(s.folder, fmt.Sprintf("%016x.draft", rand.Uint64())), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// failure names the folder, and not a draft in it.
func (s *State) failure(err error) error {
	if err == nil {
		return nil
	}
	if about, hasPath := errors.AsType[*fs.PathError](err); hasPath {
		err = about.Err
	}
	return fmt.Errorf("cannot keep results in %s: %w", s.folder, err)
}
