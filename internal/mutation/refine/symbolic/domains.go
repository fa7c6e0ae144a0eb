package symbolic

// An integer with no small range is encoded by the values that it is seen to
// take. The search starts with too few, computes the states reachable within
// them, and asks which other values a step from there can give. It adds those
// and repeats. When no step escapes, the encoding is exact.

import (
	"slices"

	"github.com/lustrace/lustrace/internal/mutation/refine/bdd"
	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// firstValues guesses each slot's values from its type, or else from its equations.
func firstValues(node *circuit.Node) [][]num.Rat {
	const widestGuess = 64
	values := make([][]num.Rat, len(node.State))
	for slot, v := range node.State {
		values[slot] = node.Declared(v)
		if values[slot] != nil {
			continue
		}
		init, step := node.Init.State[slot], node.Step.State[slot]
		if width, bounded := init.Range.Hull(step.Range).Width(); bounded && width < widestGuess {
			values[slot] = circuit.Values(init.Range.Hull(step.Range))
		} else {
			values[slot] = []num.Rat{init.Range.Nearest(num.Rat{})}
		}
	}
	return values
}

// widen adds to values those that escape them, and reports whether any did.
func (a *machine) widen(values [][]num.Rat) (widened bool, err error) {
	escapes := make([][]num.Rat, len(values))
	for _, from := range []states{nil, a.reachable} {
		p, set := a.leaving(from)
		if a.dividesByZero(p, set) {
			return false, a.node.DivisionByZero()
		}
		for slot := range values {
			escapes[slot] = append(escapes[slot], a.escapes(p, set, slot)...)
		}
	}
	for slot, v := range a.node.State {
		if len(escapes[slot]) == 0 {
			continue
		}
		taken := circuit.Sorted(append(a.taken(slot), escapes[slot]...))
		if len(taken) > circuit.MaxValues {
			return false, a.node.TooManyValues(v.Name)
		}
		for _, value := range escapes[slot] {
			if err := a.node.CheckSize(v, value); err != nil {
				return false, err
			}
		}
		values[slot], widened = extrapolate(taken, escapes[slot]), true
	}
	return widened, nil
}

// within conjoins f with some conjuncts, one at a time so that f bounds the work.
func (a *machine) within(f bdd.Node, conjuncts []bdd.Node) bdd.Node {
	for _, conjunct := range conjuncts {
		f = a.m.And(f, conjunct)
	}
	return f
}

func (a *machine) escapes(p *phase, from bdd.Node, slot int) (values []num.Rat) {
	m := a.m
	var outside partition
	var guards []bdd.Node
	for _, w := range p.encoder.number(p.State[slot]) {
		if _, found := slices.BinarySearchFunc(a.next[slot].values, w.value, num.Rat.Cmp); !found {
			outside, guards = append(outside, w), append(guards, w.guard)
		}
	}
	steps := a.within(m.And(from, m.Any(guards...)), p.allowed)
	for _, w := range outside {
		if !m.Empty(m.And(steps, w.guard)) {
			values = append(values, w.value)
		}
	}
	return values
}

func (a *machine) dividesByZero(p *phase, from bdd.Node) bool {
	m, division := a.m, false
	p.Walk(func(t *ts.Term) { division = division || divides(t) })
	if !division {
		return false
	}
	var gaps []bdd.Node
	for _, t := range slices.Concat(p.Inputs, p.State) {
		gaps = append(gaps, p.encoder.gap(t))
	}
	return !m.Empty(a.within(m.And(from, p.encoder.gap(p.Constraint)), p.offered)) ||
		!m.Empty(a.within(m.And(from, m.Any(gaps...)), p.allowed))
}

// taken lists the values that a slot has in some reachable state.
func (a *machine) taken(slot int) (values []num.Rat) {
	m, w := a.m, a.now[slot]
	others := slices.Delete(slices.Clone(a.now), slot, slot+1)
	codes := m.Exists(m.Set(others.levels()), a.reachable)
	for code, value := range w.values {
		if !m.Empty(m.And(codes, w.code(m, code))) {
			values = append(values, value)
		}
	}
	return values
}

// extrapolate continues the values past an end at which they escaped, so that
// a counter needs a round for each fourfold and not for each value. A wrong
// guess is a code that no state has.
func extrapolate(taken, escapes []num.Rat) []num.Rat {
	n := len(taken)
	if n < 2 {
		return taken
	}
	values, room := slices.Clone(taken), min(3*n, circuit.MaxValues-n)
	for _, end := range [][2]num.Rat{{taken[n-1], taken[n-2]}, {taken[0], taken[1]}} {
		if !slices.ContainsFunc(escapes, end[0].Equal) {
			continue
		}
		for value, stride := end[0], end[0].Sub(end[1]); room > 0; room-- {
			value = value.Add(stride)
			values = append(values, value)
		}
	}
	return circuit.Sorted(values)
}
