package smt

import (
	"github.com/lustrace/lustrace/internal/solver/arith"
	"github.com/lustrace/lustrace/internal/solver/sat"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Where arithmetic refutes one of gini's models after another, the solver goes
// online: a search with the simplex inside takes over the same clauses. Its models
// hold over the reals, and integers and functions are then checked as before.
//
// There a tree of "if"s is an unknown, which each path's conditions tie to its leaf.

// roundsBeforeOnline is how many of gini's models one query may refute. Over integers
// alone, rounds are cheap and the simplex settles less, so gini keeps the search for longer.
func (s *embedded) roundsBeforeOnline() int {
	if s.hasReals {
		return 12
	}
	return 400
}

type online struct {
	*arith.Theory
	stated   int       // how many gates the theory knows
	unknowns []*number // those that a model gives values to
}

// linear is a number as a sum of the theory's unknowns, plus an offset.
type linear struct {
	sum    arith.Sum
	offset num.Rat
}

func (s *embedded) goOnline() {
	s.online = &online{Theory: arith.NewTheory(s.poll)}
	s.sat.UseTheory(s.online.Theory)
}

// stateAtoms tells the theory what the new atoms mean.
func (s *embedded) stateAtoms() {
	for ; s.online.stated < len(s.gates); s.online.stated++ {
		b := s.gates[s.online.stated].bound
		if b == nil {
			continue
		}
		form := s.linear(b.of)
		s.online.Define(b.lit, arith.Constraint{Sum: form.sum, Bound: b.limit.Sub(form.offset), Strict: b.strict})
	}
}

func (s *embedded) linear(n *number) *linear {
	if n.linear != nil {
		return n.linear
	}
	t, l := n.term, &linear{}
	n.linear = l
	if t.Op == ts.OpConst || t.Op == ts.OpSum {
		l.offset = t.Value
		for i, arg := range n.args {
			part := s.linear(arg)
			l.sum = s.online.AddScaled(l.sum, t.Coefs[i], part.sum)
			l.offset = l.offset.Add(t.Coefs[i].Mul(part.offset))
		}
		return l
	}
	n.unknown = s.online.Unknown(arith.Var{Integer: t.Sort == ts.Int, Value: n.value})
	l.sum = s.online.Single(n.unknown)
	r := t.Range
	switch t.Op {
	case ts.OpIte:
		s.tieToLeaves(l, n, sat.True)
		r = r.Meet(s.b.Clamped(t))
	case ts.OpFloor: // 0 <= x - floor(x) < 1
		x := s.linear(n.args[0])
		fraction := s.online.AddScaled(x.sum, num.Int(-1), l.sum)
		s.online.Require(sat.True, arith.Constraint{Sum: fraction, Bound: x.offset, Negated: true})
		s.online.Require(sat.True, arith.Constraint{Sum: fraction, Bound: num.Int(1).Sub(x.offset), Strict: true})
	}
	if t.Op != ts.OpIte {
		s.online.unknowns = append(s.online.unknowns, n)
	}
	for _, c := range arith.Within(l.sum, r) {
		s.online.Require(sat.True, c)
	}
	return l
}

// tieToLeaves makes a tree equal to the leaf that is reached, below an "if" on a path.
func (s *embedded) tieToLeaves(tree *linear, n *number, path sat.Lit) {
	for i, branch := range n.args {
		taken := s.and(path, signed(n.condition, i == 0))
		switch {
		case taken == sat.False:
		case branch.isInnerChoice() && branch.linear == nil:
			s.tieToLeaves(tree, branch, taken)
		default:
			leaf := s.linear(branch)
			difference := s.online.AddScaled(tree.sum, num.Int(-1), leaf.sum)
			s.online.Require(taken, arith.Constraint{Sum: difference, Bound: leaf.offset})
			s.online.Require(taken, arith.Constraint{Sum: difference, Bound: leaf.offset.Neg(), Negated: true})
		}
	}
}

// suggestValues starts the check of a model at the values that the search found.
func (s *embedded) suggestValues() {
	valueOf := s.online.Values()
	for _, n := range s.online.unknowns {
		n.value = valueOf(n.unknown)
		if n.term.Sort == ts.Int {
			n.value = n.value.Floor()
		}
	}
}
