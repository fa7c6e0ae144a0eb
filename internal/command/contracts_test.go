package command

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts/tstest"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) { tstest.Main(m, 300) }

// gate is a formula over an input x, an output y and their last values, with its meaning.
type gate struct {
	text  string
	holds func(s signals) bool
}

// signals holds x, y, and "false -> pre" of each.
type signals [4]bool

func drawGate(g *tstest.Terms, depth int, leaves ...int) gate {
	if depth == 0 || g.Pick(4) == 0 {
		leaf := leaves[g.Pick(len(leaves))]
		text := [...]string{"x", "y", "(false -> pre x)", "(false -> pre y)"}[leaf]
		if g.Pick(2) == 0 {
			return gate{"(not " + text + ")", func(s signals) bool { return !s[leaf] }}
		}
		return gate{text, func(s signals) bool { return s[leaf] }}
	}
	a, b := drawGate(g, depth-1, leaves...), drawGate(g, depth-1, leaves...)
	switch g.Pick(4) {
	case 0:
		return gate{"(" + a.text + " and " + b.text + ")", func(s signals) bool { return a.holds(s) && b.holds(s) }}
	case 1:
		return gate{"(" + a.text + " = " + b.text + ")", func(s signals) bool { return a.holds(s) == b.holds(s) }}
	}
	return gate{"(" + a.text + " or " + b.text + ")", func(s signals) bool { return a.holds(s) || b.holds(s) }}
}

// part is a node with a guarantee, and perhaps a body.
type part struct {
	body      *gate
	guarantee gate
}

func drawPart(g *tstest.Terms) part {
	p := part{guarantee: drawGate(g, 2, 0, 1, 1, 2, 3)}
	if g.Pick(3) == 0 {
		return p
	}
	body := drawGate(g, 2, [][]int{{0, 2, 3}, {2, 3}}[g.Pick(2)]...)
	p.body = &body
	if g.Pick(4) > 0 { // a guarantee that the body meets
		spare := p.guarantee
		p.guarantee = gate{"(y = " + body.text + ") or " + spare.text, func(s signals) bool {
			return s[1] == body.holds(s) || spare.holds(s)
		}}
	}
	return p
}

func (p part) text(name string) string {
	header := name + "(x: bool) returns (y: bool);\n(*@contract guarantee " + p.guarantee.text + "; *)\n"
	if p.body == nil {
		return "node imported " + header
	}
	return "node " + header + "let y = " + p.body.text + "; tel\n"
}

func (p part) allows(s signals) bool {
	if p.body == nil {
		return p.guarantee.holds(s)
	}
	return s[1] == p.body.holds(s)
}

// ring is a = first(i xor b), b = second(a), with the feedback of b delayed or not.
type ring struct {
	first, second part
	delayed       bool
	property      gate // with a for x and b for y
}

func (r ring) text() string {
	feedback := "y"
	if r.delayed {
		feedback = "(false -> pre y)"
	}
	return r.first.text("first") + r.second.text("second") + fmt.Sprintf(
		"node top(i: bool) returns (x, y: bool);\nlet x = first(i xor %s); y = second(x); check %s; tel\n",
		feedback, r.property.text)
}

// explore searches the real system for a step that breaks the property, and for an input that has no step.
func (r ring) explore() (breaks, blocks bool) {
	type state struct{ fed, a, b bool }
	for seen, next := []state{{}}, 0; next < len(seen); next++ {
		last := seen[next]
		for _, input := range []bool{false, true} {
			steps := 0
			for _, now := range []state{{}, {a: true}, {b: true}, {a: true, b: true}} {
				now.fed = input != now.b
				if r.delayed {
					now.fed = input != last.b
				}
				outer := signals{now.a, now.b, last.a, last.b}
				if !r.first.allows(signals{now.fed, now.a, last.fed, last.a}) || !r.second.allows(outer) {
					continue
				}
				steps++
				breaks = breaks || !r.property.holds(outer)
				if !slices.Contains(seen, now) {
					seen = append(seen, now)
				}
			}
			blocks = blocks || steps == 0
		}
	}
	return breaks, blocks
}

func TestContractsNeverGiveFalseAssurance(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ring.lus")
	var silent, warned int
	rapid.Check(t, func(t *rapid.T) {
		g := &tstest.Terms{T: t}
		r := ring{drawPart(g), drawPart(g), g.Pick(2) == 0, drawGate(g, 2, 0, 1, 2, 3)}
		if g.Pick(2) == 0 {
			r.property = r.second.guarantee
		}
		if err := os.WriteFile(path, []byte(r.text()), 0o600); err != nil {
			t.Fatal(err)
		}
		result := (&Options{Compositional: true, Modular: true}).Verify(context.Background(), path)
		if len(result.Errors) > 0 && (r.delayed || !strings.Contains(result.Errors[0].Message, "algebraic loop")) {
			t.Fatalf("%s%v", r.text(), result.Errors)
		}
		if result.Outcome() != report.Passed {
			return
		}
		breaks, blocks := r.explore()
		warns := slices.ContainsFunc(result.Warnings, func(d report.Diagnostic) bool {
			return d.Kind == report.DeadEnd || d.Kind == "no-trace"
		})
		if blocks && !warns {
			t.Fatalf("%sis valid in silence, but some input has no step", r.text())
		}
		if breaks {
			t.Fatalf("%sis valid, but the real system breaks the property", r.text())
		}
		if warns {
			warned++
		} else {
			silent++
		}
	})
	if silent == 0 || warned == 0 {
		t.Fatalf("%d systems were valid in silence, and %d with a warning", silent, warned)
	}
}
