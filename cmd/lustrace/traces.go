package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/lustrace/lustrace/internal/csvtrace"
	"github.com/lustrace/lustrace/internal/report"
)

// traceFolder is where --counterexample saves each one, as MODEL.PROPERTY.csv.
type traceFolder struct {
	path string
	used map[string]int // by name in lower case, since some file systems ignore case
}

// create makes the folder, so that a bad path is found before any solving.
func (f *traceFolder) create() error {
	if f.path == "" {
		return nil
	}
	f.used = map[string]int{}
	return os.MkdirAll(f.path, 0o777)
}

func (f *traceFolder) save(result *report.Result) error {
	for i := range result.Properties {
		p := &result.Properties[i]
		if f.path == "" || p.Counterexample == nil {
			continue
		}
		var table bytes.Buffer
		if err := csvtrace.Write(&table, p.Counterexample); err != nil {
			return err
		}
		path := f.pathFor(result.File, p.Name)
		if err := os.WriteFile(path, table.Bytes(), 0o666); err != nil {
			return err
		}
		fmt.Fprintln(os.Stderr, "Saved", report.Printable(path))
	}
	return nil
}

// pathFor numbers a name that this run has already used.
func (f *traceFolder) pathFor(model, property string) string {
	name := strings.TrimSuffix(filepath.Base(model), filepath.Ext(model)) + "." + property
	key := strings.ToLower(name)
	if f.used[key]++; f.used[key] > 1 {
		name += fmt.Sprint("-", f.used[key])
	}
	return filepath.Join(f.path, name+".csv")
}
