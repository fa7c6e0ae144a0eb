package check

import (
	"iter"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/lustrace/lustrace/internal/lustre/syntax"
)

// unknown reports a name that is not among the known ones.
func (c *checker) unknown(what string, name syntax.Name, known ...iter.Seq[string]) {
	const helpedErrors = 20 // a suggestion reads every known name, so only the first errors get one
	if len(c.errors) >= helpedErrors {
		known = nil
	}
	c.errorf(name.Span, "unknown %s %s%s", what, name.Text, suggestion(name.Text, known...))
}

// suggestion returns "; did you mean X?" for the known name that is nearest to
// a misspelt one, or "" if none is near.
func suggestion(misspelt string, known ...iter.Seq[string]) string {
	const mostEdits, longestName = 3, 200
	if len(misspelt) > longestName {
		return ""
	}
	best, bestEdits := "", min((len(misspelt)+1)/3, mostEdits)
	folded := strings.ToLower(misspelt)
	for _, names := range known {
		for name := range names {
			if max(len(name)-len(folded), len(folded)-len(name)) > bestEdits {
				continue
			}
			edits := levenshtein.ComputeDistance(folded, strings.ToLower(name))
			if edits < bestEdits || edits == bestEdits && (best == "" || name < best) {
				best, bestEdits = name, edits
			}
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}
