// Package source holds the text of a model, positions in it, and messages
// about those positions.
package source

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lustrace/lustrace/internal/work"
)

// Span is a range of byte offsets in a File's Text. End is exclusive.
type Span struct{ Start, End int32 }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.Start, last.End} }

// Position is a line and a column, both from 1. Columns count characters.
type Position struct{ Line, Column int }

// File is a decoded source file.
type File struct {
	Name string
	Text string // UTF-8, with lines that end in "\n"
	// Includes lists the files whose text follows this one's own.
	Includes []Include

	lineStarts    []int32
	continuations []int32 // offsets of the bytes that start no character
}

// New decodes data, which may be UTF-8, UTF-16 or Windows-1252 (which includes Latin-1), with any line ends.
func New(name string, data []byte) *File {
	f := &File{Name: name, lineStarts: []int32{0}}
	f.extend(work.Decode(data))
	return f
}

func (f *File) extend(text string) {
	start := len(f.Text)
	f.Text += text
	// Grown by append alone, these would take several times their size on a large file.
	f.lineStarts = slices.Grow(f.lineStarts, strings.Count(text, "\n"))
	f.continuations = slices.Grow(f.continuations, len(text)-utf8.RuneCountInString(text))
	for i := range len(text) {
		if c := text[i]; c == '\n' {
			f.lineStarts = append(f.lineStarts, int32(start+i+1))
		} else if !utf8.RuneStart(c) {
			f.continuations = append(f.continuations, int32(start+i))
		}
	}
}

// Position returns the line and column of a byte offset.
func (f *File) Position(offset int32) Position {
	line, _ := slices.BinarySearch(f.lineStarts, offset+1)
	start := f.lineStarts[line-1]
	from, _ := slices.BinarySearch(f.continuations, start)
	to, _ := slices.BinarySearch(f.continuations, offset)
	return Position{Line: line, Column: int(offset-start) - (to - from) + 1}
}

// Lines returns the number of lines.
func (f *File) Lines() int { return len(f.lineStarts) }

// Line returns the text of line n without its end, or "" if there is no such line.
func (f *File) Line(n int) string {
	switch {
	case n < 1 || n > len(f.lineStarts):
		return ""
	case n == len(f.lineStarts):
		return f.Text[f.lineStarts[n-1]:]
	}
	return f.Text[f.lineStarts[n-1] : f.lineStarts[n]-1]
}

// Slice returns the text of a span.
func (f *File) Slice(s Span) string { return f.Text[s.Start:s.End] }
