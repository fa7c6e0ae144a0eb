package campaign

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/lustrace/lustrace/internal/work"
)

// entryFormat opens every entry. It is part of the key too, so formats can share a folder.
const entryFormat = "lustrace-state 1"

// State is a folder of finished results, and an command.Store. Any number of
// processes may share the folder, since an entry appears whole or not at all.
//
// An entry is the file KEY.entry: a line with the format and a checksum of the
// key and the rest, then an command.Finished as JSON.
type State struct {
	// Damaged counts the entries that were found unfit, and so computed again.
	Damaged int
	// Err is the first failure to keep a result.
	Err error

	writer   work.Writer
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
	return s, s.failure(s.writer.Check(s.path("any")))
}

// Find returns nil unless a sound entry answers the question about the subject.
func (s *State) Find(subject string) *Finished {
	key, current := s.key(subject)
	data, err := os.ReadFile(s.path(key))
	if !current || errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	first, body, _ := strings.Cut(string(data), "\n")
	finished := &Finished{}
	if err != nil || first != heading(key, body) ||
		json.Unmarshal([]byte(body), finished) != nil || finished.Result == nil {
		s.Damaged++
		return nil
	}
	return finished
}

// Keep stores a result, or sets Err.
func (s *State) Keep(subject string, finished *Finished) {
	key, current := s.key(subject)
	if !current || s.Err != nil {
		return
	}
	data, err := json.Marshal(finished)
	if body := string(data) + "\n"; err == nil {
		err = s.writer.WriteBytes(s.path(key), []byte(heading(key, body)+"\n"+body))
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

// failure names the folder, and not an entry in it.
func (s *State) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot keep results in %s: %w", s.folder, work.Cause(err))
}
