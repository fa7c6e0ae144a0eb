package tstest

import (
	"fmt"

	"pgregory.net/rapid"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// sorts are those of a random system's variables, of which most systems lack the last.
var sorts = []ts.Sort{ts.Bool, ts.Int, ts.Bool, ts.Real, ts.Bool, ts.Int, ts.Bool}

// domains lists the values that a variable may take, by sort.
var domains = [][]num.Rat{
	ts.Bool: {num.Int(0), num.Int(1)},
	ts.Int:  {num.Int(-1), num.Int(0), num.Int(1)},
	ts.Real: {num.Int(-1).Quo(num.Int(2)), num.Int(0), num.Int(3).Quo(num.Int(2))},
}

var bounds = ts.Between(num.Int(-1), num.Int(1))

// System draws a finite system with definitions, assertions, loops, unguarded
// "pre" and two properties. In half of them the integers have no range, and
// assertions bound them instead, as they do the real, so that arithmetic cannot be skipped.
func System(t *rapid.T) *ts.System {
	b := ts.NewBuilder()
	g := &Terms{T: t, B: b, Flags: []*ts.Term{b.First()}, Fractions: true}
	system := &ts.System{}
	numVars := len(sorts) - min(g.Pick(6), 1)
	ranged := g.Pick(2) == 0
	var now []*ts.Term
	for v := range numVars {
		declared := ts.Var{Name: fmt.Sprint("v", v), Sort: sorts[v]}
		if declared.Sort == ts.Int && ranged {
			declared.Range = bounds
		}
		system.Vars, now = append(system.Vars, declared), append(now, b.Var(v, declared.Sort, declared.Range))
		before := b.Pre(v, declared.Sort, declared.Range)
		if unbounded := declared.Sort != ts.Bool && declared.Range == nil; unbounded || g.Pick(4) > 0 {
			before = b.Ite(b.First(), b.Const(declared.Sort, num.Rat{}), before)
			if unbounded {
				system.Assertions = append(system.Assertions, ts.Assertion{
					Holds: g.inDomain(now[v], declared.Sort), Element: ts.Fixed,
				})
			}
		}
		g.addLeaf(before)
	}
	element := func(name string) int {
		system.Elements = append(system.Elements, ts.Element{Name: name})
		return len(system.Elements) - 1
	}
	for v, leaf := range now {
		looped := g.Pick(12) == 0
		if looped {
			g.addLeaf(leaf)
		}
		if g.Pick(numVars) <= v+1 {
			system.Definitions = append(system.Definitions, ts.Definition{
				Var: v, Value: g.value(leaf.Sort), Element: element(system.Vars[v].Name),
			})
		}
		g.addLeaf(leaf)
	}
	for i := range g.Pick(3) {
		holds := g.Formula(1)
		if v := now[g.Pick(numVars)]; g.Pick(2) == 0 {
			holds = b.Eq(v, g.value(v.Sort))
		}
		system.Assertions = append(system.Assertions, ts.Assertion{
			Holds: holds, Element: element(fmt.Sprint("assert", i)),
		})
	}
	for _, name := range []string{"p", "q"} {
		system.Properties = append(system.Properties, ts.Property{
			Name: name, Holds: b.Or(g.Formula(1), g.Formula(1), b.First()),
		})
	}
	return system
}

func (g *Terms) addLeaf(leaf *ts.Term) {
	if leaf.Sort == ts.Bool {
		g.Flags = append(g.Flags, leaf)
	} else {
		g.Numbers = append(g.Numbers, leaf)
	}
}

// value draws a definition that mostly stays within the bounds.
func (g *Terms) value(sort ts.Sort) *ts.Term {
	if sort == ts.Bool {
		return g.Formula(g.Pick(3))
	}
	x := g.Number(g.Pick(3))
	if sort == ts.Int {
		x = g.B.Floor(x)
	}
	if g.Pick(5) == 0 {
		return x
	}
	return g.B.Ite(g.inDomain(x, sort), x, g.B.Number(domains[sort][g.Pick(len(domains[sort]))]))
}

func (g *Terms) inDomain(x *ts.Term, sort ts.Sort) *ts.Term {
	if sort == ts.Int {
		return g.B.Within(x, bounds)
	}
	var cases []*ts.Term
	for _, value := range domains[sort] {
		cases = append(cases, g.B.Compare(ts.OpEq, x, value))
	}
	return g.B.Or(cases...)
}
