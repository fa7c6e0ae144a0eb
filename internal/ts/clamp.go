package ts

// Clamped returns a range of an "if" that heeds its conditions, and so sees
// through a saturation. It may be nil, or say less than t.Range.
func (b *Builder) Clamped(t *Term) *Range {
	const deepest = 4
	var known []*Term
	var within func(t *Term) *Range
	within = func(t *Term) *Range {
		if t.Op == OpIte && len(known) < deepest {
			known = append(known, t.Args[0])
			then := within(t.Args[1])
			known[len(known)-1] = b.Not(t.Args[0])
			otherwise := within(t.Args[2])
			known = known[:len(known)-1]
			return then.Hull(otherwise)
		}
		r := t.Range
		for _, literal := range known {
			if tighter := r.Meet(b.rangeGiven(t, literal)); !tighter.Empty() {
				r = tighter
			}
		}
		return r
	}
	return within(t)
}

// rangeGiven returns what a literal says of a number, if it bounds a multiple of that number.
func (b *Builder) rangeGiven(t, literal *Term) *Range {
	atom, positive := literal.Atom()
	if atom.Op != OpLe && atom.Op != OpGe || t.Op == OpConst {
		return nil
	}
	form, factor := b.Form(t)
	if form != atom.Args[0] {
		return nil
	}
	limit := atom.Value.Mul(factor).Add(t.Offset())
	isUpper := (atom.Op == OpLe) == positive == (factor.Sign() > 0)
	return &Range{Low: limit, High: limit, HasLow: !isUpper, HasHigh: isUpper}
}
