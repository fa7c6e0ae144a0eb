package ts_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
	"github.com/lustrace/lustrace/internal/ts/tstest"
)

func TestMain(m *testing.M) { tstest.Main(m, 2000) }

// Each constructor simplifies, so its result is compared with the operation
// applied to the values of its arguments.
func TestSimplificationKeepsValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := ts.NewBuilder()
		g := &tstest.Terms{T: t, B: b, Fractions: true}
		g.Flags = []*ts.Term{b.Var(0, ts.Bool, nil), b.Var(1, ts.Bool, nil)}
		g.Numbers = []*ts.Term{
			b.Var(2, ts.Int, ts.Between(num.Int(-1), num.Int(2))), b.Var(3, ts.Int, nil), b.Var(4, ts.Real, nil),
		}
		pick := func(n, offset int) num.Rat { return num.Int(int64(g.Pick(n) + offset)) }
		values := []num.Rat{pick(2, 0), pick(2, 0), pick(4, -1), pick(9, -4), pick(9, -4).Quo(num.Int(2))}
		e := ts.Evaluator{Leaf: func(v *ts.Term) num.Rat { return values[v.Index] }, Call: ts.Table(nil).Call}
		expect := func(operation string, got *ts.Term, want num.Rat) {
			value := e.Value(got)
			if !value.Equal(want) || !got.Range.Contains(value) || got.Sort != ts.Real && !value.IsInt() {
				t.Fatalf("%s gave %s, of value %s, want %s", operation, got, value, want)
			}
		}
		c, p, q, x, y := g.Formula(1), g.Formula(1), g.Formula(1), g.Number(2), g.Number(2)
		choose := func(x, y *ts.Term) num.Rat { return e.Value(map[bool]*ts.Term{true: x, false: y}[e.Holds(c)]) }
		expect("and", b.And(c, p, q), num.Bool(e.Holds(c) && e.Holds(p) && e.Holds(q)))
		expect("xor", b.Xor(p, q), num.Bool(e.Holds(p) != e.Holds(q)))
		expect("if", b.Ite(c, p, q), choose(p, q))
		expect("numeric if", b.Ite(c, x, y), choose(x, y))
		vx, vy := e.Value(x), e.Value(y)
		expect("=", b.Eq(x, y), num.Bool(vx.Equal(vy)))
		expect("<=", b.Le(x, y), num.Bool(vx.Cmp(vy) <= 0))
		expect("-", b.Sub(x, y), vx.Sub(vy))
		expect("*", b.Mul(x, y), vx.Mul(vy))
		expect("floor", b.Floor(x), vx.Floor())
		if !vy.Floor().IsZero() {
			expect("/", b.Quo(x, y), vx.Quo(vy))
			expect("div", b.Div(b.Floor(x), b.Floor(y)), vx.Floor().Div(vy.Floor()))
			expect("mod", b.Mod(b.Floor(x), b.Floor(y)), vx.Floor().Mod(vy.Floor()))
		}
	})
}

func TestEqualFormulasAreOneTerm(t *testing.T) {
	b := ts.NewBuilder()
	n, k := b.Var(0, ts.Int, nil), b.Var(1, ts.Int, nil)
	two := b.Number(num.Int(2))
	for name, pair := range map[string][2]*ts.Term{
		"strict bound": {b.Lt(n, k), b.Not(b.Le(b.Mul(two, k), b.Mul(n, two)))},
		"parity":       {b.Mod(b.Add(n, b.Mul(two, k)), two), b.Mod(n, two)},
		"odd and even": {b.Eq(b.Mul(two, n), b.Add(b.Mul(two, k), b.Number(num.Int(1)))), b.False},
	} {
		if pair[0] != pair[1] {
			t.Errorf("%s: %s differs from %s", name, pair[0], pair[1])
		}
	}
}
