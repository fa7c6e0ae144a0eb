// Package arith decides conjunctions of linear constraints over integers and
// reals, exactly.
//
// The tableau is the incremental simplex of Dutertre and de Moura, "A Fast
// Linear-Arithmetic Solver for DPLL(T)". A [Theory] keeps one for a whole Boolean
// search. A [Solver] loads one small problem at a time, starting at the values that
// the caller suggests, and decides integers too: if one comes out fractional, a
// short branch and bound follows, then Pugh's Omega test, which also ends on
// unbounded problems, then a long branch and bound.
package arith

import (
	"errors"
	"slices"

	"github.com/lustrace/lustrace/internal/ts"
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

// Within returns the constraints that keep a sum in a range.
func Within(sum Sum, r *ts.Range) (constraints []Constraint) {
	if r != nil && r.HasLow {
		constraints = append(constraints, Constraint{Sum: sum, Bound: r.Low.Neg(), Negated: true})
	}
	if r != nil && r.HasHigh {
		constraints = append(constraints, Constraint{Sum: sum, Bound: r.High})
	}
	return constraints
}

func (c *Constraint) limit() shifted {
	if c.Strict {
		return shifted{c.Bound, num.Int(-1)}
	}
	return shifted{base: c.Bound}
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
	limits  []limit // by constraint
}

// Reset empties the problem, and frees every Sum of the Arena.
func (s *Solver) Reset() {
	s.Vars, s.Constraints = s.Vars[:0], s.Constraints[:0]
	s.reset()
}

// Solve returns a few conflicts, about as many as wanted, or none if it has found a model.
func (s *Solver) Solve(wanted int) ([]Conflict, error) {
	conflicts := s.load()
	for len(conflicts) < wanted {
		feasible, err := s.tableau.check()
		if err != nil {
			return nil, err
		}
		if feasible {
			break
		}
		conflicts = append(conflicts, s.conflict())
		s.tableau.relax()
	}
	if len(conflicts) > 0 {
		return conflicts, nil
	}
	s.readModel()
	if s.fractional() < 0 {
		return nil, nil
	}
	return s.solveIntegers()
}

// load sets the tableau up, and returns the conflicts that need no pivoting.
// One premise of each is left out of the tableau.
func (s *Solver) load() (conflicts []Conflict) {
	t := &s.tableau
	t.reset()
	t.poll = s.Poll
	for _, v := range s.Vars {
		t.addUnknown(v)
	}
	s.limits = slices.Grow(s.limits[:0], len(s.Constraints))[:len(s.Constraints)]
	for i := range s.Constraints {
		c := &s.Constraints[i]
		if len(c.Sum) == 0 {
			if c.limit().cmp(shifted{}) < 0 {
				conflicts = append(conflicts, Conflict{Premises: []Premise{{i, num.Int(1)}}, Linear: true})
			}
			continue
		}
		s.limits[i] = t.limitFor(c, &s.Arena)
		if l := &s.limits[i]; !t.assert(l.column, l.side, l.value, i) {
			conflicts = append(conflicts, s.conflict())
		}
	}
	return conflicts
}

// conflict restates the tableau's last conflict in terms of the constraints.
func (s *Solver) conflict() Conflict {
	conflict := Conflict{Premises: make([]Premise, 0, len(s.tableau.blockers)), Linear: true}
	for _, b := range s.tableau.blockers {
		if b.reason != assumed {
			l := &s.limits[b.reason]
			conflict.Linear = conflict.Linear && !l.rounded
			conflict.Premises = append(conflict.Premises, Premise{b.reason, b.weight.Mul(l.weight)})
		}
	}
	return conflict
}

func (s *Solver) readModel() {
	delta := s.tableau.delta()
	for i := range s.Vars {
		s.Vars[i].Value = s.tableau.columns[i].value.at(delta)
	}
}

// solveIntegers continues from a solution of the relaxation.
func (s *Solver) solveIntegers() ([]Conflict, error) {
	reasons, err := s.branch(new(shortBranching))
	if errors.Is(err, ErrTooHard) {
		reasons, err = s.omega()
	}
	if errors.Is(err, ErrTooHard) {
		reasons, err = s.branch(new(longBranching))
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
