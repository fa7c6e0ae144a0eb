package pdr

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts"
)

// cube is a conjunction of literals over latches, ordered by ID.
type cube []*ts.Term

// newCube sorts literals, and drops those that another one implies.
func newCube(literals []*ts.Term) cube {
	slices.SortFunc(literals, ts.ByID)
	literals = slices.Compact(literals)
	var c cube
	for _, l := range literals {
		if !l.IsTrue() &&
			!slices.ContainsFunc(literals, func(other *ts.Term) bool { return other != l && implies(other, l) }) {
			c = append(c, l)
		}
	}
	return c
}

// covers reports whether every state of other is plainly one of c.
func (c cube) covers(other cube) bool {
	for _, l := range c {
		if !slices.ContainsFunc(other, func(m *ts.Term) bool { return implies(m, l) }) {
			return false
		}
	}
	return true
}

func (c cube) without(literals ...*ts.Term) cube {
	return slices.DeleteFunc(slices.Clone(c), func(l *ts.Term) bool { return slices.Contains(literals, l) })
}

// implies reports whether x is y, or a tighter bound on the same form.
func implies(x, y *ts.Term) bool {
	if x == y {
		return true
	}
	a, aPositive := x.Atom()
	b, bPositive := y.Atom()
	if !isBound(a) || !isBound(b) || a.Args[0] != b.Args[0] {
		return false
	}
	upper := (a.Op == ts.OpLe) == aPositive
	if upper != ((b.Op == ts.OpLe) == bPositive) {
		return false
	}
	order := a.Value.Cmp(b.Value)
	return order == 0 && bPositive || order != 0 && (order < 0) == upper
}

func isBound(atom *ts.Term) bool { return atom.Op == ts.OpLe || atom.Op == ts.OpGe }
