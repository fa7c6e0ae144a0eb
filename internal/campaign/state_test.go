package campaign

import (
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/work"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, folder string, q Question) *State {
	t.Helper()
	s, err := OpenState(folder, q)
	must(t, err)
	return s
}

func finished(file string) *Finished {
	return &Finished{Result: &report.Result{File: file}}
}

func TestEveryDamageIsNoticed(t *testing.T) {
	s := open(t, t.TempDir(), Question{})
	read := func(subject string) (path string, data []byte) {
		s.Keep(subject, finished(subject))
		key, _ := s.key(subject)
		data, err := os.ReadFile(s.path(key))
		must(t, err)
		return s.path(key), data
	}
	path, sound := read("a")
	_, another := read("b")
	damaged := [][]byte{another}
	for i := range sound {
		flipped := slices.Clone(sound)
		flipped[i] ^= 1
		damaged = append(damaged, flipped, sound[:i])
	}
	for _, data := range damaged {
		must(t, os.WriteFile(path, data, 0o666))
		if s.Find("a") != nil {
			t.Fatalf("accepted %q", data)
		}
	}
	s.Keep("a", finished("a"))
	if s.Find("a").Result.File != "a" || s.Damaged != len(damaged) {
		t.Errorf("counted %d of %d damaged entries", s.Damaged, len(damaged))
	}
}

func TestAnotherBuildFindsNothing(t *testing.T) {
	folder := t.TempDir()
	open(t, folder, Question{Build: "v1"}).Keep("a", finished("a"))
	if open(t, folder, Question{Build: "v1"}).Find("a") == nil ||
		open(t, folder, Question{Build: "v2"}).Find("a") != nil {
		t.Error("an entry must serve its own build, and no other")
	}
}

func TestDevelopmentBuildIsNamedByItsBytes(t *testing.T) {
	program, err := os.Executable()
	must(t, err)
	digest, err := digestFile(program)
	must(t, err)
	if build, err := Build(); err != nil || build != work.Version()+" "+digest {
		t.Errorf("Build() = %q, %v", build, err)
	}
}

func TestInputThatChangesDuringTheRun(t *testing.T) {
	folder, tests := t.TempDir(), t.TempDir()
	q, test := Question{Inputs: []string{tests}}, filepath.Join(tests, "a.csv")
	must(t, os.WriteFile(test, []byte("old"), 0o666))
	s := open(t, folder, q)
	s.Keep("before", finished(""))
	must(t, os.WriteFile(test, []byte("new"), 0o666))
	s.Keep("after", finished(""))
	if s.Find("before") != nil || open(t, folder, q).Find("before") != nil {
		t.Error("a result of the old input was reused for the new")
	}
	must(t, os.WriteFile(test, []byte("old"), 0o666))
	s = open(t, folder, q)
	if s.Find("before") == nil || s.Find("after") != nil {
		t.Error("only the result of the old input should be kept under it")
	}
}

func TestReadersNeverSeeHalfAnEntry(t *testing.T) {
	folder, large := t.TempDir(), finished(string(make([]byte, 1<<14)))
	var group sync.WaitGroup
	for range 4 {
		s := open(t, folder, Question{})
		group.Go(func() {
			for range 10 {
				s.Keep("a", large)
				if s.Err != nil || s.Find("a") == nil {
					t.Errorf("error %v, and %d damaged", s.Err, s.Damaged)
				}
			}
		})
	}
	group.Wait()
	if entries, _ := os.ReadDir(folder); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestFailureToKeepIsReported(t *testing.T) {
	folder := t.TempDir()
	s := open(t, folder, Question{})
	must(t, os.Remove(folder))
	s.Keep("a", finished("a"))
	if s.Err == nil {
		t.Error("no error")
	}
}
