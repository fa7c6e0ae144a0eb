package syntax

import (
	"errors"
	"fmt"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lustrace/lustrace/internal/lustre/limit"
	"github.com/lustrace/lustrace/internal/lustre/source"
)

// The tags below are the grammar of declarations. The productions that make up
// most of a file (expressions, types, variable lists and bodies) are methods of
// parser, since reflection is too slow for them.

type fileRule struct {
	Declarations []declarationRule `parser:"@@*"`
}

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

// Parse reads a file in JKind's dialect. Its error is a source.Errors that
// holds the first syntax error.
func Parse(name string, data []byte) (_ *File, err error) {
	defer source.Catch(&err)
	if len(data) > limit.FileSize {
		source.Abort(source.New(name, nil).Errorf(source.Span{}, "the file is larger than the limit of %d MB", limit.FileSize>>20))
	}
	text := source.New(name, data)
	file := &File{Source: text}
	grammar, err := newGrammar(newOutline(text, &file.Comments), &parser{scanner: scanner{file: text}})
	if err != nil {
		return nil, fmt.Errorf("building the grammar: %w", err)
	}
	rule, err := grammar.ParseString(name, "")
	if err != nil {
		return nil, explain(text, err)
	}
	for _, declaration := range rule.Declarations {
		declaration.addTo(file)
	}
	return file, nil
}

func newGrammar(tokens *outline, p *parser) (*participle.Parser[fileRule], error) {
	return participle.Build[fileRule](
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
		for tokens.Peek().Pos.Offset < int(p.end) {
			tokens.Next()
		}
		return result, nil
	})
}

// explain rewords participle's error, which lists the whole rest of a rule.
func explain(file *source.File, err error) error {
	unexpected, ok := errors.AsType[*participle.UnexpectedTokenError](err)
	if !ok {
		return source.Errors{file.Errorf(source.Span{}, "%v", err)}
	}
	wanted := `"node", "function", "type" or "const"`
	if _, rest, found := strings.Cut(unexpected.Message(), " (expected "); found {
		wanted, _, _ = strings.Cut(strings.TrimSuffix(rest, ")"), " ")
		if !strings.HasPrefix(wanted, `"`) {
			wanted = "a name"
		}
	}
	return source.Errors{expected(file, wanted, tokenOf(unexpected.Unexpected))}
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
