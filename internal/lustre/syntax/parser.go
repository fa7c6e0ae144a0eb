package syntax

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lustrace/lustrace/internal/lustre/limit"
	"github.com/lustrace/lustrace/internal/lustre/source"
	"github.com/lustrace/lustrace/internal/num"
)

// parser holds the hand-written productions. They abort at the first error.
type parser struct {
	file   *source.File
	tokens *lexer.PeekingLexer
	end    int32 // of the last token taken
	depth  int
	flat   bool // a variable is spelt like a.b or a[0], so such spellings are plain names
}

func (p *parser) peek() *lexer.Token { return p.tokens.Peek() }

func (p *parser) at(text string) bool { return p.peek().Value == text }

func (p *parser) atName() bool { return p.peek().Type == tokenIdent || p.peek().Type == tokenPath }

func (p *parser) next() *lexer.Token {
	token := p.tokens.Next()
	p.end = spanOf(token).End
	return token
}

func (p *parser) accept(text string) bool {
	found := p.at(text)
	if found {
		p.next()
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.fail(strconv.Quote(text))
	}
}

// lookahead returns the token n places after the next one.
func (p *parser) lookahead(n int) *lexer.Token {
	defer p.tokens.LoadCheckpoint(p.tokens.MakeCheckpoint())
	for range n {
		p.tokens.Next()
	}
	return p.peek()
}

func (p *parser) fail(wanted string) { source.Abort(expected(p.file, wanted, p.peek())) }

func expected(file *source.File, wanted string, found *lexer.Token) source.Diagnostic {
	if found.EOF() {
		end := len(strings.TrimRight(file.Text, " \t\n"))
		return file.Errorf(span(end, 0), "expected %s, but the file ends", wanted)
	}
	return file.Errorf(spanOf(found), "expected %s, but found %.60q", wanted, found.Value)
}

// nest notes one more level of nesting. The caller restores depth.
func (p *parser) nest() {
	if p.depth++; p.depth > limit.Nesting {
		source.Abort(p.file.Errorf(spanOf(p.peek()), "nesting is deeper than the limit of %d levels", limit.Nesting))
	}
}

func (p *parser) start() int32 { return int32(p.peek().Pos.Offset) }

// since returns the span from start to the end of the last token taken.
func (p *parser) since(start int32) source.Span { return source.Span{Start: start, End: p.end} }

// name = Ident
func (p *parser) name() Name {
	if p.peek().Type != tokenIdent {
		p.fail("a name")
	}
	return nameOf(p.next())
}

// varName = Ident { "." Ident | "[" Int "]" }
func (p *parser) varName() Name {
	if !p.atName() {
		p.fail("a variable name")
	}
	name := nameOf(p.next())
	if !p.at(".") && !p.at("[") {
		return name
	}
	text := []byte(name.Text)
	for {
		switch {
		case p.accept("."):
			if !p.atName() {
				p.fail("a name")
			}
			text = append(append(text, '.'), p.next().Value...)
		case p.accept("["):
			text = append(text, "["+p.integer().String()+"]"...)
			p.expect("]")
		default:
			return Name{string(text), p.since(name.Span.Start)}
		}
	}
}

func (p *parser) integer() num.Rat {
	if p.peek().Type != tokenInt {
		p.fail("an integer")
	}
	return numberOf(p.next().Value)
}

// numberOf reads decimal digits with an optional point.
func numberOf(text string) num.Rat {
	if whole, fraction, isReal := strings.Cut(text, "."); isReal {
		return numberOf(whole + fraction).Quo(numberOf("1" + strings.Repeat("0", len(fraction))))
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return num.Int(n)
	}
	n, _ := new(big.Int).SetString(text, 10)
	return num.FromBig(new(big.Rat).SetInt(n))
}

func spanOf(token *lexer.Token) source.Span { return span(token.Pos.Offset, len(token.Value)) }

func nameOf(token *lexer.Token) Name { return Name{token.Value, spanOf(token)} }
