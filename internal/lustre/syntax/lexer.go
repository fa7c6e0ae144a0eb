package syntax

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lustrace/lustrace/internal/lustre/limit"
	"github.com/lustrace/lustrace/internal/lustre/source"
)

const (
	tokenIdent lexer.TokenType = iota + 1
	tokenPath                  // names joined by dots; one token, since flattened models are mostly these
	tokenInt
	tokenReal
	tokenSymbol // keywords, operators, punctuation and annotations
)

// scanner is the lexer.Definition and the lexer.Lexer of one file. Tokens carry
// only an offset. Comments are collected on the side.
type scanner struct {
	file     *source.File
	offset   int
	tokens   int
	comments []source.Span
}

// Symbols names the token types that the grammar's tags use.
func (*scanner) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Ident": tokenIdent, "Path": tokenPath}
}

// Lex returns the scanner itself, which already has the text.
func (s *scanner) Lex(string, io.Reader) (lexer.Lexer, error) { return s, nil }

// Next returns the next token, and aborts at text that is none.
func (s *scanner) Next() (lexer.Token, error) {
	s.skipBlanks()
	rest := s.file.Text[s.offset:]
	kind, length := lexer.EOF, 0
	switch {
	case rest == "":
	case isLetter(rest[0]):
		kind, length = scanName(rest)
	case isDigit(rest[0]):
		if kind, length = scanNumber(rest); length > limit.Digits {
			s.abortf("this literal is longer than the limit of %d digits", limit.Digits)
		}
	default:
		kind, length = tokenSymbol, s.scanSymbol(rest)
	}
	if s.tokens++; s.tokens > limit.Tokens {
		s.abortf("the file has more than the limit of %d tokens", limit.Tokens)
	}
	token := lexer.Token{Type: kind, Value: rest[:length], Pos: lexer.Position{Offset: s.offset}}
	s.offset += length
	return token, nil
}

func (s *scanner) skipBlanks() {
	for text := s.file.Text; s.offset < len(text); {
		switch rest := text[s.offset:]; {
		case rest[0] == ' ', rest[0] == '\n', rest[0] == '\t', rest[0] == '\f':
			s.offset++
		case strings.HasPrefix(rest, "--") && !strings.HasPrefix(rest, "--%"):
			line, _, _ := strings.Cut(rest, "\n")
			s.skipComment(len(line))
		case strings.HasPrefix(rest, "(*"):
			inside, _, closed := strings.Cut(rest[2:], "*)")
			if !closed {
				s.abortf(`this comment has no closing "*)"`)
			}
			s.skipComment(len(inside) + len("(**)"))
		default:
			return
		}
	}
}

func (s *scanner) skipComment(length int) {
	s.comments = append(s.comments, span(s.offset, length))
	s.offset += length
}

func scanName(text string) (lexer.TokenType, int) {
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

func scanNumber(text string) (lexer.TokenType, int) {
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

func (s *scanner) scanSymbol(text string) int {
	switch text[:min(2, len(text))] {
	case "->", "=>", "<=", ">=", "<>", ":=":
		return 2
	case "--":
		return s.scanAnnotation(text)
	case "//", "/*":
		s.abortf(`%q starts no comment: write "--" or "(* ... *)"`, text[:2])
	}
	switch text[0] {
	case '(', ')', '[', ']', '{', '}', ',', ';', ':', '.', '=', '<', '>', '+', '-', '*', '/':
	default:
		r, _ := utf8.DecodeRuneInString(text)
		s.abortf("unexpected %s", describeCharacter(r))
	}
	return 1
}

func (s *scanner) scanAnnotation(text string) int {
	for _, annotation := range [...]string{"--%PROPERTY", "--%MAIN", "--%IVC", "--%REALIZABLE"} {
		if strings.HasPrefix(text, annotation) {
			return len(annotation)
		}
	}
	s.abortf(`unknown annotation: expected --%%PROPERTY, --%%MAIN, --%%IVC or --%%REALIZABLE, or "-- %%" for a comment`)
	return 0
}

func (s *scanner) abortf(format string, args ...any) {
	source.Abort(s.file.Errorf(span(s.offset, 0), format, args...))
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
