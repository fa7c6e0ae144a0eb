package arith

import "github.com/lustrace/lustrace/internal/ts/num"

// side is the direction in which a bound blocks a column.
type side uint8

const (
	lower side = iota
	upper
)

// beyond reports whether a lies past b on this side.
func (s side) beyond(a, b shifted) bool {
	if s == upper {
		return a.cmp(b) > 0
	}
	return a.cmp(b) < 0
}

// toward returns the side that a column moves to when a multiple of it, by
// coef, moves to side s.
func (s side) toward(coef num.Rat) side {
	if coef.Sign() < 0 {
		return 1 - s
	}
	return s
}

const branched = -1

type bound struct {
	set        bool
	rounded    bool // tighter than its constraint, by integrality
	constraint int  // or branched
	value      shifted
	weight     num.Rat // the bound is this multiple of its constraint
}

// column is a variable of the problem, or a slack that stands for a sum.
type column struct {
	value   shifted
	bounds  [2]bound
	integer bool
	basic   bool
	slack   Sum
}

// row says that a basic column is a sum of the others.
type row struct {
	basic int
	sum   Sum
}

// tableau keeps every row true of the columns' values, and every non-basic
// column within its bounds.
type tableau struct {
	solver  *Solver
	columns []column
	rows    []row
	slacks  map[uint64]int
}

// load sets the tableau up for a problem, and returns the conflicts that need
// no pivoting. One premise of each is left out of the tableau.
func (t *tableau) load(s *Solver) []Conflict {
	t.solver, t.columns, t.rows = s, t.columns[:0], t.rows[:0]
	if t.slacks == nil {
		t.slacks = map[uint64]int{}
	}
	clear(t.slacks)
	for _, v := range s.Vars {
		t.columns = append(t.columns, column{value: shifted{base: v.Value}, integer: v.Integer})
	}
	var conflicts []Conflict
	for i := range s.Constraints {
		if conflict, found := t.constrain(i); found {
			conflicts = append(conflicts, conflict)
		}
	}
	for i := range s.Vars {
		c := &t.columns[i]
		if s, violated := c.violation(); violated {
			c.value = c.bounds[s].value
		}
	}
	for _, r := range t.rows {
		var value shifted
		for _, m := range r.sum {
			value = value.addScaled(m.Coef, t.columns[m.Var].value)
		}
		t.columns[r.basic].value = value
	}
	return conflicts
}

// constrain turns a constraint into a bound on a column.
func (t *tableau) constrain(index int) (conflict Conflict, found bool) {
	constraint := &t.solver.Constraints[index]
	limit := shifted{base: constraint.Bound}
	if constraint.Strict {
		limit.delta = num.Int(-1)
	}
	if len(constraint.Sum) == 0 {
		if limit.cmp(shifted{}) >= 0 {
			return Conflict{}, false
		}
		return Conflict{Premises: []Premise{{index, num.Int(1)}}, Linear: true}, true
	}
	factor := constraint.Sum.unit().Inv()
	c := &t.columns[t.columnFor(constraint.Sum, factor)]
	if constraint.Negated {
		factor = factor.Neg()
	}
	s := upper.toward(factor)
	b := bound{set: true, constraint: index, value: limit.scale(factor), weight: factor.Abs()}
	if c.integer && !b.value.isInt() {
		whole := b.value.floor()
		if s == lower {
			whole = whole.Add(num.Int(1))
		}
		b.value, b.rounded = shifted{base: whole}, true
	}
	if opposite := &c.bounds[1-s]; opposite.set && s.beyond(opposite.value, b.value) {
		conflict.Linear = true
		conflict.add(&b, num.Int(1))
		conflict.add(opposite, num.Int(1))
		return conflict, true
	}
	if !c.bounds[s].set || s.beyond(c.bounds[s].value, b.value) {
		c.bounds[s] = b
	}
	return Conflict{}, false
}

// columnFor returns the column that equals factor * sum.
func (t *tableau) columnFor(sum Sum, factor num.Rat) int {
	if len(sum) == 1 {
		return sum[0].Var
	}
	sum = t.solver.scale(factor, sum)
	hash := sum.hash()
	if known, found := t.slacks[hash]; found && t.columns[known].slack.equal(sum) {
		return known
	}
	index := len(t.columns)
	t.slacks[hash] = index
	t.columns = append(t.columns, column{integer: sum.integral(t.solver.Vars), basic: true, slack: sum})
	t.rows = append(t.rows, row{index, sum})
	return index
}

func (c *Conflict) add(b *bound, weight num.Rat) {
	c.Linear = c.Linear && !b.rounded
	if b.constraint != branched {
		c.Premises = append(c.Premises, Premise{b.constraint, weight.Mul(b.weight)})
	}
}

func (c *column) violation() (s side, violated bool) {
	if c.bounds[lower].set && lower.beyond(c.value, c.bounds[lower].value) {
		return lower, true
	}
	return upper, c.bounds[upper].set && upper.beyond(c.value, c.bounds[upper].value)
}

// readModel picks a δ that respects every bound, and writes the values out.
func (t *tableau) readModel(vars []Var) {
	delta := num.Int(1)
	for i := range t.columns {
		c := &t.columns[i]
		if c.bounds[lower].set {
			delta = limitDelta(delta, c.bounds[lower].value, c.value)
		}
		if c.bounds[upper].set {
			delta = limitDelta(delta, c.value, c.bounds[upper].value)
		}
	}
	for i := range vars {
		value := t.columns[i].value
		vars[i].Value = value.base.Add(value.delta.Mul(delta))
	}
}
