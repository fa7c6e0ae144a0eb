package smt

import (
	"slices"

	"github.com/lustrace/lustrace/internal/solver/sat"
	"github.com/lustrace/lustrace/internal/ts"
)

// maxFanIn bounds a conjunction's long clause, which gini scans from its start
// whenever a watched literal changes.
const maxFanIn = 32

type gateKind uint8

const (
	inputGate gateKind = iota
	andGate
	iteGate
	boundGate
	predicateGate
)

// gate says what a SAT variable stands for.
type gate struct {
	kind gateKind
	// arithmetic is set if a bound or a function lies beneath. Any other gate
	// is right in every Boolean model, and needs no justification.
	arithmetic bool
	justified  uint32 // the last round that did
	inputs     []sat.Lit
	bound      *bound
	predicate  *ts.Term
}

func (s *embedded) newGate(g gate) sat.Lit {
	g.arithmetic = g.arithmetic || slices.ContainsFunc(g.inputs, s.arithmetic)
	out := s.sat.NewLit()
	for len(s.gates) < int(out.Var()) {
		s.gates = append(s.gates, gate{})
	}
	s.gates = append(s.gates, g)
	return out
}

func (s *embedded) arithmetic(m sat.Lit) bool { return s.gates[m.Var()].arithmetic }

// and returns the conjunction of inputs, and keeps the slice.
func (s *embedded) and(inputs ...sat.Lit) sat.Lit {
	for i, m := range inputs {
		inputs[i] = s.sat.Simplify(m)
	}
	slices.Sort(inputs)
	inputs = slices.Compact(inputs)
	if len(inputs) > 0 && inputs[0] == sat.True {
		inputs = inputs[1:]
	}
	for i, m := range inputs {
		if m == sat.False || i > 0 && m == inputs[i-1].Not() {
			return sat.False
		}
	}
	switch len(inputs) {
	case 0:
		return sat.True
	case 1:
		return inputs[0]
	case 2:
		key := [3]sat.Lit{inputs[0], inputs[1], sat.False}
		out, found := s.hashed[key]
		if !found {
			out = s.defineAnd(inputs)
			s.hashed[key] = out
		}
		return out
	}
	if len(inputs) <= maxFanIn {
		return s.defineAnd(inputs)
	}
	var parts []sat.Lit
	for part := range slices.Chunk(inputs, maxFanIn) {
		parts = append(parts, s.and(part...))
	}
	return s.and(parts...)
}

func (s *embedded) defineAnd(inputs []sat.Lit) sat.Lit {
	out := s.newGate(gate{kind: andGate, inputs: inputs})
	var buffer [8]sat.Lit
	long := append(buffer[:0], out)
	for _, m := range inputs {
		s.sat.Add(out.Not(), m)
		long = append(long, m.Not())
	}
	s.sat.Add(long...)
	return out
}

func (s *embedded) or(inputs ...sat.Lit) sat.Lit { return s.and(negated(inputs)...).Not() }

func (s *embedded) ite(c, x, y sat.Lit) sat.Lit {
	c, x, y = s.sat.Simplify(c), s.sat.Simplify(x), s.sat.Simplify(y)
	switch {
	case !c.IsPos():
		return s.ite(c.Not(), y, x)
	case c == sat.True || x == y:
		return x
	case !x.IsPos():
		return s.ite(c, x.Not(), y.Not()).Not()
	case x == sat.True || x == c:
		return s.or(c, y)
	case y == sat.True || y == c.Not():
		return s.or(c.Not(), x)
	case y == sat.False || y == c:
		return s.and(c, x)
	}
	key := [3]sat.Lit{c, x, y}
	out, found := s.hashed[key]
	if found {
		return out
	}
	out = s.newGate(gate{kind: iteGate, inputs: []sat.Lit{c, x, y}})
	s.hashed[key] = out
	s.sat.Add(out.Not(), c.Not(), x)
	s.sat.Add(out, c.Not(), x.Not())
	s.sat.Add(out.Not(), c, y)
	s.sat.Add(out, c, y.Not())
	if x != y.Not() { // redundant, but they propagate while c is open
		s.sat.Add(out.Not(), x, y)
		s.sat.Add(out, x.Not(), y.Not())
	}
	return out
}

// negated negates each literal in place.
func negated(lits []sat.Lit) []sat.Lit {
	for i, m := range lits {
		lits[i] = m.Not()
	}
	return lits
}

func signed(m sat.Lit, positive bool) sat.Lit {
	if positive {
		return m
	}
	return m.Not()
}
