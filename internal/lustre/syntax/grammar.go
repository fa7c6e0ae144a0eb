package syntax

import (
	"errors"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lustrace/lustrace/internal/lustre/source"
)

// The tags below are the grammar of declarations. The productions that make up
// most of a file (expressions, types, variable lists and bodies) are methods of
// parser, since reflection is too slow for them.

type declarationRule struct {
	Type     *typeRule   `parser:"  'type' @@ ';'"`
	Const    *constRule  `parser:"| 'const' @@ ';'"`
	Function *headerRule `parser:"| 'function' @@"`
	Node     *nodeRule   `parser:"| 'node' @@"`
}

type typeRule struct {
	Name   lexer.Token `parser:"@Ident '='"`
	Fields []fieldRule `parser:"( 'struct' '{' @@ (';' @@)* '}'"`
	Values []valueRule `parser:"| 'enum' '{' @@ (',' @@)* '}'"`
	Alias  TypeExpr    `parser:"| @@ )"`
}

type fieldRule struct {
	Name     lexer.Token `parser:"@Ident ':'"`
	Declared TypeExpr    `parser:"@@"`
}

type valueRule struct {
	Name lexer.Token `parser:"@Ident"`
}

type constRule struct {
	Name     lexer.Token `parser:"@Ident"`
	Declared TypeExpr    `parser:"(':' @@)?"`
	Value    Expr        `parser:"'=' @@"`
}

type headerRule struct {
	Name    lexer.Token `parser:"@(Ident | Path)"`
	Inputs  varsRule    `parser:"'(' @@ ')'"`
	Outputs varsRule    `parser:"'returns' '(' @@ ')' ';'"`
}

type nodeRule struct {
	Header headerRule `parser:"@@"`
	Locals localsRule `parser:"('var' @@)?"`
	Body   bodyRule   `parser:"'let' @@ 'tel' ';'?"`
}

// ParseTypeWith needs an interface for each production.
type (
	varsRule   interface{ vars() []*Var }
	localsRule interface{ varsRule }
	bodyRule   interface{ body() Body }
	varList    []*Var
)

func (list varList) vars() []*Var { return list }
func (b Body) body() Body         { return b }

// parseJKind reads one declaration at a time, so that an error costs only that one.
func (ps *Parsers) parseJKind(text *source.File) (*File, source.Errors, error) {
	file := &File{Source: text, Dialect: JKind}
	built, err := ps.take()
	if err != nil {
		return nil, nil, err
	}
	defer ps.pool.Put(built)
	p, tokens, grammar := &built.parser, &built.tokens, built.grammar
	*p = parser{scanner: scanner{file: text, text: text.Text, comments: &file.Comments}}
	*tokens = outline{scanner: p.scanner}
	declaration := func() {
		tokens.restart(p.ahead.offset)
		rule, err := grammar.ParseString(text.Name, "")
		if err != nil {
			p.explain(err)
		}
		rule.addTo(file)
		p.seek(tokens.offset)
	}
	for p.seek(0); p.ahead.kind != lexer.EOF && !p.givenUp() && !tokens.exhausted(); {
		if start := p.ahead; !p.try(declaration) {
			p.skipDeclaration(start)
		}
	}
	return file, p.faults, nil
}

// Parsers parses files. It keeps its grammars for the next file, since building
// one costs more than parsing a small model. Any goroutine may use it, and its
// zero value is ready.
type Parsers struct{ pool sync.Pool }

// builtGrammar is a grammar with the state that its productions work on.
type builtGrammar struct {
	grammar *participle.Parser[declarationRule]
	parser  parser
	tokens  outline
}

func (ps *Parsers) take() (built *builtGrammar, err error) {
	if built, kept := ps.pool.Get().(*builtGrammar); kept {
		return built, nil
	}
	built = &builtGrammar{}
	built.grammar, err = newGrammar(&built.tokens, &built.parser)
	return built, err
}

func newGrammar(tokens *outline, p *parser) (*participle.Parser[declarationRule], error) {
	return participle.Build[declarationRule](
		participle.Lexer(tokens),
		participle.UseLookahead(0),
		production(p, p.expr),
		production(p, p.typeExpr),
		production(p, p.varList),
		production(p, p.locals),
		production(p, p.body),
	)
}

// production lets a hand-written production scan from where participle stands, and then moves participle past it.
func production[T any](p *parser, parse func() T) participle.Option {
	return participle.ParseTypeWith(func(tokens *lexer.PeekingLexer) (T, error) {
		p.seek(tokens.Peek().Pos.Offset)
		result := parse()
		for !tokens.Peek().EOF() && tokens.Peek().Pos.Offset < int(p.end) {
			tokens.Next()
		}
		return result, nil
	})
}

// explain aborts with participle's error reworded, since that lists the whole rest of a rule.
func (p *parser) explain(err error) {
	unexpected, ok := errors.AsType[*participle.UnexpectedTokenError](err)
	if !ok {
		p.abortf(p.ahead.span(), "%v", err)
	}
	wanted := `"node", "function", "type" or "const"`
	if _, rest, found := strings.Cut(unexpected.Message(), " (expected "); found {
		wanted, _, _ = strings.Cut(strings.TrimSuffix(rest, ")"), " ")
		if !strings.HasPrefix(wanted, `"`) {
			wanted = "a name"
		}
	}
	p.seek(unexpected.Unexpected.Pos.Offset)
	p.fail(wanted)
}

func (r declarationRule) addTo(file *File) {
	switch {
	case r.Type != nil:
		file.Types = append(file.Types, r.Type.tree())
	case r.Const != nil:
		file.Consts = append(file.Consts, &Const{Name: nameOf(r.Const.Name), Declared: r.Const.Declared, Value: r.Const.Value})
	case r.Function != nil:
		function := r.Function.tree()
		function.Function = true
		file.Nodes = append(file.Nodes, function)
	default:
		node := r.Node.Header.tree()
		if r.Node.Locals != nil {
			node.Locals = r.Node.Locals.vars()
		}
		node.Body = r.Node.Body.body()
		file.Nodes = append(file.Nodes, node)
	}
}

func nameOf(t lexer.Token) Name { return tokenOf(t).name() }

func (r *typeRule) tree() *TypeDecl {
	decl := &TypeDecl{Name: nameOf(r.Name), Alias: r.Alias}
	for _, field := range r.Fields {
		decl.Fields = append(decl.Fields, FieldDecl{nameOf(field.Name), field.Declared})
	}
	for _, value := range r.Values {
		decl.Values = append(decl.Values, nameOf(value.Name))
	}
	return decl
}

func (r *headerRule) tree() *Node {
	return &Node{Name: nameOf(r.Name), Inputs: r.Inputs.vars(), Outputs: r.Outputs.vars()}
}
