package page

import (
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/lustre/syntax"
)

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
type highlighter struct {
	kind2  bool
	closer string // of the comment that is open, if any
}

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

// remainder is what is left of a line.
type remainder []rune

func (r remainder) starts(prefix string) bool {
	return len(r) >= len(prefix) && string(r[:len(prefix)]) == prefix
}

func (r remainder) wordEnd(from int) int {
	for from < len(r) && isWordPart(r[from]) {
		from++
	}
	return from
}

func (r remainder) stringEnd() int {
	for i := 1; i < len(r); i++ {
		switch r[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(r)
}

func (h *highlighter) next(rest remainder) (c colour, length int) {
	if h.closer != "" {
		if !rest.starts(h.closer) {
			return comment, 1
		}
		length, h.closer = len(h.closer), ""
		return comment, length
	}
	if h.kind2 {
		if c, length = h.nextOfKind2(rest); length > 0 {
			return c, length
		}
	}
	switch {
	case rest.starts("(*"):
		h.closer = "*)"
		return comment, len("(*")
	case rest.starts("--%"):
		return annotation, rest.wordEnd(len("--%"))
	case rest.starts("--"):
		return comment, len(rest)
	case '0' <= rest[0] && rest[0] <= '9':
		return literal, rest.wordEnd(0)
	case !isWordPart(rest[0]):
		return plain, 1
	}
	switch word := string(rest[:rest.wordEnd(0)]); {
	case word == "true", word == "false":
		return literal, len(word)
	case syntax.IsKeyword(word), h.kind2 && isKind2Keyword(word):
		return keyword, len(word)
	default:
		return plain, len(word)
	}
}

// nextOfKind2 reads what only Kind 2's dialect has, or returns a length of 0. A contract is code, in a comment's brackets.
func (h *highlighter) nextOfKind2(rest remainder) (c colour, length int) {
	if rest.starts("(*") || rest.starts("/*") || rest.starts("--") {
		openers := []string{"%PROPERTY", "!PROPERTY", "%MAIN", "!MAIN"}
		if rest[0] != '-' {
			openers = append(openers, "@contract")
		}
		if i := slices.IndexFunc(openers, rest[2:].starts); i >= 0 {
			return annotation, 2 + len(openers[i])
		}
	}
	switch {
	case rest.starts("*)"), rest.starts("*/"):
		return annotation, len("*)")
	case rest.starts("/*"):
		h.closer = "*/"
		return comment, len("/*")
	case rest.starts("//"):
		return comment, len(rest)
	case rest[0] == '"':
		return literal, rest.stringEnd()
	}
	return plain, 0
}

// isKind2Keyword knows the commonest. The parser tells them from names by their place.
func isKind2Keyword(word string) bool {
	switch word {
	case "assume", "check", "contract", "ensure", "guarantee", "import", "imported", "include", "merge", "reachable", "require", "when":
		return true
	}
	return false
}

func isWordPart(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || strings.ContainsRune("_!~.", r)
}
