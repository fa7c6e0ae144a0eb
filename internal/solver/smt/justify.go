package smt

import (
	"github.com/lustrace/lustrace/internal/solver/sat"
	"github.com/lustrace/lustrace/internal/ts"
)

// round is what one Boolean model asks of arithmetic.
type round struct {
	id       uint32
	bounded  []*number // the terms with a justifying bound
	unknowns []*number // by arith variable
	calls    []*ts.Term
	origins  []origin // by arith constraint
}

// justifyModel finds atoms whose values suffice to make the query true, and
// states them as a problem for arith.
func (s *embedded) justifyModel() {
	s.id++
	s.bounded, s.unknowns, s.calls, s.origins = s.bounded[:0], s.unknowns[:0], s.calls[:0], s.origins[:0]
	s.arith.Reset()
	for _, m := range s.assumed {
		s.justify(m)
	}
	s.justifyOne(s.options, true)
	for _, clause := range s.asserted {
		s.justifyOne(clause, true)
	}
	for _, n := range s.bounded {
		s.constrainByBounds(n)
	}
}

// justify collects the atoms that give m the value that it has.
func (s *embedded) justify(m sat.Lit) {
	g := &s.gates[m.Var()]
	if !g.arithmetic || g.justified == s.id {
		return
	}
	g.justified = s.id
	value := s.sat.Value(m.Var().Pos())
	switch g.kind {
	case andGate:
		if !value {
			s.justifyOne(g.inputs, false)
			return
		}
		for _, input := range g.inputs {
			s.justify(input)
		}
	case iteGate:
		s.justify(g.inputs[0])
		if s.sat.Value(g.inputs[0]) {
			s.justify(g.inputs[1])
		} else {
			s.justify(g.inputs[2])
		}
	case boundGate:
		s.noteBound(g.bound, value)
	case predicateGate:
		s.noteCall(g.predicate)
	}
}

// justifyOne justifies one of the literals that have the given value, at no
// cost if it can.
func (s *embedded) justifyOne(lits []sat.Lit, value bool) {
	var choice sat.Lit
	for _, m := range lits {
		if s.sat.Value(m) != value {
			continue
		}
		if g := &s.gates[m.Var()]; !g.arithmetic || g.justified == s.id {
			return
		}
		if choice == 0 {
			choice = m
		}
	}
	s.justify(choice)
}

// noteBound keeps the tightest bound on each side of a term.
func (s *embedded) noteBound(b *bound, holds bool) {
	n := s.expand(b.of)
	if n.atMost == nil && n.above == nil {
		s.bounded = append(s.bounded, n)
	}
	switch {
	case holds && (n.atMost == nil || b.compare(n.atMost) < 0):
		n.atMost = b
	case !holds && (n.above == nil || b.compare(n.above) > 0):
		n.above = b
	}
}

func (s *embedded) noteCall(call *ts.Term) {
	for _, arg := range call.Args {
		if arg.Sort == ts.Bool {
			s.justify(s.encode(arg))
		} else {
			s.expand(s.number(arg))
		}
	}
	s.calls = append(s.calls, call)
}
