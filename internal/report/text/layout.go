package text

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/lustrace/lustrace/internal/report"
)

const (
	columnGap = "  "
	ellipsis  = "..."
)

// line writes one line. All text passes through here, so that no control
// character of a comment or a file name reaches the terminal.
func (t *Writer) line(format string, args ...any) {
	fmt.Fprintln(t.out, t.paint(report.Printable(strings.TrimRight(fmt.Sprintf(format, args...), " "))))
}

// wrap writes items with commas between them, after first on the first line
// and after indent on the others.
func (t *Writer) wrap(first, indent string, items []string) {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = item
		if i < len(items)-1 {
			words[i] += ","
		}
	}
	t.fill(first, indent, words)
}

func (t *Writer) wrapWords(indent, sentence string) { t.fill(indent, indent, strings.Fields(sentence)) }

func (t *Writer) fill(first, indent string, words []string) {
	text := first
	for i, word := range words {
		if i > 0 && length(text)+length(word) > t.width {
			t.line("%s", text)
			text = indent
		}
		text += word + " "
	}
	t.line("%s", text)
}

// table writes rows in columns, each aligned left or right by its letter in align.
func (t *Writer) table(align string, rows [][]string) {
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], length(cell))
		}
	}
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-length(cell))
			cells[i] = cell + padding
			if align[i] == 'r' {
				cells[i] = padding + cell
			}
		}
		t.line("  %s", strings.Join(cells, columnGap))
	}
}

func length(text string) int { return utf8.RuneCountInString(text) }

// cut shortens text to a width, between words if that loses little.
func cut(text string, width int) string {
	const longestLoss = 20
	if length(text) <= width {
		return text
	}
	kept := string([]rune(text)[:width-len(ellipsis)])
	if space := strings.LastIndexByte(kept, ' '); space > 0 && len(kept)-space <= longestLoss {
		kept = kept[:space+1]
	}
	return kept + ellipsis
}

func orNone(names []string) []string {
	if len(names) == 0 {
		return []string{"(no element)"}
	}
	return names
}
