package report

import (
	"cmp"
	"fmt"
	"io"
	"strings"
)

// warningsOfAKind is how many alike warnings are shown beside a result. Generated models draw hundreds.
const warningsOfAKind = 3

// WriteDiagnostics writes a result's warnings and errors, each as
// "FILE:LINE:COLUMN: message". Errors show their source line and a caret.
// Warnings do so only if full; otherwise only the first few of a kind appear.
func WriteDiagnostics(w io.Writer, r *Result, full bool) error {
	var text strings.Builder
	write := func(d Diagnostic, label string, excerpt bool) {
		place := cmp.Or(d.File, r.File)
		if d.Line > 0 {
			place = fmt.Sprintf("%s:%d:%d", place, d.Line, d.Column)
		}
		fmt.Fprintln(&text, Printable(place+": "+label+d.Message))
		if excerpt && d.Excerpt != "" {
			fmt.Fprintln(&text, d.Excerpt)
		}
	}
	seen, hidden := map[string]int{}, 0
	for _, d := range r.Warnings {
		seen[d.Kind]++
		if full || seen[d.Kind] <= warningsOfAKind {
			write(d, "warning: ", full)
		} else {
			hidden++
		}
	}
	if hidden > 0 {
		write(Diagnostic{Message: Count(hidden, "more warning", "more warnings") + "; lustrace check lists all"},
			"", false)
	}
	for _, d := range r.Errors {
		label := ""
		if d.Kind == InternalError {
			label = "internal error: "
		}
		write(d, label, true)
	}
	if text.Len() == 0 {
		return nil
	}
	_, err := io.WriteString(w, text.String())
	return err
}
