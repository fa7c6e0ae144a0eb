package text

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lustrace/lustrace/internal/report"
)

// longListing is how many elements are worth showing as source lines when they
// are only the background to an answer.
const longListing = 40

// listing writes elements as source lines under a title, if there are any.
func (t *Writer) listing(title string, names []string) {
	if len(names) == 0 {
		return
	}
	t.line("")
	t.line("  %s (%d):", title, len(names))
	t.sourceOf(names)
}

// sourceOf names the node above its lines, unless all are in the main node.
func (t *Writer) sourceOf(names []string) {
	digits := len(strconv.Itoa(len(t.sourceLines())))
	above := "node " + t.result.Main
	for _, name := range names {
		e := t.element(name)
		if home := t.home(e); home != above {
			above = home
			t.line("    %*s %s", digits, "", home)
		}
		text := t.caption(e)
		if !t.Full {
			text = cut(text, t.width-digits-len("     | "))
		}
		_, line := t.result.Locate(e.Line)
		t.line("    %*d | %s", digits, line, text)
	}
}

// home names an element's node, and its file if that is an included one.
func (t *Writer) home(e *report.Element) string {
	if file, _ := t.result.Locate(e.Line); file != t.result.File {
		return "node " + e.Node + " of " + file
	}
	return "node " + e.Node
}

// background is a listing that shrinks to line numbers when it is long.
func (t *Writer) background(title string, names []string) {
	if t.Full || len(names) <= longListing {
		t.listing(title, names)
		return
	}
	t.line("")
	t.line("  %s (%d; --full lists them):", title, len(names))
	listed := setOf(names)
	for rest := t.result.Elements; len(rest) > 0; {
		home, size := t.home(&rest[0]), 1
		for size < len(rest) && t.home(&rest[size]) == home {
			size++
		}
		if ranges, n := t.lineRanges(rest[:size], listed); n > 0 {
			t.wrap(fmt.Sprintf("    %d of %d in %s, lines ", n, size, home), "      ", ranges)
		}
		rest = rest[size:]
	}
}

// lineRanges counts the listed elements, and gives their first lines, with a
// range for each run that no other element interrupts.
func (t *Writer) lineRanges(elements []report.Element, listed map[string]bool) (ranges []string, n int) {
	for i := 0; i < len(elements); i++ {
		if !listed[elements[i].Name] {
			continue
		}
		_, first := t.result.Locate(elements[i].Line)
		for n++; i+1 < len(elements) && listed[elements[i+1].Name]; n++ {
			i++
		}
		if _, last := t.result.Locate(elements[i].Line); last > first {
			ranges = append(ranges, fmt.Sprint(first, "-", last))
		} else {
			ranges = append(ranges, strconv.Itoa(first))
		}
	}
	return slices.Compact(ranges), n
}

// caption is an element's source, after its name where the source does not tell it.
func (t *Writer) caption(e *report.Element) string {
	text := e.Excerpt(t.sourceLines())
	defined, _, _ := strings.Cut(text, "=")
	switch {
	case text == "":
		return e.Name
	case e.Kind == report.AssertionElement, strings.TrimSpace(defined) == strings.TrimPrefix(e.Name, e.Node+"."):
		return text
	}
	return e.Name + ": " + text
}

func (t *Writer) sourceLines() []string {
	if t.lines == nil {
		t.lines = strings.Split(t.result.Source, "\n")
	}
	return t.lines
}

func (t *Writer) element(name string) *report.Element {
	if t.elements == nil {
		t.elements = map[string]*report.Element{}
		for i := range t.result.Elements {
			t.elements[t.result.Elements[i].Name] = &t.result.Elements[i]
		}
	}
	if e := t.elements[name]; e != nil {
		return e
	}
	return &report.Element{Name: name}
}

// others returns the elements that are in none of the lists.
func (t *Writer) others(lists ...[]string) []string {
	listed := setOf(slices.Concat(lists...))
	var names []string
	for i := range t.result.Elements {
		if name := t.result.Elements[i].Name; !listed[name] {
			names = append(names, name)
		}
	}
	return names
}

func setOf(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}

func without(names, removed []string) []string {
	drop := setOf(removed)
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return drop[name] })
}
