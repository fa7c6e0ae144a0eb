package arith

import (
	"slices"

	"github.com/lustrace/lustrace/internal/solver/cdcl"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Bound propagation uses the slacks' definitions, which stay short and have
// small numbers, and not the rows that pivoting makes of them.

// longestPropagated bounds the definitions that take part, since each costs its length squared.
const longestPropagated = 6

// Propagate implements [cdcl.Theory].
func (t *Theory) Propagate(search *cdcl.Search) {
	for ; t.examined < len(t.tableau.trail); t.examined++ {
		changed := &t.tableau.trail[t.examined]
		c := &t.tableau.columns[changed.column]
		b := &c.bounds[changed.side]
		if m := t.decidedBy(changed.column, changed.side, b.value); m != 0 && search.IsOpen(m) {
			t.clause = append(t.clause[:0], m, cdcl.Lit(b.reason).Not())
			search.Imply(t.clause)
		}

		if c.definition != nil {
			t.propagateThrough(search, changed.column, changed)
		}
		for _, slack := range c.slacks {
			t.propagateThrough(search, slack, changed)
		}
	}
}

// decidedBy returns the strongest literal that a bound on a column implies, or 0.
func (t *Theory) decidedBy(index int, s side, value shifted) cdcl.Lit {
	if index >= len(t.atoms) {
		return 0
	}
	atoms := t.atoms[index]
	at, _ := slices.BinarySearchFunc(atoms, value, atom.compare)
	switch {
	case s == upper && at < len(atoms):
		return atoms[at].lit
	case s == lower && at > 0:
		return atoms[at-1].lit.Not()
	}
	return 0
}

// propagateThrough reads a definition as a sum of terms that is zero. If all but
// one are bounded on the side of a changed bound, the last is bounded on the other.
func (t *Theory) propagateThrough(search *cdcl.Search, slack int, changed *change) {
	columns := t.tableau.columns
	if len(columns[slack].definition) > longestPropagated {
		return
	}
	var buffer [longestPropagated + 1]Monomial
	terms := append(append(buffer[:0], columns[slack].definition...), Monomial{slack, num.Int(-1)})
	own := slices.IndexFunc(terms, func(m Monomial) bool { return m.Var == changed.column })
	s := changed.side.toward(terms[own].Coef)
	first, end := 0, len(terms)
	for i, m := range terms {
		if columns[m.Var].bounds[s.toward(m.Coef)].set {
			continue
		}
		if end-first == 1 {
			return
		}
		first, end = i, i+1
	}
	for i := first; i < end; i++ {
		if i != own {
			t.boundByOthers(search, terms, terms[i], s)
		}
	}
}

func (t *Theory) boundByOthers(search *cdcl.Search, terms []Monomial, target Monomial, s side) {
	isOpen := func(a atom) bool { return search.IsOpen(a.lit) }
	if target.Var >= len(t.atoms) || !slices.ContainsFunc(t.atoms[target.Var], isOpen) {
		return
	}
	var others shifted
	t.clause = append(t.clause[:0], 0)
	for _, m := range terms {
		if m.Var != target.Var {
			b := &t.tableau.columns[m.Var].bounds[s.toward(m.Coef)]
			others = others.addScaled(m.Coef, b.value)
			t.clause = append(t.clause, cdcl.Lit(b.reason).Not())
		}
	}
	value := others.scale(target.Coef.Inv().Neg())
	value.delta = num.Int(int64(value.delta.Sign())) // any multiple of δ says only that the bound is strict
	t.clause[0] = t.decidedBy(target.Var, (1 - s).toward(target.Coef), value)
	if t.clause[0] != 0 && search.IsOpen(t.clause[0]) {
		search.Imply(t.clause)
	}
}
