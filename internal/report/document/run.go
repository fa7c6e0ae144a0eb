package document

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/report"
)

func (d *Document) errorSection() Section {
	return d.diagnosticSection(d.Result.Errors, Section{ID: "errors", Title: "Errors"})
}

func (d *Document) warningSection() Section {
	return d.diagnosticSection(d.Result.Warnings, Section{ID: "warnings", Title: "Warnings"})
}

func (d *Document) diagnosticSection(list []report.Diagnostic, s Section) Section {
	s.Columns = []Column{{"Kind", Label}, {"Message", Prose}, {"File", Name}, {"Line", Figure}}
	for _, diagnostic := range list {
		line := d.lineCell(diagnostic.Line)
		if diagnostic.File != "" {
			line.Link = Link{}
		}
		s.Rows = append(s.Rows, []Cell{text(diagnostic.Kind), text(diagnostic.Message), text(diagnostic.File), line})
	}
	return s.withoutEmptyColumns()
}

func (d *Document) runSection() Section {
	r := d.Result
	s := Section{
		ID: "run", Title: "How to repeat this run", Note: "Complete answers are the same on every run. Times, engines and traces may differ.",
		Columns: []Column{{"Item", Label}, {"Value", Code}},
	}
	add := func(item, value string) {
		if value != "" {
			s.Rows = append(s.Rows, []Cell{text(item), text(value)})
		}
	}
	add("Command", d.Command())
	add("Version", "lustrace "+r.Version)
	add("Model", r.File)
	add("SHA-256 of the model", r.SHA256)
	for _, include := range r.Includes {
		add("SHA-256 of "+include.File, include.SHA256)
	}
	if r.Requirements != nil {
		add("Requirements", r.Requirements.File)
		add("SHA-256 of the requirements", r.Requirements.SHA256)
	}
	add("Main node", r.Main)
	add("Dialect", r.Dialect)
	add("Options", describe(r.Options))
	add("Time", report.Duration(r.Seconds))
	return s
}

// describe goes by the JSON form, so that it misses no option.
func describe(options report.Options) string {
	var fields map[string]json.RawMessage
	if encoded, err := json.Marshal(options); err != nil || json.Unmarshal(encoded, &fields) != nil {
		return ""
	}
	var items []string
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		items = append(items, name+"="+strings.Trim(strings.ReplaceAll(string(fields[name]), `"`, ""), "[]"))
	}
	return strings.Join(items, "  ")
}

// Command returns the command line that repeats the run, for a POSIX shell.
func (d *Document) Command() string {
	r, o := d.Result, &d.Result.Options
	words := []string{"lustrace", cmp.Or(r.Command, "report"), r.File}
	if strings.HasPrefix(r.File, "-") && r.File != "-" {
		words[2] = "./" + r.File
	}
	flag := func(name, value, usual string) {
		if value != "" && value != usual {
			words = append(words, "--"+name, value)
		}
	}
	flag("main", r.Main, "")
	for _, property := range o.Properties {
		flag("property", property, "")
	}
	flag("elements", o.Elements, "source")
	flag("engine", o.Engine, "portfolio")
	flag("solver", o.Solver, "gini")
	flag("mode", string(o.Mode), "")
	flag("metric", joinMetrics(o.Metrics), joinMetrics(report.Metrics()))
	flag("max-cores", fmt.Sprint(o.MaxCores), "0")
	flag("timeout", o.Timeout, "")
	for _, gate := range r.Gates {
		if name := map[bool]string{false: "fail-under", true: "fail-under-design"}[gate.Design]; !slices.Contains(words, "--"+name) {
			flag(name, fmt.Sprint(gate.FailUnder), "")
		}
	}
	if r.Command == "report" {
		flag("max-traces", fmt.Sprint(o.MaxTraces), "")
		if r.Requirements != nil {
			flag("requirements", r.Requirements.File, "")
		}
		words = append(words, "-o", "report.html")
	}
	for i, word := range words {
		words[i] = quote(word)
	}
	return strings.Join(words, " ")
}

func joinMetrics(metrics []report.Metric) string {
	names := make([]string, len(metrics))
	for i, metric := range metrics {
		names[i] = string(metric)
	}
	return strings.Join(names, ",")
}

func quote(word string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./,:@+"
	if word != "" && strings.Trim(word, plain) == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
