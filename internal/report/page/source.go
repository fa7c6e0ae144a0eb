package page

import (
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/report"
)

// chunkLines is how many lines the browser lays out together, and skips together when they are out of sight.
const chunkLines = 64

func (w *writer) source() {
	w.printf(`<h2 class="paper">Source</h2><div class="listing" tabindex="0" aria-label="Source">`)
	parts := w.expressionsByLine()
	var h highlighter
	for first := 0; first < len(w.Lines); first += chunkLines {
		last := min(first+chunkLines, len(w.Lines))
		w.printf(`<div class="chunk" style="--lines:%d">`, last-first)
		for n := first + 1; n <= last; n++ {
			w.printf(`<div><i>%d</i><b></b><code>`, n)
			w.line([]rune(w.Lines[n-1]), n, &h, parts[n])
			w.printf("</code></div>")
		}
		w.printf("</div>\n")
	}
	w.printf(`</div>`)
}

// expressionsByLine lists the elements that are only a part of an equation, the outer before the inner.
func (w *writer) expressionsByLine() map[int][]int {
	var parts []int
	elements := w.Result.Elements
	for i := range elements {
		if elements[i].Kind == report.ExpressionElement {
			parts = append(parts, i)
		}
	}
	slices.SortStableFunc(parts, func(i, j int) int {
		a, b := elements[i], elements[j]
		return slices.Compare([]int{a.Line, a.Column, b.EndLine, b.EndColumn}, []int{b.Line, b.Column, a.EndLine, a.EndColumn})
	})
	byLine := map[int][]int{}
	for _, i := range parts {
		for n := max(elements[i].Line, 1); n <= min(elements[i].EndLine, len(w.Lines)); n++ {
			byLine[n] = append(byLine[n], i)
		}
	}
	return byLine
}

// line writes runs of characters that share a colour and an innermost expression.
func (w *writer) line(text []rune, n int, h *highlighter, parts []int) {
	colours, owners := h.colours(text), make([]int, len(text)) // an owner is 1 more than its index
	for _, i := range parts {
		e, from, to := &w.Result.Elements[i], 0, len(text)
		if n == e.Line {
			from = max(e.Column-1, 0)
		}
		if n == e.EndLine {
			to = min(e.EndColumn-1, to)
		}
		for ; from < to; from++ {
			owners[from] = i + 1
		}
	}
	for start, end := 0, 0; start < len(text); start = end {
		for end < len(text) && colours[end] == colours[start] && owners[end] == owners[start] {
			end++
		}
		run := report.Printable(strings.ReplaceAll(string(text[start:end]), "\t", "    "))
		if owners[start] > 0 {
			w.printf(`<u data-element="%d">`, owners[start]-1)
		}
		if colours[start] == plain {
			w.printf(`%s`, run)
		} else {
			w.printf(`<span class="%s">%s</span>`, string(colours[start]), run)
		}
		if owners[start] > 0 {
			w.printf(`</u>`)
		}
	}
}

// colour is the class of a span, in one letter, since a large model has many.
type colour rune

const (
	plain      colour = 0
	keyword    colour = 'k'
	literal    colour = 'n'
	comment    colour = 'c'
	annotation colour = 'a'
)

// highlighter colours one line after another. Unlike the scanner, it accepts any text.
type highlighter struct{ inComment bool }

func (h *highlighter) colours(line []rune) []colour {
	colours := make([]colour, 0, len(line))
	for len(colours) < len(line) {
		c, length := h.next(line[len(colours):])
		for range length {
			colours = append(colours, c)
		}
	}
	return colours
}

func (h *highlighter) next(rest []rune) (c colour, length int) {
	starts := func(prefix string) bool { return len(rest) >= len(prefix) && string(rest[:len(prefix)]) == prefix }
	word := func(from int) int {
		for from < len(rest) && isWordPart(rest[from]) {
			from++
		}
		return from
	}
	switch {
	case h.inComment && starts("*)"), !h.inComment && starts("(*"):
		h.inComment = !h.inComment
		return comment, 2
	case h.inComment:
		return comment, 1
	case starts("--%"):
		return annotation, word(len("--%"))
	case starts("--"):
		return comment, len(rest)
	case '0' <= rest[0] && rest[0] <= '9':
		return literal, word(0)
	case !isWordPart(rest[0]):
		return plain, 1
	}
	switch text := string(rest[:word(0)]); {
	case text == "true", text == "false":
		return literal, len(text)
	case syntax.IsKeyword(text):
		return keyword, len(text)
	}
	return plain, word(0)
}

func isWordPart(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || strings.ContainsRune("_!~.", r)
}
