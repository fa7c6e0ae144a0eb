package syntax

// The declarations of Kind 2's dialect. Most of its keywords are names
// elsewhere, which takes a look ahead, so these productions are written by hand.

import (
	"path/filepath"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lustrace/lustrace/internal/lustre/limit"
	"github.com/lustrace/lustrace/internal/lustre/source"
)

// kind2Parser reads a file, and then each file that it includes.
type kind2Parser struct {
	parser
	tree    *File
	read    Reader
	pending []includedFile
	seen    map[string]bool // by path
	folder  string          // of the file being read
}

type includedFile struct {
	path string
	span source.Span
}

func parseKind2(text *source.File, read Reader) (*File, source.Errors) {
	tree := &File{Source: text, Dialect: Kind2}
	p := &kind2Parser{tree: tree, read: read, seen: map[string]bool{identity(text.Name): true}}
	p.scanner = scanner{file: text, kind2: true, comments: &tree.Comments}
	for p.pending = []includedFile{{text.Name, span(0, len(text.Text))}}; len(p.pending) > 0; p.pending = p.pending[1:] {
		p.text, p.folder = text.Text[:p.pending[0].span.End], filepath.Dir(p.pending[0].path)
		for p.seek(int(p.pending[0].span.Start)); p.ahead.kind != lexer.EOF && !p.givenUp(); {
			if start := p.ahead; !p.try(p.declaration) {
				p.skipDeclaration(start)
			}
		}
	}
	tree.Blocks = p.blocks
	return tree, p.faults
}

