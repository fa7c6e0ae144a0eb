package syntax

import (
	"slices"
	"sort"
	"strings"

	"github.com/lustrace/lustrace/internal/lustre/source"
)

// CommentAbove returns the words of the comments that stand directly above a
// span, joined by spaces. A blank line or any code ends the run of comments,
// and a comment that follows code on its line belongs to that code.
func (f *File) CommentAbove(at source.Span) string {
	text := f.Source.Text
	var comments []string
	next := at.Start
	i := sort.Search(len(f.Comments), func(i int) bool { return f.Comments[i].Start >= next })
	for _, comment := range slices.Backward(f.Comments[:i]) {
		gap := strings.TrimLeft(text[comment.End:next], " \t")
		gap = strings.TrimLeft(strings.TrimPrefix(gap, "\n"), " \t")
		before := strings.TrimRight(text[:comment.Start], " \t")
		if gap != "" || before != "" && !strings.HasSuffix(before, "\n") {
			break
		}
		comments = append(comments, commentText(f.Source.Slice(comment)))
		next = comment.Start
	}
	slices.Reverse(comments)
	return strings.Join(strings.Fields(strings.Join(comments, " ")), " ")
}

// commentText drops a comment's delimiters, and the dashes or stars that decorate it.
func commentText(comment string) string {
	if strings.HasPrefix(comment, "--") || strings.HasPrefix(comment, "//") {
		return strings.TrimLeft(comment, comment[:1])
	}
	var text strings.Builder
	for line := range strings.Lines(strings.TrimRight(comment[1:len(comment)-1], "*")) {
		text.WriteString(strings.TrimLeft(line, " \t*"))
	}
	return text.String()
}
