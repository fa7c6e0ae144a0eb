package syntax

// The items of Kind 2's node bodies and contracts.

import (
	"strings"

	"github.com/lustrace/lustrace/internal/ts/num"
)

// nodeItem = equation | call ";" | "assert" expr ";" | "check" check | annotation
func (p *parser) nodeItem(node *Node) {
	start, next := p.start(), p.lookahead(1).text
	defines := next == "=" || next == ","
	switch {
	case p.accept("assert"):
		holds := p.exprUntil(";")
		node.Assertions = append(node.Assertions, &Assertion{Span: p.since(start), Holds: holds})
	case !defines && p.accept("check"):
		node.Extension.Checks = append(node.Extension.Checks, p.check(start))
	case annotationLength(p.ahead.text) > 0 && !p.atContractBlock():
		p.annotation(node)
	case !defines && (p.at("if") || p.at("frame") || p.at("when") || p.at("cond")):
		p.refuseBlock(p.ahead.text + " blocks")
	case !defines && p.at("auto"):
		p.refuse(featureOf("auto"))
	case p.atName() && next == "(":
		call := p.exprUntil(";")
		node.Equations = append(node.Equations, &Equation{Span: p.since(start), Right: call})
	case p.atName(), p.at("("):
		node.Equations = append(node.Equations, p.equation())
	default:
		p.fail(`an equation, an assertion, a check or "tel"`)
	}
}

// annotation = PROPERTY check | MAIN [ ":" ( "true" | "false" ) ] [ ";" ], and then the end of its block, if it is one
func (p *parser) annotation(node *Node) {
	start, opener := p.start(), p.next().text
	if strings.HasSuffix(opener, "PROPERTY") {
		node.Extension.Checks = append(node.Extension.Checks, p.check(start))
	} else {
		marked := true
		if p.accept(":") {
			if marked = !p.accept("false"); marked {
				p.expect("true")
			}
		}
		if p.accept(";"); marked {
			node.Main = &Annotation{Span: p.since(start)}
		}
	}
	if closer := closerOf(opener); closer != "" {
		p.expect(closer)
	}
}

// check = [ "invariant" ] label expr [ "provided" expr ] ";"
//
//	| "reachable" label expr [ "at" Int | [ "from" Int ] [ "within" Int ] ] ";"
func (p *parser) check(start int32) *Check {
	check := &Check{Reachable: p.accept("reachable")}
	if !check.Reachable {
		p.accept("invariant")
	}
	check.Label = p.label()
	p.accept(":")
	check.Holds = p.expr()
	if check.Reachable {
		if check.From = p.stepAfter("at"); check.From != nil {
			check.Until = check.From
		} else {
			check.From, check.Until = p.stepAfter("from"), p.stepAfter("within")
		}
	} else if p.accept("provided") {
		check.Provided = p.expr()
	}
	p.expect(";")
	check.Span = p.since(start)
	return check
}

func (p *parser) stepAfter(keyword string) *num.Rat {
	if !p.accept(keyword) {
		return nil
	}
	if p.ahead.kind != tokenInt {
		p.fail("an integer")
	}
	return new(p.number())
}

// label = [ String ]
func (p *parser) label() string {
	if p.ahead.kind != tokenString {
		return ""
	}
	return labelOf(p.next().text)
}

func (p *parser) atContractBlock() bool { return p.at("(*@contract") || p.at("/*@contract") }

// inlineContract = [ "(*@contract" items "*)" | "/*@contract" items "*/" | "con" items "noc" ]
func (p *parser) inlineContract() *Contract {
	switch {
	case p.accept("con"):
		return p.contractUntil("noc", true)
	case !p.atContractBlock():
		return nil
	}
	if first := p.lookahead(1); first.kind == tokenIdent && p.lookahead(2).text == "(" && first.text != "assume" && first.text != "guarantee" {
		return nil // a contract node as FRET writes it, after an imported node
	}
	return p.contractUntil(closerOf(p.next().text), true)
}

// contractNode = header "let" items "tel"
func (p *kind2Parser) contractNode() {
	node := p.header(&Extension{})
	p.expect("let")
	node.Extension.Contract = p.contractUntil("tel", false)
	p.tel()
	p.tree.Contracts = append(p.tree.Contracts, node)
}

func (p *parser) contractUntil(closer string, takeCloser bool) *Contract {
	contract, start := &Contract{}, p.start()
	p.items(closer, func() { p.contractItem(contract) })
	if p.blocks = append(p.blocks, Block{Span: p.since(start), Contract: true}); takeCloser {
		p.next()
	}
	return contract
}

// item = "const" constDecl | ghosts | [ "weakly" ] ( "assume" | "guarantee" ) clause | mode | import
func (p *parser) contractItem(c *Contract) {
	start := p.start()
	weak := p.accept("weakly") // which only matters to Kind 2's own cores
	switch {
	case p.accept("assume"):
		c.Assumes = append(c.Assumes, p.clause(start))
	case p.accept("guarantee"):
		c.Guarantees = append(c.Guarantees, p.clause(start))
	case weak:
		p.fail(`"assume" or "guarantee"`)
	case p.accept("const"):
		c.Consts = append(c.Consts, p.constDecl()...)
	case p.accept("var"):
		p.ghosts(start, c)
	case p.accept("mode"):
		c.Modes = append(c.Modes, p.mode(start))
	case p.accept("import"):
		c.Imports = append(c.Imports, p.contractImport(start))
	default:
		p.fail("an item of a contract, or its end")
	}
}

// clause = label expr ";"
func (p *parser) clause(start int32) *Clause {
	label, holds := p.label(), p.exprUntil(";")
	return &Clause{Span: p.since(start), Label: label, Holds: holds}
}

// ghosts = "var" group { "," group } "=" expr ";"
func (p *parser) ghosts(start int32, c *Contract) {
	equation := &Equation{}
	for more := true; more; more = p.accept(",") {
		for _, v := range p.group() {
			c.Ghosts, equation.Left = append(c.Ghosts, v), append(equation.Left, identOf(v.Name))
		}
	}
	p.expect("=")
	equation.Right = p.exprUntil(";")
	equation.Span = p.since(start)
	c.Equations = append(c.Equations, equation)
}

// mode = "mode" name "(" { "require" clause } { "ensure" clause } ")" ";"
func (p *parser) mode(start int32) *Mode {
	mode := &Mode{Name: p.name()}
	p.expect("(")
	p.items(")", func() {
		switch start := p.start(); {
		case p.accept("require"):
			mode.Requires = append(mode.Requires, p.clause(start))
		case p.accept("ensure"):
			mode.Ensures = append(mode.Ensures, p.clause(start))
		default:
			p.fail(`"require", "ensure" or ")"`)
		}
	})
	p.expect(")")
	p.expect(";")
	mode.Span = p.since(start)
	return mode
}

// import = "import" call "returns" "(" [ names ] ")" ";"
func (p *parser) contractImport(start int32) *Import {
	call := p.call(p.name())
	p.expect("returns")
	p.expect("(")
	results := p.variablesUntil(")")
	p.expect(";")
	return &Import{Span: p.since(start), Name: call.Name, Args: call.Args, Results: results}
}
