package arith

import "github.com/lustrace/lustrace/internal/ts/num"

// repair pivots until every bound holds, or returns a row that cannot be
// brought within its bounds.
func (t *tableau) repair() (stuck *row, err error) {
	const pollEvery = 32
	for pivots := 1; ; pivots++ {
		// The heuristic choices can cycle; Bland's rule cannot.
		bland := pivots > 2*len(t.rows)+16
		r, s := t.violatedRow(bland)
		if r == nil {
			return nil, nil
		}
		entering, found := t.entering(r, s, bland)
		if !found {
			return r, nil
		}
		t.pivot(r, entering, t.columns[r.basic].bounds[s].value)
		if pivots%pollEvery == 0 {
			if err := t.solver.Poll(); err != nil {
				return nil, err
			}
		}
	}
}

// violatedRow prefers short rows, which give short conflicts and little fill.
func (t *tableau) violatedRow(bland bool) (best *row, bestSide side) {
	for i := range t.rows {
		r := &t.rows[i]
		if best != nil && (bland && r.basic > best.basic || !bland && len(r.sum) >= len(best.sum)) {
			continue
		}
		if s, violated := t.columns[r.basic].violation(); violated {
			best, bestSide = r, s
		}
	}
	return best, bestSide
}

// entering picks a column that can move r's basic column back from side s. It
// prefers a free column, and a unit coefficient, which keeps integers whole.
func (t *tableau) entering(r *row, s side, bland bool) (best Monomial, found bool) {
	bestScore := -1
	for _, m := range r.sum {
		c := &t.columns[m.Var]
		moving := (1 - s).toward(m.Coef)
		blocker := &c.bounds[moving]
		if blocker.set && !moving.beyond(blocker.value, c.value) {
			continue
		}
		if bland {
			return m, true
		}
		score := 0
		if !c.integer || m.Coef.Abs().IsOne() {
			score += 4
		}
		if !blocker.set {
			score += 2
		}
		if !c.bounds[1-moving].set {
			score++
		}
		if score >= bestScore {
			best, bestScore = m, score
		}
	}
	return best, bestScore >= 0
}

// pivot moves r's basic column to target, and swaps it for the entering one.
func (t *tableau) pivot(r *row, entering Monomial, target shifted) {
	arena := &t.solver.Arena
	leaving, inverse := r.basic, entering.Coef.Inv()
	step := target.sub(t.columns[leaving].value).scale(inverse)
	t.columns[leaving].value, t.columns[leaving].basic = target, false
	in := &t.columns[entering.Var]
	in.value, in.basic = in.value.addScaled(num.Int(1), step), true

	// zero = leaving - sum holds the entering column, so a multiple of it
	// cancels that column in any row.
	zero := arena.AddScaled(arena.Single(leaving), num.Int(-1), r.sum)
	for i := range t.rows {
		other := &t.rows[i]
		if coef, found := other.sum.coef(entering.Var); found && other != r {
			c := &t.columns[other.basic]
			c.value = c.value.addScaled(coef, step)
			other.sum = arena.AddScaled(other.sum, coef.Mul(inverse), zero)
		}
	}
	*r = row{entering.Var, arena.AddScaled(arena.Single(entering.Var), inverse, zero)}
}

// move gives a non-basic column a new value.
func (t *tableau) move(index int, target shifted) {
	step := target.sub(t.columns[index].value)
	t.columns[index].value = target
	for _, r := range t.rows {
		if coef, found := r.sum.coef(index); found {
			c := &t.columns[r.basic]
			c.value = c.value.addScaled(coef, step)
		}
	}
}

// explain returns the bounds that keep a stuck row from being repaired.
func (t *tableau) explain(stuck *row) Conflict {
	basic := &t.columns[stuck.basic]
	s, _ := basic.violation()
	conflict := Conflict{Premises: make([]Premise, 0, len(stuck.sum)+1), Linear: true}
	conflict.add(&basic.bounds[s], num.Int(1))
	for _, m := range stuck.sum {
		conflict.add(&t.columns[m.Var].bounds[(1-s).toward(m.Coef)], m.Coef.Abs())
	}
	return conflict
}

// relax drops the bound that a stuck row violates, to look for other conflicts.
func (t *tableau) relax(stuck *row) {
	basic := &t.columns[stuck.basic]
	s, _ := basic.violation()
	basic.bounds[s].set = false
}
