package syntax

import (
	"strings"

	"github.com/lustrace/lustrace/internal/ts/num"
)

// varList = [ group { ";" group } ]
// group   = varName { "," varName } ":" type
func (p *parser) varList() varsRule {
	var list varList
	for more := !p.at(")"); more; {
		group := len(list)
		for more := true; more; more = p.accept(",") {
			name := p.varName()
			p.flat = p.flat || strings.Contains(name.Text, ".") || strings.Contains(name.Text, "[")
			list = append(list, &Var{Name: name})
		}
		p.expect(":")
		declared := p.typeExpr()
		for _, v := range list[group:] {
			v.Declared = declared
		}
		if more = p.at(";") && p.lookahead(1).text != "let"; more {
			p.next()
		}
	}
	return list
}

// locals = varList ";"
func (p *parser) locals() localsRule {
	list := p.varList()
	p.expect(";")
	return list
}

// type = ( "bool" | "int" | "real" | Ident | subrange ) { "[" Int "]" }
func (p *parser) typeExpr() TypeExpr {
	var t TypeExpr
	switch {
	case p.at("subrange"):
		t = p.subrange()
	case p.at("bool"), p.at("int"), p.at("real"), p.ahead.kind == tokenIdent:
		t = &NamedType{p.next().name()}
	default:
		p.fail("a type")
	}
	depth := p.depth
	for p.accept("[") {
		p.nest()
		t = &ArrayType{Span: p.ahead.span(), Elem: t, Len: p.integer()}
		p.expect("]")
	}
	p.depth = depth
	return t
}

// subrange = "subrange" "[" bound "," bound "]" "of" "int"
func (p *parser) subrange() TypeExpr {
	start := p.start()
	p.expect("subrange")
	p.expect("[")
	lo := p.bound()
	p.expect(",")
	hi := p.bound()
	p.expect("]")
	p.expect("of")
	p.expect("int")
	return &SubrangeType{Span: p.since(start), Lo: lo, Hi: hi}
}

// bound = [ "-" ] Int
func (p *parser) bound() num.Rat {
	if p.accept("-") {
		return p.integer().Neg()
	}
	return p.integer()
}

// body = { item }
func (p *parser) body() bodyRule {
	var body Body
	p.items("tel", func() { p.item(&body) })
	return body
}

// item = equation | "assert" expr ";" | annotation
func (p *parser) item(body *Body) {
	switch start := p.start(); {
	case p.atName(), p.at("("):
		body.Equations = append(body.Equations, p.equation())
	case p.accept("assert"):
		holds := p.exprUntil(";")
		body.Assertions = append(body.Assertions, &Assertion{Span: p.since(start), Holds: holds})
	case p.accept("--%PROPERTY"):
		body.Properties = append(body.Properties, p.property(start))
	case p.accept("--%MAIN"):
		p.accept(";")
		body.Main = &Annotation{Span: p.since(start)}
	case p.at("--%IVC"):
		body.IVC = p.listAnnotation(body.IVC)
	case p.at("--%REALIZABLE"):
		body.Realizable = p.listAnnotation(body.Realizable)
	default:
		p.fail(`an equation, an assertion or "tel"`)
	}
}

// equation = ( variables | "(" [ variables ] ")" ) "=" expr ";"
func (p *parser) equation() *Equation {
	start := p.start()
	var left []*Ident
	if p.accept("(") {
		left = p.variablesUntil(")")
	} else {
		left = p.variables()
	}
	p.expect("=")
	right := p.expr()
	p.expect(";")
	return &Equation{Span: p.since(start), Left: left, Right: right}
}

// property = "--%PROPERTY" varName ";"
func (p *parser) property(start int32) *Annotation {
	v := p.variable()
	if !p.accept(";") {
		p.fail(`";" (a property is the name of one bool variable)`)
	}
	return &Annotation{Span: p.since(start), Vars: []*Ident{v}}
}

// listAnnotation = ( "--%IVC" | "--%REALIZABLE" ) [ variables ] ";"
func (p *parser) listAnnotation(earlier *Annotation) *Annotation {
	keyword := p.next().name()
	if earlier != nil {
		p.abortf(keyword.Span, "a node may have only one %s annotation", keyword.Text)
	}
	vars := p.variablesUntil(";")
	return &Annotation{Span: p.since(keyword.Span.Start), Vars: vars}
}

func (p *parser) variablesUntil(closer string) []*Ident {
	var vars []*Ident
	if !p.at(closer) {
		vars = p.variables()
	}
	p.expect(closer)
	return vars
}

// variables = varName { "," varName }
func (p *parser) variables() []*Ident {
	vars := []*Ident{p.variable()}
	for p.accept(",") {
		vars = append(vars, p.variable())
	}
	return vars
}

func (p *parser) variable() *Ident { return identOf(p.varName()) }

func identOf(name Name) *Ident { return &Ident{Meta: Meta{Span: name.Span}, Name: name.Text} }
