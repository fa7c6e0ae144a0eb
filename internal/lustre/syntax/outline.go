package syntax

import (
	"io"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lustrace/lustrace/internal/lustre/limit"
)

// outline is participle's lexer.Definition and lexer.Lexer for one declaration at a time.
// participle holds all its tokens at once, which would cost more than the rest
// of parsing. So of a node's locals and of its body it gets only the first
// token, from which a hand-written production scans for itself.
type outline struct {
	scanner
	previous     string // the last token given, or "" at the start of the declaration
	skipTo       string // the keyword that ends the section being left out
	given, total int
}

// Symbols names the token types that the grammar's tags use.
func (*outline) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Ident": tokenIdent, "Path": tokenPath}
}

// Lex returns the outline itself, which already has the text.
func (o *outline) Lex(string, io.Reader) (lexer.Lexer, error) { return o, nil }

// Next returns the next token of the outline.
func (o *outline) Next() (lexer.Token, error) {
	next := o.count()
	for o.skipTo != "" && next.text != o.skipTo && next.kind != lexer.EOF && !isDeclarationKeyword(next.text) {
		next = o.count()
	}
	if o.previous != "" && isDeclarationKeyword(next.text) {
		o.offset, o.total = next.offset, o.total-1
		return lexer.Token{Type: lexer.EOF, Pos: lexer.Position{Offset: next.offset}}, nil
	}
	switch {
	case o.previous == "var" && next.text != "let":
		o.skipTo = "let"
	case o.previous == "let" && next.text != "tel":
		o.skipTo = "tel"
	default:
		o.skipTo = ""
	}
	o.previous = next.text
	if o.given++; o.given > limit.DeclarationTokens {
		o.abortf(next.span(), "outside its nodes' bodies, the file has more than the limit of %d tokens", limit.DeclarationTokens)
	}
	return lexer.Token{Type: next.kind, Value: next.text, Pos: lexer.Position{Offset: next.offset}}, nil
}

func (o *outline) count() token {
	if o.total++; o.total > limit.Tokens {
		o.abortf(span(o.offset, 0), "the file has more than the limit of %d tokens", limit.Tokens)
	}
	return o.scan()
}

func (o *outline) restart(offset int) { o.offset, o.previous, o.skipTo = offset, "", "" }

func (o *outline) exhausted() bool {
	return o.given > limit.DeclarationTokens || o.total > limit.Tokens
}

func tokenOf(t lexer.Token) token { return token{t.Type, t.Value, t.Pos.Offset} }
