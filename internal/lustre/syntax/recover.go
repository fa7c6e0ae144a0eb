package syntax

// After a syntax error the parser notes it and skips to the next equation or
// declaration, so that one run reports them all.

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lustrace/lustrace/internal/lustre/limit"
	"github.com/lustrace/lustrace/internal/lustre/source"
)

// try runs a production, and reports whether it had no error.
func (p *parser) try(production func()) bool {
	depth := p.depth
	faults := attempt(production)
	if faults == nil {
		return true
	}
	p.depth, p.inSize = depth, false
	if !slices.Contains(p.faults, faults[0]) {
		p.faults = append(p.faults, faults[0])
	}
	return false
}

func (p *parser) givenUp() bool { return len(p.faults) >= limit.SyntaxErrors || p.taken > limit.Tokens }

// items reads items that end in ";" up to a closer, which it leaves.
func (p *parser) items(closer string, item func()) {
	for !p.at(closer) {
		if start := p.ahead.offset; !p.try(item) && !p.skipItem(start, closer) {
			source.Abort(p.faults[len(p.faults)-1])
		}
	}
}

// skipItem moves past the broken item at start, and reports whether its list goes on.
func (p *parser) skipItem(start int, closer string) bool {
	if p.lost || p.givenUp() {
		return false
	}
	broken, braces, others := p.ahead.offset, 0, 0
	for p.seek(start); !p.at(closer) || closer == ")" && others > 0; {
		if p.ahead.kind == lexer.EOF || p.at("tel") || p.atDeclaration() && !p.at("const") {
			return false
		}
		switch taken := p.skip(); taken.text {
		case "{":
			braces++
		case "}":
			braces--
		case "(", "[":
			others++
		case ")", "]":
			others--
		case ";": // a bracket that is open at the end of the line is taken for the error
			endsLine := strings.Contains(p.text[p.end:p.ahead.offset], "\n")
			if taken.offset >= broken && braces <= 0 && (others <= 0 || endsLine) {
				return true
			}
		}
	}
	return true
}

// skipDeclaration moves from an error in the declaration at start to the next declaration.
func (p *parser) skipDeclaration(start token) {
	inNode := start.text != "type" && start.text != "const" // where const may be a parameter or a local
	for p.ahead.kind != lexer.EOF && !p.givenUp() {
		if p.ahead.offset > start.offset && p.atDeclaration() && (!inNode || !p.at("const")) {
			break
		}
		if p.skip().text == "tel" {
			inNode = false
		}
	}
	p.lost = false
}

// atDeclaration reports whether a declaration starts here, and not just a keyword misused as a name.
func (p *parser) atDeclaration() bool {
	if !isDeclarationKeyword(p.ahead.text) && (!p.kind2 || !p.at("contract")) {
		return false
	}
	next := p.lookahead(1).kind
	return next == tokenIdent || next == tokenPath
}

func isDeclarationKeyword(word string) bool {
	return word == "node" || word == "function" || word == "type" || word == "const"
}
