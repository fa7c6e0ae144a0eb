package smt

import (
	"slices"

	"github.com/lustrace/lustrace/internal/solver/arith"
	"github.com/lustrace/lustrace/internal/solver/sat"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// learn adds the clause that a conflict's atoms, and the branches that made
// them linear, do not all hold.
func (s *embedded) learn(conflict arith.Conflict) {
	var causes []sat.Lit
	var pending weighted
	for _, premise := range conflict.Premises {
		from := s.origins[premise.Constraint]
		causes = append(causes, from.because)
		weight := num.Int(1)
		if conflict.Linear {
			weight = premise.Weight
		}
		if from.negated {
			weight = weight.Neg()
		}
		pending.add(from.of, weight)
		if !conflict.Linear {
			causes = s.explainBranches(causes, &pending)
		}
	}
	s.sat.Add(negated(s.explainBranches(causes, &pending))...)
}

// weighted is a linear combination of numbers, in order of age, with the
// coefficients kept in the numbers.
type weighted []*number

func (w *weighted) add(n *number, weight num.Rat) {
	switch {
	case n.term.Op == ts.OpSum:
		for i, arg := range n.args {
			w.add(arg, weight.Mul(n.term.Coefs[i]))
		}
	case n.term.Op != ts.OpIte:
	case n.queued:
		n.weight = n.weight.Add(weight)
	default:
		n.weight, n.queued = weight, true
		at, _ := slices.BinarySearchFunc(*w, n, func(a, b *number) int { return ts.ByID(a.term, b.term) })
		*w = slices.Insert(*w, at, n)
	}
}

// explainBranches appends literals under which the combination is at least its
// expansion. An "if" that cancels out needs none, and any other need only not
// move past its leaf in the direction that would ease the conflict.
func (s *embedded) explainBranches(causes []sat.Lit, pending *weighted) []sat.Lit {
	for len(*pending) > 0 {
		last := len(*pending) - 1
		n := (*pending)[last]
		*pending, n.queued = (*pending)[:last], false
		if !n.weight.IsZero() {
			causes = append(causes, s.selector(selectorKey{n, n.leaf, n.weight.Sign() > 0}))
			pending.add(n.leaf, n.weight)
		}
	}
	return causes
}

type selectorKey struct {
	tree, leaf *number
	atLeast    bool
}

// selector returns a literal that holds on the paths of an "if" tree that lead
// to a leaf, or to something that is plainly at least (or at most) the leaf.
func (s *embedded) selector(key selectorKey) sat.Lit {
	if lit, found := s.selectors[key]; found {
		return lit
	}
	var branches [2]sat.Lit
	for i, branch := range key.tree.args {
		switch {
		case key.atLeast && dominates(branch.term, key.leaf.term),
			!key.atLeast && dominates(key.leaf.term, branch.term):
			branches[i] = sat.True
		case branch.isInnerChoice():
			branches[i] = s.selector(selectorKey{branch, key.leaf, key.atLeast})
		default:
			branches[i] = sat.False
		}
	}
	lit := s.ite(key.tree.condition, branches[0], branches[1])
	s.selectors[key] = lit
	return lit
}

// dominates reports whether x >= y shows in their ranges, or in their being
// the same sum but for the offset.
func dominates(x, y *ts.Term) bool {
	if x == y || y.Range != nil && y.Range.HasHigh && x.Range.AtLeast(y.Range.High) {
		return true
	}
	isShiftOf := func(sum, t *ts.Term) bool {
		return sum.Op == ts.OpSum && len(sum.Args) == 1 && sum.Args[0] == t && sum.Coefs[0].IsOne()
	}
	parallel := isShiftOf(x, y) || isShiftOf(y, x) ||
		x.Op == ts.OpSum && y.Op == ts.OpSum && slices.Equal(x.Args, y.Args) &&
			slices.EqualFunc(x.Coefs, y.Coefs, num.Rat.Equal)
	return parallel && x.Offset().Cmp(y.Offset()) >= 0
}
