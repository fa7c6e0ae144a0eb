package ts

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts/num"
)

type monomial struct {
	term *Term
	coef num.Rat
}

// Sum returns offset + the sum of coefs[i] * xs[i].
func (b *Builder) Sum(xs []*Term, coefs []num.Rat, offset num.Rat) *Term {
	return b.internSum(b.collect(xs, coefs, offset))
}

// collect flattens a sum and merges like terms, into scratch space that the
// next call reuses.
func (b *Builder) collect(xs []*Term, coefs []num.Rat, offset num.Rat) ([]*Term, []num.Rat, num.Rat) {
	all := b.monomials[:0]
	for i, x := range xs {
		offset = offset.Add(coefs[i].Mul(x.Offset()))
		for term, coef := range x.Monomials {
			all = append(all, monomial{term, coef.Mul(coefs[i])})
		}
	}
	slices.SortFunc(all, func(x, y monomial) int { return ByID(x.term, y.term) })
	b.monomials, b.sumArgs, b.sumCoefs = all, b.sumArgs[:0], b.sumCoefs[:0]
	for i, m := range all {
		switch {
		case i+1 < len(all) && all[i+1].term == m.term:
			all[i+1].coef = all[i+1].coef.Add(m.coef)
		case !m.coef.IsZero():
			b.sumArgs, b.sumCoefs = append(b.sumArgs, m.term), append(b.sumCoefs, m.coef)
		}
	}
	return b.sumArgs, b.sumCoefs, offset
}

func (b *Builder) internSum(args []*Term, coefs []num.Rat, offset num.Rat) *Term {
	switch {
	case len(args) == 0:
		return b.Number(offset)
	case len(args) == 1 && coefs[0].IsOne() && offset.IsZero():
		return args[0]
	}
	sort := Int
	for i, arg := range args {
		if arg.Sort == Real || !coefs[i].IsInt() || !offset.IsInt() {
			sort = Real
		}
	}
	return b.intern(&Term{Op: OpSum, Sort: sort, Value: offset}, args, coefs)
}

// Add returns x + y.
func (b *Builder) Add(x, y *Term) *Term {
	return b.Sum([]*Term{x, y}, []num.Rat{num.Int(1), num.Int(1)}, num.Rat{})
}

// Sub returns x - y.
func (b *Builder) Sub(x, y *Term) *Term {
	return b.Sum([]*Term{x, y}, []num.Rat{num.Int(1), num.Int(-1)}, num.Rat{})
}

// Neg returns -x.
func (b *Builder) Neg(x *Term) *Term { return b.Scale(num.Int(-1), x) }

// Scale returns factor * x.
func (b *Builder) Scale(factor num.Rat, x *Term) *Term {
	return b.Sum([]*Term{x}, []num.Rat{factor}, num.Rat{})
}

// maxChoices bounds the "if" tree of constants over which a product or a
// division is spread to keep it linear.
const maxChoices = 256

// isChoice reports whether x is a constant, or a small "if" tree of constants
// under linear arithmetic.
func isChoice(x *Term) bool {
	budget := maxChoices
	var visit func(*Term) bool
	visit = func(t *Term) bool {
		budget--
		if budget < 0 {
			return false
		}
		switch t.Op {
		case OpIte:
			return visit(t.Args[1]) && visit(t.Args[2])
		case OpSum:
			return len(t.Args) == 1 && visit(t.Args[0])
		}
		return t.Op == OpConst
	}
	return visit(x)
}

// overChoice applies f at each constant of a choice.
func (b *Builder) overChoice(x *Term, f func(num.Rat) *Term) *Term {
	switch x.Op {
	case OpIte:
		return b.Ite(x.Args[0], b.overChoice(x.Args[1], f), b.overChoice(x.Args[2], f))
	case OpSum:
		return b.overChoice(x.Args[0], func(k num.Rat) *Term { return f(k.Mul(x.Coefs[0]).Add(x.Value)) })
	}
	return f(x.Value)
}

// Mul returns x * y.
func (b *Builder) Mul(x, y *Term) *Term {
	if y.Op == OpConst || !isChoice(x) {
		x, y = y, x
	}
	if isChoice(x) {
		return b.overChoice(x, func(k num.Rat) *Term { return b.Scale(k, y) })
	}
	if scale := scaleOf(x).Mul(scaleOf(y)); !scaleOf(x).IsOne() || !scaleOf(y).IsOne() {
		// So that 2x * y and x * 2y are one product.
		return b.Scale(scale, b.Mul(b.Scale(scaleOf(x).Inv(), x), b.Scale(scaleOf(y).Inv(), y)))
	}
	if x.ID > y.ID {
		x, y = y, x
	}
	if x.Sort == Int && y.Sort == Int {
		return b.apply(IntProductFunc, x, y)
	}
	return b.apply(RealProductFunc, x, y)
}

// scaleOf returns the number by which x must be divided to be a form plus an offset.
func scaleOf(x *Term) num.Rat {
	if x.Op != OpSum {
		return num.Int(1)
	}
	return unitOf(x.Coefs)
}

// Quo returns the real quotient x / y.
func (b *Builder) Quo(x, y *Term) *Term {
	return b.divide(QuotientFunc, x, y, func(k num.Rat) *Term { return b.Scale(k.Inv(), x) })
}

// Div returns the Euclidean quotient of the integers x and y.
func (b *Builder) Div(x, y *Term) *Term {
	return b.divide(IntQuotientFunc, x, y, func(k num.Rat) *Term {
		return b.Scale(num.Int(int64(k.Sign())), b.Floor(b.Scale(k.Abs().Inv(), x)))
	})
}

// Mod returns the Euclidean remainder of the integers x and y.
func (b *Builder) Mod(x, y *Term) *Term {
	return b.divide(RemainderFunc, x, y, func(k num.Rat) *Term {
		return b.Sub(x, b.Scale(k, b.Div(x, b.Number(k))))
	})
}

func (b *Builder) divide(f *Func, x, y *Term, byConstant func(num.Rat) *Term) *Term {
	if !isChoice(y) {
		return b.apply(f, x, y)
	}
	return b.overChoice(y, func(k num.Rat) *Term {
		if k.IsZero() {
			return b.apply(f, x, b.Number(k))
		}
		return byConstant(k)
	})
}

// Floor returns the greatest integer that is at most x. Whole multiples of
// integers move outside, so that (n + 2k) mod 2 and n mod 2 are one term.
func (b *Builder) Floor(x *Term) *Term {
	var integers []*Term
	var wholes []num.Rat
	for term, coef := range x.Monomials {
		if term.Sort == Int {
			integers, wholes = append(integers, term), append(wholes, coef.Floor())
		}
	}
	whole := b.Sum(integers, wholes, x.Offset().Floor())
	rest := b.Sub(x, whole)
	if r := rest.Range.Floor(); r != nil && r.HasLow && r.AtMost(r.Low) {
		return b.Add(whole, b.Number(r.Low))
	}
	return b.Add(whole, b.intern(&Term{Op: OpFloor, Sort: Int}, []*Term{rest}, nil))
}
