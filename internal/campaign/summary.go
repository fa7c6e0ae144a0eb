package campaign

import (
	"fmt"
	"strings"

	"github.com/lustrace/lustrace/internal/report"
)

// Summary counts how the files of a run fared.
type Summary struct {
	// Skipped counts the files that the run ended before, and Damaged the entries of the state that were unfit.
	Skipped, Damaged int

	files    [report.Broken + 1][]string // by outcome
	verdicts map[report.Verdict]int
	total    int
	reused   int
}

// Add counts one file.
func (s *Summary) Add(r *report.Result) {
	s.total++
	if s.verdicts == nil {
		s.verdicts = map[report.Verdict]int{}
	}
	outcome := r.Outcome()
	s.files[outcome] = append(s.files[outcome], report.Printable(r.File))
	for i := range r.Properties {
		s.verdicts[r.Properties[i].Verdict]++
	}
	if r.Reused {
		s.reused++
	}
}

// Text gives the counts, and names the files that did not pass: all, or the first few of each kind.
func (s *Summary) Text(all bool) string {
	const few = 10
	labels := [...]string{
		report.Passed:     "passed",
		report.Incomplete: "incomplete",
		report.Failed:     "failed",
		report.Refused:    "refused",
		report.Broken:     "with an internal error",
	}
	var files, properties, state tally
	var named strings.Builder
	for outcome, paths := range s.files {
		files.add(len(paths), labels[outcome])
		if len(paths) > few && !all {
			paths = append(paths[:few:few], fmt.Sprintf("and %d more", len(paths)-few))
		}
		if report.Outcome(outcome) != report.Passed && len(paths) > 0 {
			fmt.Fprintf(&named, "  %s: %s\n", labels[outcome], strings.Join(paths, ", "))
		}
	}
	files.add(s.Skipped, "not reached")
	for _, verdict := range []report.Verdict{report.Valid, report.Invalid, report.Unknown} {
		properties.add(s.verdicts[verdict], string(verdict))
	}
	state.add(s.reused, "reused")
	state.add(s.Damaged, "damaged and computed again")
	if s.total+s.Skipped == 0 {
		return ""
	}
	heading := "Summary of " + report.Count(s.total+s.Skipped, "file", "files")
	return files.line(heading) + properties.line("  properties") + state.line("  state") + named.String()
}

// tally lists counts that are not zero.
type tally []string

func (t *tally) add(n int, label string) {
	if n > 0 {
		*t = append(*t, fmt.Sprint(n, " ", label))
	}
}

func (t tally) line(title string) string {
	if len(t) == 0 {
		return ""
	}
	return title + ": " + strings.Join(t, ", ") + "\n"
}
