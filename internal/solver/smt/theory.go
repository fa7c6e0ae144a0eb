package smt

import (
	"errors"
	"fmt"

	"github.com/lustrace/lustrace/internal/solver/arith"
	"github.com/lustrace/lustrace/internal/solver/sat"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// conflictsPerRound trades rounds of gini, which are dear, for clauses.
const conflictsPerRound = 16

// expansion is a number under the Boolean model of one round.
type expansion struct {
	round  uint32
	sum    arith.Sum // the number equals sum + offset
	offset num.Rat
	leaf   *number // the branch that an "if" takes

	atMost, above *bound // the tightest true atom, and the tightest false one
	weight        num.Rat
	queued        bool
}

// origin says where a constraint comes from: it bounds a number, from below if
// negated, because a literal is true.
type origin struct {
	because sat.Lit
	of      *number
	negated bool
}

// expand makes n linear in the unknowns, and justifies the branches it takes.
func (s *embedded) expand(n *number) *number {
	if n.round == s.id {
		return n
	}
	e := expansion{round: s.id}
	switch t := n.term; t.Op {
	case ts.OpConst, ts.OpSum:
		e.offset = t.Value
		for i, arg := range n.args {
			s.expand(arg)
			e.sum = s.arith.AddScaled(e.sum, t.Coefs[i], arg.sum)
			e.offset = e.offset.Add(t.Coefs[i].Mul(arg.offset))
		}
	case ts.OpIte:
		e.leaf = s.expand(s.descend(n))
		e.sum, e.offset = e.leaf.sum, e.leaf.offset
	default:
		e.sum = s.newUnknown(n)
	}
	n.expansion = e
	return n
}

// descend follows the model down a tree of "if"s. A shared "if" is a tree of
// its own, so that what is learnt about it serves all its users. One may become
// shared later; clauses learnt before still hold, as they name only conditions.
func (s *embedded) descend(n *number) *number {
	for {
		s.justify(n.condition)
		if s.sat.Value(n.condition) {
			n = n.args[0]
		} else {
			n = n.args[1]
		}
		if !n.isInnerChoice() {
			return n
		}
	}
}

func (n *number) isInnerChoice() bool { return n.term.Op == ts.OpIte && !n.term.Shared() }

// newUnknown makes a variable, a call or a floor a variable of arith.
func (s *embedded) newUnknown(n *number) arith.Sum {
	sum := s.arith.Single(len(s.unknowns))
	s.unknowns = append(s.unknowns, n)
	s.arith.Vars = append(s.arith.Vars, arith.Var{Integer: n.term.Sort == ts.Int, Value: n.value})
	switch t := n.term; t.Op {
	case ts.OpApply:
		s.noteCall(t)
	case ts.OpFloor: // 0 <= x - floor(x) < 1
		x := s.expand(n.args[0])
		fraction := s.arith.AddScaled(x.sum, num.Int(-1), sum)
		s.constrain(origin{sat.True, x, true}, fraction, x.offset.Neg(), false)
		s.constrain(origin{sat.True, x, false}, fraction, num.Int(1).Sub(x.offset), true)
	default:
		if t.Range != nil && t.Range.HasLow {
			s.constrain(origin{sat.True, n, true}, sum, t.Range.Low, false)
		}
		if t.Range != nil && t.Range.HasHigh {
			s.constrain(origin{sat.True, n, false}, sum, t.Range.High, false)
		}
	}
	return sum
}

func (s *embedded) constrainByBounds(n *number) {
	if b := n.atMost; b != nil {
		s.constrain(origin{b.lit, n, false}, n.sum, b.limit.Sub(n.offset), b.strict)
	}
	if b := n.above; b != nil {
		limit, strict := b.limit, !b.strict
		if n.term.Sort == ts.Int {
			limit, strict = limit.Add(num.Int(1)), false
		}
		s.constrain(origin{b.lit.Not(), n, true}, n.sum, limit.Sub(n.offset), strict)
	}
}

// constrain states sum <= limit, or sum >= limit for a negated origin.
func (s *embedded) constrain(from origin, sum arith.Sum, limit num.Rat, strict bool) {
	if from.negated {
		limit = limit.Neg()
	}
	s.origins = append(s.origins, from)
	s.arith.Constraints = append(s.arith.Constraints,
		arith.Constraint{Sum: sum, Bound: limit, Negated: from.negated, Strict: strict})
}

// checkTheory completes the Boolean model, or adds clauses that exclude it.
func (s *embedded) checkTheory() (consistent bool, err error) {
	conflicts, err := s.arith.Solve(conflictsPerRound)
	if errors.Is(err, arith.ErrTooHard) {
		err = fmt.Errorf("%w: %w", ErrUndecided, err)
	}
	for _, conflict := range conflicts {
		s.learn(conflict)
	}
	if err != nil || len(conflicts) > 0 {
		return false, err
	}
	for i, n := range s.unknowns {
		n.value = s.arith.Vars[i].Value
	}
	s.model.Forget()
	return s.checkCalls()
}
