package arith

import "github.com/lustrace/lustrace/internal/ts/num"

// shifted is base + delta * δ, for a positive δ that is as small as needed. It
// turns a strict bound into a weak one.
type shifted struct{ base, delta num.Rat }

func (a shifted) cmp(b shifted) int {
	if order := a.base.Cmp(b.base); order != 0 {
		return order
	}
	return a.delta.Cmp(b.delta)
}

func (a shifted) sub(b shifted) shifted { return shifted{a.base.Sub(b.base), a.delta.Sub(b.delta)} }

func (a shifted) addScaled(factor num.Rat, b shifted) shifted {
	a.base = a.base.Add(factor.Mul(b.base))
	if !b.delta.IsZero() {
		a.delta = a.delta.Add(factor.Mul(b.delta))
	}
	return a
}

func (a shifted) scale(factor num.Rat) shifted { return shifted{}.addScaled(factor, a) }

// at returns the number that a stands for, once δ is chosen.
func (a shifted) at(delta num.Rat) num.Rat { return a.base.Add(a.delta.Mul(delta)) }

func (a shifted) isInt() bool { return a.delta.IsZero() && a.base.IsInt() }

func (a shifted) floor() num.Rat {
	if a.base.IsInt() && a.delta.Sign() < 0 {
		return a.base.Sub(num.Int(1))
	}
	return a.base.Floor()
}

// limitDelta halves δ until low <= high holds of the actual numbers.
func limitDelta(delta num.Rat, low, high shifted) num.Rat {
	if low.delta.Cmp(high.delta) > 0 {
		most := high.base.Sub(low.base).Quo(low.delta.Sub(high.delta))
		for most.Sign() > 0 && delta.Cmp(most) > 0 {
			delta = delta.Quo(num.Int(2))
		}
	}
	return delta
}
