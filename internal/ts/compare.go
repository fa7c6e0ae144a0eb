package ts

import "github.com/lustrace/lustrace/internal/ts/num"

// Eq returns x = y, for formulas or for numbers.
func (b *Builder) Eq(x, y *Term) *Term {
	if x.Sort == Bool {
		return b.Iff(x, y)
	}
	return b.compareTerms(OpEq, x, y)
}

// Le returns x <= y.
func (b *Builder) Le(x, y *Term) *Term { return b.compareTerms(OpLe, x, y) }

// Lt returns x < y.
func (b *Builder) Lt(x, y *Term) *Term { return b.Not(b.Le(y, x)) }

// Within returns the formula that x lies in r.
func (b *Builder) Within(x *Term, r *Range) *Term {
	low, high := b.True, b.True
	if r != nil && r.HasLow {
		low = b.Compare(OpGe, x, r.Low)
	}
	if r != nil && r.HasHigh {
		high = b.Compare(OpLe, x, r.High)
	}
	return b.And(low, high)
}

// Compare returns x <= bound, x >= bound or x = bound, as op says.
func (b *Builder) Compare(op Op, x *Term, bound num.Rat) *Term {
	if x.Op != OpSum && x.Op != OpConst {
		return b.compareForm(op, x, bound)
	}
	args, coefs, offset := b.collect([]*Term{x}, []num.Rat{num.Int(1)}, bound.Neg())
	return b.compareWithZero(op, args, coefs, offset)
}

func (b *Builder) compareTerms(op Op, x, y *Term) *Term {
	args, coefs, offset := b.collect([]*Term{x, y}, []num.Rat{num.Int(1), num.Int(-1)}, num.Rat{})
	return b.compareWithZero(op, args, coefs, offset)
}

// compareWithZero scales a collected sum to a form.
func (b *Builder) compareWithZero(op Op, args []*Term, coefs []num.Rat, offset num.Rat) *Term {
	if len(args) == 0 {
		return b.Bool(Holds(op, offset, num.Rat{}))
	}
	unit := unitOf(coefs)
	if unit.Sign() < 0 && op != OpEq {
		op = OpLe + OpGe - op
	}
	if !unit.IsOne() {
		for i := range coefs {
			coefs[i] = coefs[i].Quo(unit)
		}
		offset = offset.Quo(unit)
	}
	return b.compareForm(op, b.internSum(args, coefs, num.Rat{}), offset.Neg())
}

// unitOf returns the number by which coefficients must be divided to be those of a form.
func unitOf(coefs []num.Rat) (unit num.Rat) {
	for _, coef := range coefs {
		unit = num.GCD(unit, coef)
	}
	if coefs[0].Sign() < 0 {
		return unit.Neg()
	}
	return unit
}

// Form splits a number that is no constant: it equals factor * form + x.Offset().
func (b *Builder) Form(x *Term) (form *Term, factor num.Rat) {
	if x.Op != OpSum {
		return x, num.Int(1)
	}
	factor = unitOf(x.Coefs)
	return b.Sum([]*Term{x}, []num.Rat{factor.Inv()}, x.Value.Quo(factor).Neg()), factor
}

func (b *Builder) compareForm(op Op, form *Term, bound num.Rat) *Term {
	if form.Sort == Int {
		switch {
		case op == OpGe:
			return b.Not(b.compareForm(OpLe, form, bound.Ceil().Sub(num.Int(1))))
		case op == OpLe:
			bound = bound.Floor()
		case !bound.IsInt():
			return b.False
		}
	}
	r := form.Range
	switch {
	case op != OpGe && r.Above(bound), op != OpLe && r.Below(bound):
		return b.False
	case (op == OpGe || r.AtMost(bound)) && (op == OpLe || r.AtLeast(bound)):
		return b.True
	case form.Op == OpIte && form.Args[1].Op == OpConst && form.Args[2].Op == OpConst:
		// Generated code passes Booleans around as "if c then 1 else 0".
		return b.Ite(form.Args[0], b.Compare(op, form.Args[1], bound), b.Compare(op, form.Args[2], bound))
	}
	return b.intern(&Term{Op: op, Value: bound}, []*Term{form}, nil)
}

// Holds reports whether value compares with bound as op says.
func Holds(op Op, value, bound num.Rat) bool {
	order := value.Cmp(bound)
	return order == 0 || op == OpLe && order < 0 || op == OpGe && order > 0
}
