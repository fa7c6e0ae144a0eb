package check

import (
	"iter"
	"slices"

	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/suggest"
)

// unknown reports a name that is not among the known ones.
func (c *checker) unknown(what string, name syntax.Name, known ...iter.Seq[string]) {
	const helpedErrors = 20 // a suggestion reads every known name, so only the first errors get one
	if len(c.errors) >= helpedErrors {
		known = nil
	}
	c.errorf(name.Span, "unknown %s %s%s", what, name.Text, suggestion(name.Text, known...))
}

func suggestion(misspelt string, known ...iter.Seq[string]) string {
	var names []string
	for _, more := range known {
		names = slices.AppendSeq(names, more)
	}
	return suggest.Hint(misspelt, names)
}
