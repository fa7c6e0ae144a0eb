// Package jkindformat writes a result in the forms in which scripts read JKind's:
// its XML, and its lines on the console.
package jkindformat

import (
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/report"
)

type results struct {
	XMLName    xml.Name   `xml:"Results"`
	Instance   string     `xml:"xmlns:xsi,attr"`
	Properties []property `xml:"Property"`
}

type property struct {
	Name    string `xml:"name,attr"`
	Runtime struct {
		Unit    string `xml:"unit,attr"`
		Seconds string `xml:",chardata"`
	}
	Answer struct {
		Source  string `xml:"source,attr,omitempty"`
		Verdict string `xml:",chardata"`
	}
	K              *int
	TrueFor        *int
	Core           []string `xml:"Ivc"`
	NumberOfIVCs   int      `xml:",omitempty"`
	TimedoutLoop   string   `xml:",omitempty"`
	Must           []string `xml:"MustElem"`
	Cores          []ivcSet `xml:"IvcSet"`
	Counterexample *counterexample
}

type ivcSet struct {
	Number   int      `xml:"number,attr"`
	Elements []string `xml:"Ivc"`
}

type counterexample struct {
	Signals   []signal    `xml:"Signal"`
	Functions []*function `xml:"Function"`
}

type variable struct {
	Name string `xml:"name,attr"`
	Type string `xml:"type,attr"`
}

type signal struct {
	variable
	Values []value `xml:"Value"`
}

type value struct {
	Time int    `xml:"time,attr"`
	Text string `xml:",chardata"`
}

// WriteXML writes what JKind's -xml does, but for its notes of progress and its invariants.
func WriteXML(w io.Writer, r *report.Result) error {
	all := results{Instance: "http://www.w3.org/2001/XMLSchema-instance"}
	functions := newFunctions(r)
	for i := range r.Properties {
		all.Properties = append(all.Properties, newProperty(&r.Properties[i], functions))
	}
	text, err := xml.MarshalIndent(all, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}

func newProperty(p *report.Property, functions functions) property {
	x := property{Name: p.Name}
	x.Runtime.Unit, x.Runtime.Seconds = "sec", fmt.Sprintf("%.3f", p.Seconds)
	x.Answer.Source, x.Answer.Verdict = source(p), "unknown"
	switch {
	case p.Verdict == report.Valid:
		x.Answer.Verdict, x.K = "valid", &p.Depth
		x.addCores(p)
	case p.Verdict == report.Invalid && p.Counterexample != nil:
		x.Answer.Verdict, x.K = "falsifiable", &p.Counterexample.Length
		x.Counterexample = &counterexample{newSignals(p.Counterexample), functions.in(p.Counterexample)}
	case p.Verdict == report.Invalid:
		x.Answer.Verdict, x.K = "falsifiable", new(p.Depth+1)
	default:
		x.TrueFor = &p.Depth
	}
	return x
}

func source(p *report.Property) string {
	if p.Engine == "kind" {
		return "k-induction"
	}
	return p.Engine
}

func (x *property) addCores(p *report.Property) {
	if p.Cores == nil {
		return
	}
	cores := allCores(p)
	if cores == nil {
		x.Core = p.IVC
		return
	}
	x.NumberOfIVCs, x.TimedoutLoop, x.Must = len(cores), "no", mustElements(p)
	if !p.Complete {
		x.TimedoutLoop = "yes"
	}
	for i, core := range cores {
		x.Cores = append(x.Cores, ivcSet{i + 1, core})
	}
}

// allCores returns what -all_ivcs lists, or nil where JKind shows a single core: if that is all
// that was asked for, or is empty.
func allCores(p *report.Property) [][]string {
	switch {
	case p.MIVCs == nil || len(p.IVC) == 0 && !slices.ContainsFunc(p.MIVCs, func(mivc []string) bool {
		return len(mivc) > 0
	}):
		return nil
	case len(p.MIVCs) == 0: // time ran out before any was proved minimal
		return [][]string{p.IVC}
	}
	return p.MIVCs
}

// mustElements has the property's own name too, as JKind's list always does.
func mustElements(p *report.Property) []string {
	if slices.Contains(p.Must, p.Name) {
		return p.Must
	}
	return append([]string{p.Name}, p.Must...)
}

// readSignals returns the signals that the property depends on, by name.
func readSignals(trace *report.Trace) []report.Signal {
	signals := slices.DeleteFunc(slices.Clone(trace.Signals), func(s report.Signal) bool { return s.Unread })
	slices.SortFunc(signals, func(a, b report.Signal) int { return strings.Compare(a.Name, b.Name) })
	return signals
}

func newSignals(trace *report.Trace) (signals []signal) {
	for _, s := range readSignals(trace) {
		converted := signal{variable: variable{s.Name, s.Type}}
		for step, text := range s.Values {
			converted.Values = append(converted.Values, value{step, digit(text)})
		}
		signals = append(signals, converted)
	}
	return signals
}

// digit writes a Boolean as 0 or 1.
func digit(text string) string {
	if i := slices.Index([]string{"false", "true"}, text); i >= 0 {
		return fmt.Sprint(i)
	}
	return text
}
