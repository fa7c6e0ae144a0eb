package report

import (
	"fmt"
	"slices"
)

// Reachability is the Kind of a check that asks for a run. It is valid when
// its Witness is found, invalid when none exists, and adds no coverage.
const Reachability = "reachability"

// Include is a file that the model includes. Its text follows the model's own
// in Source, and the lines of spans count through them all.
type Include struct {
	File   string `json:"file"`
	Line   int    `json:"line"` // at which its text starts
	SHA256 string `json:"sha256"`
}

// Locate returns the file that holds a line of Source, and its number there.
func (r *Result) Locate(line int) (file string, own int) {
	for _, include := range slices.Backward(r.Includes) {
		if include.Line <= line {
			return include.File, line - include.Line + 1
		}
	}
	return r.File, line
}

// Place returns "line 7" or, in an included file, "line 7 of lib.lus".
func (r *Result) Place(line int) string { return "line " + r.LineNumber(line) }

// LineNumber returns "7" or, in an included file, "7 of lib.lus".
func (r *Result) LineNumber(line int) string {
	if file, own := r.Locate(line); file != r.File {
		return fmt.Sprint(own, " of ", file)
	}
	return fmt.Sprint(line)
}

// Proved returns the names of the valid properties that have a proof, which reachability checks do not.
func (r *Result) Proved() (names []string) {
	for i := range r.Properties {
		if p := &r.Properties[i]; p.Verdict == Valid && p.Kind != Reachability {
			names = append(names, p.Name)
		}
	}
	return names
}

// DialectName is the dialect as a reader knows it.
func (r *Result) DialectName() string {
	if r.Dialect == "kind2" {
		return "Kind 2 dialect"
	}
	return "JKind dialect"
}

// reachGrounds says how a reachability check came by its verdict.
func reachGrounds(p *Property) string {
	switch {
	case p.Witness != nil:
		return fmt.Sprintf("reached at step %d, found by %s in %s", p.Witness.Length-1, p.Engine, Duration(p.Seconds))
	case p.Verdict == Valid: // in a simulation
		return fmt.Sprint("reached at step ", p.Depth)
	case p.Verdict == Invalid:
		return fmt.Sprintf("never reached, proved by %s in %s", p.Engine, Duration(p.Seconds))
	case p.Reason == "":
		return "not reached on this run"
	case p.Depth > 0:
		return fmt.Sprintf("not reached in %s; %s", Count(p.Depth, "step", "steps"), p.Reason)
	}
	return p.Reason
}
