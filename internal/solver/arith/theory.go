package arith

import (
	"slices"

	"github.com/lustrace/lustrace/internal/solver/cdcl"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Theory is one tableau that follows a Boolean search: literals put bounds on it,
// and it answers with conflicts and implied literals. Integrality only rounds
// bounds, so a model that it accepts is one over the reals.
type Theory struct {
	Arena
	tableau  tableau
	triggers [][]trigger // by literal
	atoms    [][]atom    // by column, in increasing order
	isAtom   []bool      // by variable
	renewed  []cdcl.Lit
	marks    []int // the length of the trail at each decision
	examined int   // how much of the trail has been propagated
	clause   []cdcl.Lit
}

// trigger is a bound that holds whenever its literal does.
type trigger struct {
	column int
	side   side
	value  shifted
}

// atom is a literal that is true exactly if its column is at most a value.
type atom struct {
	lit   cdcl.Lit
	value shifted
}

// NewTheory returns a Theory that calls poll now and then, and stops with its error.
func NewTheory(poll func() error) *Theory { return &Theory{tableau: tableau{poll: poll}} }

// Unknown returns a new variable for sums.
func (t *Theory) Unknown(v Var) int { return t.tableau.addUnknown(v) }

// Require makes a constraint hold whenever a literal does. Its sum must not be empty.
func (t *Theory) Require(m cdcl.Lit, c Constraint) {
	l := t.tableau.limitFor(&c, &t.Arena)
	for len(t.triggers) <= int(m|1) {
		t.triggers = append(t.triggers, nil)
	}
	t.triggers[m] = append(t.triggers[m], trigger{l.column, l.side, l.value})
	t.renewed = append(t.renewed, m)
}

// Define makes a new literal true exactly if a constraint holds.
func (t *Theory) Define(m cdcl.Lit, c Constraint) {
	t.Require(m, c)
	t.Require(m.Not(), Constraint{Sum: c.Sum, Bound: c.Bound.Neg(), Negated: !c.Negated, Strict: !c.Strict})
	if t.triggers[m][0].side == lower {
		m = m.Not()
	}
	own := t.triggers[m][0]
	for len(t.atoms) <= own.column {
		t.atoms = append(t.atoms, nil)
	}
	for len(t.isAtom) <= int(m.Var()) {
		t.isAtom = append(t.isAtom, false)
	}
	t.isAtom[m.Var()] = true
	at, _ := slices.BinarySearchFunc(t.atoms[own.column], own.value, atom.compare)
	t.atoms[own.column] = slices.Insert(t.atoms[own.column], at, atom{m, own.value})
}

func (a atom) compare(value shifted) int { return a.value.cmp(value) }

// Values returns the value of each unknown, after a check without conflict.
func (t *Theory) Values() func(unknown int) num.Rat {
	delta := t.tableau.delta()
	return func(unknown int) num.Rat { return t.tableau.columns[unknown].value.at(delta) }
}

// Renewed implements [cdcl.Theory].
func (t *Theory) Renewed() []cdcl.Lit {
	renewed := t.renewed
	t.renewed = nil
	return renewed
}

// Assign implements [cdcl.Theory].
func (t *Theory) Assign(m cdcl.Lit) (conflict []cdcl.Lit) {
	if int(m) >= len(t.triggers) {
		return nil
	}
	for i := range t.triggers[m] {
		if b := &t.triggers[m][i]; !t.tableau.assert(b.column, b.side, b.value, int(m)) {
			return t.conflict()
		}
	}
	return nil
}

// Check implements [cdcl.Theory].
func (t *Theory) Check() (conflict []cdcl.Lit, err error) {
	if feasible, err := t.tableau.check(); feasible || err != nil {
		return nil, err
	}
	return t.conflict(), nil
}

func (t *Theory) conflict() []cdcl.Lit {
	t.clause = t.clause[:0]
	for _, b := range t.tableau.blockers {
		t.clause = append(t.clause, cdcl.Lit(b.reason).Not())
	}
	return t.clause
}

// Push implements [cdcl.Theory].
func (t *Theory) Push() { t.marks = append(t.marks, len(t.tableau.trail)) }

// Pop implements [cdcl.Theory].
func (t *Theory) Pop(level int) {
	t.tableau.retract(t.marks[level])
	t.examined = min(t.examined, t.marks[level])
	t.marks = t.marks[:level]
}

// Phase implements [cdcl.Theory]. An atom takes the value that needs no pivot.
func (t *Theory) Phase(saved cdcl.Lit) cdcl.Lit {
	if int(saved.Var()) >= len(t.isAtom) || !t.isAtom[saved.Var()] {
		return saved
	}
	b := &t.triggers[saved][0]
	if b.side.beyond(t.tableau.refresh(b.column).value, b.value) {
		return saved.Not()
	}
	return saved
}
