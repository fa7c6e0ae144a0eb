package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	columnGap = "  "
	ellipsis  = "..."
)

// line writes one line. All text passes through here, so that no control
// character of a comment or a file name reaches the terminal.
func (t *Text) line(format string, args ...any) {
	fmt.Fprintln(t.out, t.paint(Printable(strings.TrimRight(fmt.Sprintf(format, args...), " "))))
}

// Printable replaces the characters that a terminal would act on.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return unicode.ReplacementChar
	}, text)
}

// wrap writes items with commas between them, after first on the first line
// and after indent on the others.
func (t *Text) wrap(first, indent string, items []string) {
	words := make([]string, len(items))
	for i, item := range items {
		if words[i] = item; i < len(items)-1 {
			words[i] += ","
		}
	}
	t.fill(first, indent, words)
}

func (t *Text) wrapWords(indent, sentence string) { t.fill(indent, indent, strings.Fields(sentence)) }

func (t *Text) fill(first, indent string, words []string) {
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
func (t *Text) table(align string, rows [][]string) {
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
			if cells[i] = cell + padding; align[i] == 'r' {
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

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

func orNone(names []string) []string {
	if len(names) == 0 {
		return []string{"(no element)"}
	}
	return names
}

func duration(seconds float64) string {
	if seconds < 1 {
		return fmt.Sprintf("%.0f ms", math.Ceil(seconds*1000))
	}
	return fmt.Sprintf("%.1f s", seconds)
}

// percent never rounds a part up to all, or down to nothing.
func percent(score float64) string {
	tenths := math.Round(score * 1000)
	if 0 < score && score < 1 {
		tenths = min(max(tenths, 1), 999)
	}
	return strconv.FormatFloat(tenths/10, 'f', -1, 64) + "%"
}

func percentRange(low, high float64) string {
	if low == high {
		return percent(low)
	}
	return percent(low) + " to " + percent(high)
}

// String writes the score, or its range if some elements are undecided.
func (s Share) String() string { return percentRange(s.Score, s.MaxScore) }
