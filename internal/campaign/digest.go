package campaign

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/table"
	"github.com/lustrace/lustrace/internal/work"
)

// Question is what a run asks of each of its files.
type Question struct {
	Build   string // see Build
	Command string
	// Finest is the smallest piece of its work that can be done apart. It is a file by default.
	Finest report.Unit
	// Flags has "name=value" for each flag that bears on a finished result.
	Flags []string
	// Inputs are the files and folders that the flags name, such as tests.
	Inputs []string
}

// digest changes with the question, and with the present content of its inputs.
func (q Question) digest() (string, error) {
	contents := make([]string, len(q.Inputs))
	for i, path := range q.Inputs {
		var err error
		contents[i], err = digestInput(path)
		if err != nil {
			return "", err
		}
	}
	return digestOf(q.Build, q.Command, digestOf(q.Flags...), digestOf(contents...)), nil
}

// Build names the running program. A version does so only if the Go tool made
// it from a clean commit; any other build is named by its executable's bytes.
func Build() (string, error) {
	version := work.Version()
	if strings.HasPrefix(version, "v") && !strings.HasSuffix(version, "+dirty") {
		return version, nil
	}
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	digest, err := digestFile(path)
	return version + " " + digest, err
}

// digestInput covers a file, or the names and content of the tests in a folder.
func digestInput(path string) (string, error) {
	if !isFolder(path) {
		return digestFile(path)
	}
	tests, err := table.List([]string{path})
	var parts []string
	for i := 0; i < len(tests) && err == nil; i++ {
		var digest string
		digest, err = digestFile(tests[i])
		parts = append(parts, tests[i], digest)
	}
	return digestOf(parts...), err
}

// digestFile refuses a pipe, since reading would use it up.
func digestFile(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a plain file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), errors.Join(err, file.Close())
}

// digestOf gives each part its length, so that no two lists read alike.
func digestOf(parts ...string) string {
	hash := sha256.New()
	for _, part := range parts {
		fmt.Fprintf(hash, "%d:%s", len(part), part)
	}
	return hex.EncodeToString(hash.Sum(nil))
}