func identity(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

func (p *kind2Parser) declaration() {
	switch {
	case p.at("include"):
		p.include()
	case p.accept("type"):
		p.typeDecl()
	case p.at("const"), p.at("param"):
		p.tree.Consts = append(p.tree.Consts, p.constDecls()...)
	case p.accept("contract"):
		p.contractNode()
	case p.atContractBlock(): // FRET wraps a contract node so
		closer := closerOf(p.next().text)
		p.contractNode()
		p.expect(closer)
	default:
		p.node()
	}
}

// include = "include" String
func (p *kind2Parser) include() {
	start := p.next().span().Start
	if p.ahead.kind != tokenString {
		p.fail("a file name in quotes")
	}
	quoted := p.next()
	p.tree.Directives = append(p.tree.Directives, p.since(start))
	path := quoted.text[1 : len(quoted.text)-1]
	if !filepath.IsAbs(path) {
		path = filepath.Join(p.folder, path)
	}
	if p.seen[identity(path)] {
		return
	}
	p.seen[identity(path)] = true
	if p.read == nil {
		p.abortf(quoted.span(), "cannot include %q: this model is not read from a folder", path)
	}
	data, err := p.read(path)
	if err != nil {
		p.abortf(quoted.span(), "cannot include %q: %v", path, err)
	}
	if len(p.seen) > limit.Includes || len(p.file.Text)+len(data) > limit.FileSize {
		p.abortf(quoted.span(), "the included files are past the limit of %d files or %d MB", limit.Includes, limit.FileSize>>20)
	}
	p.pending = append(p.pending, includedFile{path, p.file.Append(path, data)})
}

// typeDecl = names "=" ( "struct" "{" groups "}" | "enum" "{" names "}" | type ) ";"
func (p *kind2Parser) typeDecl() {
	names := p.names()
	p.refuseTypeParameters()
	if p.at(";") {
		p.refuse("abstract types")
	}
	p.expect("=")
	decl := &TypeDecl{Name: names[0]}
	switch {
	case p.accept("enum"):
		p.expect("{")
		decl.Values = p.names()
		p.expect("}")
	case p.accept("struct"), p.at("{"):
		if p.expect("{"); p.at("}") {
			p.refuse("empty records")
		}
		for _, v := range p.groupsUntil("}") {
			decl.Fields = append(decl.Fields, FieldDecl{v.Name, v.Declared})
		}
	default:
		decl.Alias = p.kind2Type()
	}
	p.expect(";")
	p.tree.Types = append(p.tree.Types, decl)
	for _, name := range names[1:] {
		p.tree.Types = append(p.tree.Types, &TypeDecl{Name: name, Alias: &NamedType{names[0]}})
	}
}

// constDecls = ( "const" | "param" ) constDecl { constDecl }
func (p *parser) constDecls() []*Const {
	p.next()
	list := p.constDecl()
	for p.atDeclaredName() || p.atName() && p.lookahead(1).text == "=" {
		list = append(list, p.constDecl()...)
	}
	return list
}

// constDecl = names ":" type ";" | name [ ":" type ] "=" expr ";"
func (p *parser) constDecl() (list []*Const) {
	names := p.names()
	var declared TypeExpr
	var value Expr
	if len(names) > 1 || !p.at("=") {
		p.expect(":")
		declared = p.kind2Type()
	}
	if len(names) == 1 && p.accept("=") {
		value = p.expr()
	}
	p.expect(";")
	for _, name := range names {
		list = append(list, &Const{Name: name, Declared: declared, Value: value})
	}
	return list
}

// node = [ "opaque" | "transparent" ] ( "node" | "function" ) [ "imported" ] header [ contract ] [ locals body ]
func (p *kind2Parser) node() {
	extension := &Extension{Opaque: p.accept("opaque")}
	extension.Transparent = !extension.Opaque && p.accept("transparent")
	if extension.Stateless = p.accept("function"); !extension.Stateless && !p.accept("node") {
		p.fail(`"node", "function", "contract", "type" or "const"`)
	}
	if p.lookahead(1).kind == tokenIdent {
		if p.at("rec") {
			p.refuse(featureOf("rec"))
		}
		extension.Imported = p.accept("imported")
	}
	node := p.header(extension)
	extension.Contract = p.inlineContract()
	if !extension.Imported {
		p.kind2Locals(node)
		start := p.start()
		p.expect("let")
		p.items("tel", func() { p.nodeItem(node) })
		p.blocks = append(p.blocks, Block{Span: p.since(start)})
		p.tel()
	}
	p.tree.Nodes = append(p.tree.Nodes, node)
}

func (p *parser) tel() {
	if p.expect("tel"); !p.accept(";") {
		p.accept(".")
	}
}

// header = name "(" groups ")" "returns" "(" groups ")" [ ";" ]
func (p *parser) header(extension *Extension) *Node {
	node := &Node{Name: p.name(), Extension: extension}
	if p.refuseTypeParameters(); p.at("=") {
		p.refuse(featureOf("@"))
	}
	p.expect("(")
	node.Inputs = p.groupsUntil(")")
	p.expect("returns")
	p.expect("(")
	node.Outputs = p.groupsUntil(")")
	for _, v := range node.Outputs {
		if v.Const {
			p.abortf(v.Name.Span, "output %s cannot be const", v.Name.Text)
		}
	}
	p.accept(";")
	return node
}

func (p *parser) refuseTypeParameters() {
	if p.at("<") {
		p.refuse(featureOf("@"))
	}
}

// locals = { constDecls | "var" group ";" { group ";" } }
func (p *parser) kind2Locals(node *Node) {
	for {
		switch {
		case p.at("const"), p.at("param"):
			node.Extension.Consts = append(node.Extension.Consts, p.constDecls()...)
		case p.accept("var"):
			for more := true; more; more = p.atDeclaredName() {
				node.Locals = append(node.Locals, p.group()...)
				p.expect(";")
			}
		default:
			return
		}
	}
}

func (p *parser) atDeclaredName() bool {
	return p.atName() && (p.lookahead(1).text == "," || p.lookahead(1).text == ":")
}

// groups = [ [ "const" ] group { ";" [ "const" ] group } [ ";" ] ]
func (p *parser) groupsUntil(closer string) (vars []*Var) {
	for !p.at(closer) {
		isConst := closer == ")" && p.accept("const")
		for _, v := range p.group() {
			v.Const = isConst
			vars = append(vars, v)
		}
		if !p.accept(";") {
			break
		}
	}
	p.expect(closer)
	return vars
}

// group = names ":" type
func (p *parser) group() (vars []*Var) {
	if p.at("(") {
		p.refuse(featureOf("when"))
	}
	names := p.names()
	p.expect(":")
	declared := p.kind2Type()
	for _, name := range names {
		vars = append(vars, &Var{Name: name, Declared: declared})
	}
	return vars
}

// names = name { "," name }
func (p *parser) names() []Name {
	names := []Name{p.name()}
	for p.accept(",") {
		names = append(names, p.name())
	}
	return names
}

// type = ( "bool" | "int" | "real" | name | subrange | "[" type { "," type } "]" ) { "^" size }
func (p *parser) kind2Type() TypeExpr {
	start, depth := p.start(), p.depth
	p.nest()
	var t TypeExpr
	switch {
	case p.accept("subrange"):
		p.expect("[")
		lo, hi := p.boundUntil(","), p.boundUntil("]")
		p.expect("of")
		p.expect("int")
		t = &BoundedType{Span: p.since(start), Lo: lo, Hi: hi}
	case p.accept("["):
		parts := []TypeExpr{p.kind2Type()}
		for p.accept(",") {
			parts = append(parts, p.kind2Type())
		}
		p.expect("]")
		t = &TupleType{Span: p.since(start), Parts: parts}
	default:
		t = p.kind2NamedType()
	}
	for p.accept("^") {
		p.nest()
		p.inSize = true
		t = &PowerType{Elem: t, Len: p.binary(operators[Add].level)}
		p.inSize = false
	}
	p.depth = depth
	return t
}

func (p *parser) kind2NamedType() TypeExpr {
	if !p.atName() && !p.at("bool") && !p.at("int") && !p.at("real") {
		p.fail("a type")
	}
	feature, next := featureOf(p.ahead.text), p.lookahead(1).text
	if feature == machineIntegers || feature != "" && (next == "<" || next == "{" || next == "(") {
		p.refuse(feature)
	}
	name := p.next().name()
	p.refuseTypeParameters()
	return &NamedType{name}
}

// bound = "*" | expr
func (p *parser) boundUntil(closer string) (bound Expr) {
	if !p.accept("*") {
		bound = p.expr()
	}
	p.expect(closer)
	return bound
}
