package arith

import "github.com/lustrace/lustrace/internal/ts/num"

// Maximize gives Vars a solution over the reals in which a sum is greatest, or is
// at least a ceiling. No constraint may be strict. It reports whether there is any.
//
// It asks for the ceiling. Each conflict then proves a lower one, which is asked for next.
func (s *Solver) Maximize(objective Sum, ceiling num.Rat) (feasible bool, err error) {
	if len(s.load()) > 0 {
		return false, nil
	}
	t := &s.tableau
	index, factor := t.columnFor(objective, &s.Arena)
	side, target, mark := lower.toward(factor), ceiling.Mul(factor), len(t.trail)
	for {
		feasible = t.assert(index, side, shifted{base: target}, assumed)
		if feasible {
			feasible, err = t.check()
		}
		if feasible || err != nil {
			s.readModel()
			return feasible, err
		}
		var weight num.Rat
		for _, b := range t.blockers {
			if b.reason == assumed {
				weight = b.weight
			}
		}
		if weight.IsZero() {
			return false, nil
		}
		step := t.excess.base.Abs().Quo(weight)
		target = target.Sub(step.Mul(num.Int(int64(factor.Sign()))))
		t.retract(mark)
	}
}
