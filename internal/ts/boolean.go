package ts

import "slices"

// Not returns the negation of x.
func (b *Builder) Not(x *Term) *Term {
	if x.negation == nil {
		x.negation = b.intern(&Term{Op: OpNot}, []*Term{x}, nil)
		x.negation.negation = x
	}
	return x.negation
}

// Literal returns x if positive, and its negation if not.
func (b *Builder) Literal(x *Term, positive bool) *Term {
	if positive {
		return x
	}
	return b.Not(x)
}

// And returns the conjunction of xs. Nested conjunctions stay nested, which
// keeps what is shared shared.
func (b *Builder) And(xs ...*Term) *Term { return b.conjoin(xs, true) }

// Or returns the disjunction of xs.
func (b *Builder) Or(xs ...*Term) *Term { return b.Not(b.conjoin(xs, false)) }

func (b *Builder) conjoin(xs []*Term, positive bool) *Term {
	args := b.conjuncts[:0]
	for _, x := range xs {
		x = b.Literal(x, positive)
		switch x {
		case b.False:
			return b.False
		case b.True:
		default:
			args = append(args, x)
		}
	}
	b.conjuncts = args
	slices.SortFunc(args, func(x, y *Term) int { return literalRank(x) - literalRank(y) })
	args = slices.Compact(args)
	for i := 1; i < len(args); i++ {
		if args[i].negation == args[i-1] {
			return b.False
		}
	}
	switch len(args) {
	case 0:
		return b.True
	case 1:
		return args[0]
	}
	return b.intern(&Term{Op: OpAnd}, args, nil)
}

// literalRank sorts a formula next to its negation.
func literalRank(x *Term) int {
	if x.Op == OpNot {
		return 2*int(x.Args[0].ID) + 1
	}
	return 2 * int(x.ID)
}

// Implies returns x => y.
func (b *Builder) Implies(x, y *Term) *Term { return b.Or(b.Not(x), y) }

// Xor returns x xor y.
func (b *Builder) Xor(x, y *Term) *Term { return b.Not(b.Iff(x, y)) }

// Iff returns the formula that x and y have the same truth value.
func (b *Builder) Iff(x, y *Term) *Term {
	x, xPositive := x.Atom()
	y, yPositive := y.Atom()
	if x.ID > y.ID {
		x, y = y, x
	}
	var iff *Term
	switch x {
	case y:
		iff = b.True
	case b.True:
		iff = y
	case b.False:
		iff = b.Not(y)
	default:
		iff = b.intern(&Term{Op: OpIff}, []*Term{x, y}, nil)
	}
	return b.Literal(iff, xPositive == yPositive)
}

// Ite returns "if c then x else y", for formulas or for numbers.
func (b *Builder) Ite(c, x, y *Term) *Term {
	if c.Op == OpNot {
		c, x, y = c.Args[0], y, x
	}
	if x.Op == OpIte && x.Args[0] == c {
		x = x.Args[1]
	}
	if y.Op == OpIte && y.Args[0] == c {
		y = y.Args[2]
	}
	switch {
	case c == b.True || x == y:
		return x
	case c == b.False || equates(c, x, y) || equates(c, y, x):
		return y
	case x == b.True || x == c:
		return b.Or(c, y)
	case x == b.False || x == c.negation:
		return b.And(b.Not(c), y)
	case y == b.True || y == c.negation:
		return b.Implies(c, x)
	case y == b.False || y == c:
		return b.And(c, x)
	case x.negation == y:
		return b.Iff(c, x)
	}
	if rewritten, applies := b.readOverWrite(c, x, y); applies {
		return rewritten
	}
	return b.intern(&Term{Op: OpIte, Sort: max(x.Sort, y.Sort)}, []*Term{c, x, y}, nil)
}

// equates reports whether c is "form = constant".
func equates(c, form, constant *Term) bool {
	return c.Op == OpEq && c.Args[0] == form && constant.Op == OpConst && c.Value.Equal(constant.Value)
}
