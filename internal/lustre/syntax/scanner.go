package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lustrace/lustrace/internal/lustre/limit"
	"github.com/lustrace/lustrace/internal/lustre/source"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenIdent
	tokenPath // names joined by dots; one token, since flattened models are mostly these
	tokenInt
	tokenReal
	tokenString
	tokenBad    // text that is no token; see explainBad
	tokenSymbol // keywords, operators, punctuation and annotations
)

type token struct {
	kind   tokenKind
	text   string
	offset int
}

func (t token) span() source.Span { return span(t.offset, len(t.text)) }

func (t token) name() Name { return Name{t.text, t.span()} }

// scanner reads tokens from any offset of a file. A copy looks ahead.
type scanner struct {
	file     *source.File
	text     string // the file's, up to where scanning ends
	dialect  Dialect
	offset   int
	comments *[]source.Span // where to note them, or nil
}

// scan returns the next token.
func (s *scanner) scan() token {
	if s.dialect == Kind2 {
		return s.scanKind2()
	}
	s.skipBlanks()
	rest := s.text[s.offset:]
	kind, length := tokenEnd, 0
	switch {
	case rest == "":
	case isLetter(rest[0]):
		kind, length = scanName(rest)
	case isDigit(rest[0]):
		kind, length = scanNumber(rest)
		if length > limit.Digits {
			kind = tokenBad
		}
	default:
		kind, length = scanSymbol(rest)
	}
	s.offset += length
	return token{kind, rest[:length], s.offset - length}
}

func (s *scanner) skipBlanks() {
	for text := s.text; s.offset < len(text); {
		switch rest := text[s.offset:]; {
		case rest[0] == ' ', rest[0] == '\n', rest[0] == '\t', rest[0] == '\f':
			s.offset++
		case strings.HasPrefix(rest, "--") && !strings.HasPrefix(rest, "--%"):
			line, _, _ := strings.Cut(rest, "\n")
			s.skipComment(len(line))
		case strings.HasPrefix(rest, "(*"):
			if !s.skipBlockComment(rest) {
				return
			}
		default:
			return
		}
	}
}

func (s *scanner) skipBlockComment(rest string) (closed bool) {
	inside, _, closed := strings.Cut(rest[2:], closerOf(rest))
	if closed {
		s.skipComment(len(inside) + len("(**)"))
	}
	return closed
}

// skipComment notes a comment once, although looking ahead meets it again.
func (s *scanner) skipComment(length int) {
	if list := s.comments; list != nil && (len(*list) == 0 || int((*list)[len(*list)-1].Start) < s.offset) {
		*list = append(*list, span(s.offset, length))
	}
	s.offset += length
}

func scanName(text string) (tokenKind, int) {
	kind, n := tokenIdent, 1
	for ; n < len(text); n++ {
		if c := text[n]; c == '.' && n+1 < len(text) && isLetter(text[n+1]) {
			kind = tokenPath
		} else if !isLetter(c) && !isDigit(c) {
			break
		}
	}
	if isKeyword(text[:n]) {
		kind = tokenSymbol
	}
	return kind, n
}

func scanNumber(text string) (tokenKind, int) {
	kind, n := tokenInt, 1
	for ; n < len(text); n++ {
		if kind == tokenInt && text[n] == '.' && n+1 < len(text) && isDigit(text[n+1]) {
			kind = tokenReal
		} else if !isDigit(text[n]) {
			break
		}
	}
	return kind, n
}

func scanSymbol(text string) (tokenKind, int) {
	switch text[:min(2, len(text))] {
	case "->", "=>", "<=", ">=", "<>", ":=":
		return tokenSymbol, 2
	case "--":
		return scanAnnotation(text)
	case "(*":
		return tokenBad, len(text)
	case "//", "/*":
		return badLine(text)
	}
	switch text[0] {
	case '(', ')', '[', ']', '{', '}', ',', ';', ':', '.', '=', '<', '>', '+', '-', '*', '/':
		return tokenSymbol, 1
	}
	return badCharacter(text)
}

func scanAnnotation(text string) (tokenKind, int) {
	for _, annotation := range [...]string{"--%PROPERTY", "--%MAIN", "--%IVC", "--%REALIZABLE"} {
		if strings.HasPrefix(text, annotation) {
			return tokenSymbol, len(annotation)
		}
	}
	return badLine(text)
}

func badLine(text string) (tokenKind, int) {
	line, _, _ := strings.Cut(text, "\n")
	return tokenBad, len(line)
}

func badCharacter(text string) (tokenKind, int) {
	_, size := utf8.DecodeRuneInString(text)
	return tokenBad, size
}

// explainBad says what is wrong with the text of a tokenBad.
func (s *scanner) explainBad(text string) string {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case s.dialect == Kind2 && r == '"':
		return "this string has no closing quote"
	case size == len(text):
		return "unexpected " + describeCharacter(r)
	case r == '-':
		return `unknown annotation: expected --%PROPERTY, --%MAIN, --%IVC or --%REALIZABLE, or "-- %" for a comment`
	case r == '/' && s.dialect != Kind2:
		return fmt.Sprintf(`%q starts no comment: write "--" or "(* ... *)"`, text[:2])
	case r == '(', r == '/':
		return fmt.Sprintf("this comment has no closing %q", closerOf(text))
	}
	return fmt.Sprintf("this literal is longer than the limit of %d digits", limit.Digits)
}

func (s *scanner) abortf(at source.Span, format string, args ...any) {
	source.Abort(s.file.Errorf(at, format, args...))
}

// describeCharacter names the characters that word processors slip into a model.
func describeCharacter(r rune) string {
	name := "character"
	switch {
	case r == '\u00A0', r == '\u202F':
		name = "no-break space"
	case r == '\u200B', r == '\uFEFF':
		name = "zero-width space"
	case '\u2018' <= r && r <= '\u201F':
		name = "curly quote"
	case unicode.Is(unicode.Dash, r):
		name = "typographic dash"
	case r < utf8.RuneSelf && unicode.IsPrint(r):
		return fmt.Sprintf("character %q", r)
	}
	return fmt.Sprintf("%s %#U", name, r)
}

// isKeyword reports whether a word is reserved.
func isKeyword(word string) bool {
	switch word {
	case "and", "assert", "bool", "condact", "const", "div", "else", "enum", "false", "floor",
		"function", "if", "int", "let", "mod", "node", "not", "of", "or", "pre", "real", "returns",
		"struct", "subrange", "tel", "then", "true", "type", "var", "xor":
		return true
	}
	return false
}

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' || c == '!' || c == '~' }

func isDigit(c byte) bool { return c-'0' < 10 }

func span(offset, length int) source.Span {
	return source.Span{Start: int32(offset), End: int32(offset + length)}
}
