package analysis

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/limit"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/suggest"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

// load reads, checks and lowers the file, and chooses its properties.
func (j *job) load() error {
	o, r := j.options, j.result
	r.Options.Elements, r.Options.Properties = cmp.Or(o.Elements, "source"), o.Properties
	if _, err := lustre.ParseGranularity(r.Options.Elements); err != nil {
		return refusef("%v", err)
	}
	if info, err := os.Stat(r.File); err == nil && info.IsDir() && r.File != work.StandardInput {
		return refusef("the folder holds no .lus file that can be read")
	}
	data, err := work.ReadFile(r.File, limit.FileSize)
	if err != nil {
		return refusef("%v", err)
	}
	hash := sha256.Sum256(data)
	r.SHA256 = hex.EncodeToString(hash[:])
	if err := j.loadModel(data); err != nil {
		return err
	}
	r.Main, r.Source, r.Warnings = j.model.Main(), j.model.Source().Text, j.diagnostics(j.model.Warnings())
	return j.lower()
}

// lower builds the model's system, and chooses its properties.
func (j *job) lower() error {
	granularity, err := lustre.ParseGranularity(j.result.Options.Elements)
	if err != nil {
		return err
	}
	if j.lowered, err = j.model.Lower(granularity); err != nil {
		return err
	}
	j.system = j.lowered.System
	j.varIndices = sync.OnceValue(func() map[string]int { return varIndices(j.system) })
	return j.chooseProperties()
}

func (j *job) chooseProperties() error {
	j.chosen, j.reach, j.result.Properties = nil, nil, []report.Property{}
	all := j.model.Properties()
	names := make([]string, len(all))
	for i, p := range all {
		names[i] = p.Name
	}
	for _, name := range j.options.Properties {
		if !slices.Contains(names, name) {
			return refusef("node %s has no property %s%s", j.result.Main, name, suggest.Hint(name, names))
		}
	}
	for i, p := range all {
		switch {
		case len(j.options.Properties) > 0 && !slices.Contains(j.options.Properties, p.Name):
		case p.Kind == lustre.Reachability:
			j.reach = append(j.reach, i)
		default:
			j.chosen = append(j.chosen, i)
		}
	}
	for _, i := range j.asked() {
		p := all[i]
		j.result.Properties = append(j.result.Properties, report.Property{Name: p.Name, Kind: string(p.Kind), Span: span(j.system.Properties[i].Span), Text: p.Text})
	}
	return nil
}

func (j *job) noProperty() string {
	if j.model.Dialect() == lustre.Kind2 {
		return fmt.Sprintf("node %s has nothing to prove; give it a check, or a body and a contract with a guarantee", j.result.Main)
	}
	return fmt.Sprintf("node %s has no property; name a Boolean variable with --%%PROPERTY", j.result.Main)
}

func (j *job) listElements() {
	kinds := [...]report.ElementKind{
		ts.DefinitionElement: report.DefinitionElement,
		ts.AssertionElement:  report.AssertionElement,
		ts.ExpressionElement: report.ExpressionElement,
	}
	j.result.Elements = make([]report.Element, len(j.system.Elements))
	var design []int
	for i, e := range j.system.Elements {
		j.result.Elements[i] = report.Element{Name: e.Name, Node: e.Node, Kind: kinds[e.Kind], Span: span(e.Span), Specification: e.Specification}
		if !e.Specification {
			design = append(design, i)
		}
	}
	j.design = ts.SetOf(design...)
}

func span(s ts.Span) report.Span {
	return report.Span{Line: s.Start.Line, Column: s.Start.Column, EndLine: s.End.Line, EndColumn: s.End.Column}
}
