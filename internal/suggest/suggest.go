// Package suggest finds the name that someone meant.
package suggest

import (
	"strings"

	"github.com/agnivade/levenshtein"
)

// Hint returns "; did you mean X?" for the known name that is nearest to a
// misspelt one, or "" if none is near. The order of known does not matter.
func Hint(misspelt string, known []string) string {
	const mostEdits, longestName = 3, 200
	if len(misspelt) > longestName {
		return ""
	}
	best, bestEdits := "", min((len(misspelt)+1)/3, mostEdits)
	folded := strings.ToLower(misspelt)
	for _, name := range known {
		edits := max(len(name)-len(folded), len(folded)-len(name))
		if strings.HasSuffix(name, "."+misspelt) { // only the node was left out
			edits = 0
		} else if edits <= bestEdits {
			edits = distance(folded, strings.ToLower(name))
		}
		if edits < bestEdits || edits == bestEdits && (best == "" || name < best) {
			best, bestEdits = name, edits
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// distance counts two swapped neighbours as one slip, where Levenshtein counts two.
func distance(a, b string) int {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] {
			if a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:] {
				return 1
			}
			break
		}
	}
	return levenshtein.ComputeDistance(a, b)
}
