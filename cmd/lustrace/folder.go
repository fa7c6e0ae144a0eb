package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/lustrace/lustrace/internal/analysis"
	"github.com/lustrace/lustrace/internal/csvtrace"
	"github.com/lustrace/lustrace/internal/report"
)

// folder is where a flag asks for files to be saved. Its path is empty if none are wanted.
type folder struct {
	path     string
	messages io.Writer
	used     map[string]int // by name in lower case, since some file systems ignore case
}

// create makes the folder, so that a bad path is found before any solving.
func (f *folder) create(messages io.Writer) error {
	if f.path == "" {
		return nil
	}
	f.used, f.messages = map[string]int{}, messages
	return os.MkdirAll(f.path, 0o777)
}

// save writes MODEL.SUBJECT.EXTENSION, and numbers a name that this run has already used.
func (f *folder) save(model, subject, extension string, content []byte) error {
	name := stemOf(model) + "." + fileSafe(subject)
	key := strings.ToLower(name)
	if f.used[key]++; f.used[key] > 1 {
		name += fmt.Sprintf(".copy-%d", f.used[key])
	}
	path := filepath.Join(f.path, name+"."+extension)
	if err := os.WriteFile(path, content, 0o666); err != nil {
		return err
	}
	fmt.Fprintln(f.messages, "Saved", report.Printable(path))
	return nil
}

// stemOf is how the names of a model's saved files start.
func stemOf(model string) string {
	if model == analysis.StandardInput { // a name that starts with a dash would pass for a flag
		return "stdin"
	}
	return strings.TrimSuffix(filepath.Base(model), filepath.Ext(model))
}

// fileSafe keeps a requirement's name, which may be any text, from leaving the folder or being no file name.
func fileSafe(subject string) string {
	const longest = 150 // bytes; file systems allow 255
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, strings.ToValidUTF8(subject[:min(len(subject), longest)], ""))
}

func (f *folder) saveCertificate(model, subject string, script []byte) error {
	return f.save(model, subject, "smt2", script)
}

func (f *folder) saveCounterexamples(result *report.Result) error {
	for i := range result.Properties {
		p := &result.Properties[i]
		trace := cmp.Or(p.Counterexample, p.Witness)
		if f.path == "" || trace == nil {
			continue
		}
		var table bytes.Buffer
		if err := csvtrace.Write(&table, trace); err != nil {
			return err
		}
		if err := f.save(result.File, p.Name, "csv", table.Bytes()); err != nil {
			return err
		}
	}
	return nil
}
