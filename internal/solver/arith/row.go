package arith

import "github.com/lustrace/lustrace/internal/ts/num"

// row says that scale times a basic column is a sum of non-basic ones. All its
// numbers are integers, so that a pivot costs one GCD a row and not two a cell.
type row struct {
	scale num.Rat // positive
	sum   Sum
}

// reduce divides a row by the greatest common divisor of its numbers.
func (r *row) reduce() {
	divisor := r.scale
	for i := 0; i < len(r.sum) && !divisor.IsOne(); i++ {
		divisor = num.GCD(r.sum[i].Coef, divisor)
	}
	if divisor.IsOne() {
		return
	}
	r.scale = r.scale.DivExact(divisor)
	for i := range r.sum {
		r.sum[i].Coef = r.sum[i].Coef.DivExact(divisor)
	}
}

// noOwner marks a row that is not stored, and so is in no column's list.
const noOwner = -1

// combine multiplies a row by a positive p, and adds q * other to its sum.
func (t *tableau) combine(r *row, owner int, p, q num.Rat, other Sum) {
	out, own := t.merged[:0], r.sum
	for _, m := range other {
		for len(own) > 0 && own[0].Var < m.Var {
			out = append(out, Monomial{own[0].Var, own[0].Coef.Mul(p)})
			own = own[1:]
		}
		m.Coef = m.Coef.Mul(q)
		if len(own) > 0 && own[0].Var == m.Var {
			m.Coef = m.Coef.Add(own[0].Coef.Mul(p))
			own = own[1:]
		} else if owner != noOwner {
			t.list(owner, m.Var)
		}
		if !m.Coef.IsZero() {
			out = append(out, m)
		}
	}
	for _, m := range own {
		out = append(out, Monomial{m.Var, m.Coef.Mul(p)})
	}
	t.merged = out
	r.sum = append(r.sum[:0], out...)
	r.scale = r.scale.Mul(p)
}

// list notes that a basic unknown's row is about to have a column.
func (t *tableau) list(basic, index int) {
	c := &t.columns[index]
	if len(c.rows) == cap(c.rows) && len(c.rows) >= 16 {
		t.rowsWith(index) // or the list of a column that never moves would grow for ever
	}
	c.rows = append(c.rows, basic)
}

// rowOf returns the row of a basic column. That of a slack lasts until the next call.
func (t *tableau) rowOf(index int) *row {
	c := &t.columns[index]
	if c.definition == nil {
		return &c.row
	}
	r := &t.scratch
	r.scale, r.sum = num.Int(1), r.sum[:0]
	for _, m := range c.definition {
		if !t.columns[m.Var].basic {
			r.sum = append(r.sum, m)
		}
	}
	for _, m := range c.definition {
		if inner := &t.columns[m.Var]; inner.basic {
			shared := num.GCD(r.scale, inner.row.scale)
			q := m.Coef.Mul(r.scale.DivExact(shared))
			t.combine(r, noOwner, inner.row.scale.DivExact(shared), q, inner.row.sum)
		}
	}
	r.reduce()
	return r
}
