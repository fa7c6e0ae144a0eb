// Package arith decides conjunctions of linear constraints over integers and
// reals, exactly.
//
// Each problem is solved from scratch, starting at the values that the caller
// suggests. The relaxation goes to the simplex of Dutertre and de Moura, "A Fast
// Linear-Arithmetic Solver for DPLL(T)". If an integer comes out fractional, a
// short branch and bound follows, then Pugh's Omega test, which also ends on
// unbounded problems, then a long branch and bound.
package arith

import (
	"errors"

	"github.com/lustrace/lustrace/internal/ts/num"
)

// ErrTooHard says that integer reasoning ran out of budget.
var ErrTooHard = errors.New("an integer problem exceeded its budget")

// Budgets, in branches and in derived constraints.
const (
	shortBranching = 24
	longBranching  = 4000
	omegaBudget    = 60000
)

// Var is an unknown. Value is a suggestion before Solve, and part of the model
// after a Solve without conflicts.
type Var struct {
	Integer bool
	Value   num.Rat
}

// Constraint is Sign * Sum <= Bound, or < if Strict. Sign is -1 if Negated.
type Constraint struct {
	Sum             Sum
	Bound           num.Rat
	Negated, Strict bool
}

// Premise is one constraint of a conflict, by index.
type Premise struct {
	Constraint int
	Weight     num.Rat
}

// Conflict is a set of constraints that have no solution.
type Conflict struct {
	Premises []Premise
	// Linear says that the premises, times their weights, add up to a false
	// comparison of constants. Otherwise the conflict rests on integrality, and
	// the weights mean nothing.
	Linear bool
}

// Solver holds one problem at a time, and reuses its memory for the next.
type Solver struct {
	Vars        []Var
	Constraints []Constraint
	Arena
	// Poll is called during long searches, and stops them with an error.
	Poll func() error

	tableau tableau
}

// Reset empties the problem, and frees every Sum of the Arena.
func (s *Solver) Reset() {
	s.Vars, s.Constraints = s.Vars[:0], s.Constraints[:0]
	s.reset()
}

// Solve returns at most limit conflicts, or none if it has found a model.
func (s *Solver) Solve(limit int) ([]Conflict, error) {
	t := &s.tableau
	conflicts := t.load(s)
	if len(conflicts) >= limit {
		return conflicts, nil
	}
	for len(conflicts) < limit {
		stuck, err := t.repair()
		if err != nil {
			return nil, err
		}
		if stuck == nil {
			break
		}
		conflicts = append(conflicts, t.explain(stuck))
		t.relax(stuck)
	}
	switch {
	case len(conflicts) > 0:
		return conflicts, nil
	case t.fractional() < 0:
		t.readModel(s.Vars)
		return nil, nil
	}
	return s.solveIntegers()
}

// solveIntegers continues from a solution of the relaxation.
func (s *Solver) solveIntegers() ([]Conflict, error) {
	t := &s.tableau
	t.readModel(s.Vars)
	reasons, err := t.branch(new(shortBranching), s.Vars)
	if errors.Is(err, ErrTooHard) {
		reasons, err = s.omega()
	}
	if errors.Is(err, ErrTooHard) {
		reasons, err = t.branch(new(longBranching), s.Vars)
	}
	if err != nil || reasons == nil {
		return nil, err
	}
	var conflict Conflict
	for _, constraint := range reasons {
		conflict.Premises = append(conflict.Premises, Premise{Constraint: constraint})
	}
	return []Conflict{conflict}, nil
}
