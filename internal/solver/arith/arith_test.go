package arith

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lustrace/lustrace/internal/ts/num"
	"github.com/lustrace/lustrace/internal/ts/tstest"
)

func TestMain(m *testing.M) { tstest.Main(m, 1000) }

const box = 4 // brute force tries each integer from -box to box

func holds(c Constraint, vars []Var) bool {
	var sum num.Rat
	for _, m := range c.Sum {
		sum = sum.Add(m.Coef.Mul(vars[m.Var].Value))
	}
	if c.Negated {
		sum = sum.Neg()
	}
	order := sum.Cmp(c.Bound)
	return order < 0 || order == 0 && !c.Strict
}

func solvableInBox(constraints []Constraint, vars []Var, next int) bool {
	if next == len(vars) {
		return !slices.ContainsFunc(constraints, func(c Constraint) bool { return !holds(c, vars) })
	}
	for value := int64(-box); value <= box; value++ {
		vars[next].Value = num.Int(value)
		if solvableInBox(constraints, vars, next+1) {
			return true
		}
	}
	return false
}

// drawProblem draws thin strips, which have rational points but seldom whole ones.
func drawProblem(t *rapid.T) *Solver {
	g := tstest.Terms{T: t}
	s := &Solver{Poll: func() error { return nil }}
	for range 3 {
		s.Vars = append(s.Vars, Var{Integer: g.Pick(8) > 0})
	}
	for range 2 + g.Pick(3) {
		var sum Sum
		for v := range s.Vars {
			if coef := int64(g.Pick(15) - 7); coef != 0 {
				sum = append(sum, Monomial{v, num.Int(coef)})
			}
		}
		low := int64(g.Pick(21) - 10)
		s.Constraints = append(s.Constraints,
			Constraint{Sum: sum, Bound: num.Int(-low), Negated: true, Strict: g.Pick(4) == 0},
			Constraint{Sum: sum, Bound: num.Int(low + int64(g.Pick(7)))})
	}
	return s
}

func checkAnswer(t *rapid.T, s *Solver, conflict []int) {
	if conflict == nil {
		isFractional := func(v Var) bool { return v.Integer && !v.Value.IsInt() }
		if !solvableInBox(s.Constraints, s.Vars, len(s.Vars)) || slices.ContainsFunc(s.Vars, isFractional) {
			t.Fatalf("%v is no model of %v", s.Vars, s.Constraints)
		}
		return
	}
	var premises []Constraint
	for _, i := range conflict {
		premises = append(premises, s.Constraints[i])
	}
	if solvableInBox(premises, s.Vars, 0) {
		t.Fatalf("the conflict %v has the solution %v", premises, s.Vars)
	}
}

func TestSolveAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawProblem(t)
		conflicts, err := s.Solve(4)
		if err != nil {
			t.Fatal(err)
		}
		if len(conflicts) == 0 {
			checkAnswer(t, s, nil)
		}
		for _, conflict := range conflicts {
			var premises []int
			var total Sum
			for _, p := range conflict.Premises {
				premises = append(premises, p.Constraint)
				if c := s.Constraints[p.Constraint]; conflict.Linear && c.Negated {
					total = s.AddScaled(total, p.Weight.Neg(), c.Sum)
				} else if conflict.Linear {
					total = s.AddScaled(total, p.Weight, c.Sum)
				}
			}
			checkAnswer(t, s, premises)
			if len(total) > 0 {
				t.Fatalf("the weights of %v leave %v", conflict, total)
			}
		}
	})
}

// Branching settles most small problems first, so the Omega test is tried alone.
// The greatest value is reached by a solution, and asking for more is refuted.
func TestMaximize(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, ceiling := drawProblem(t), num.Int(1000)
		clear(s.Vars)
		for i := range s.Constraints {
			s.Constraints[i].Strict = false
		}
		objective, constraints := Sum{{0, num.Int(2)}, {1, num.Int(-3)}}, slices.Clone(s.Constraints)
		feasible, err := s.Maximize(objective, ceiling)
		if err != nil {
			t.Fatal(err)
		}
		if feasible {
			best := s.Vars[0].Value.Mul(num.Int(2)).Sub(s.Vars[1].Value.Mul(num.Int(3)))
			if slices.ContainsFunc(constraints, func(c Constraint) bool { return !holds(c, s.Vars) }) {
				t.Fatalf("%v is no solution", s.Vars)
			}
			if best.Cmp(ceiling) >= 0 {
				return
			}
			more := Constraint{Sum: objective, Bound: best.Neg(), Negated: true, Strict: true}
			constraints = append(constraints, more)
		}
		better := &Solver{Vars: make([]Var, len(s.Vars)), Constraints: constraints}
		better.Poll = s.Poll
		if conflicts, err := better.Solve(1); len(conflicts) == 0 {
			t.Fatalf("%v does better than %v: %v", better.Vars, s.Vars, err)
		}
	})
}

func TestOmegaAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawProblem(t)
		s.Vars[0] = Var{Integer: true, Value: num.Int(1).Quo(num.Int(2))}
		link := Sum{{0, num.Int(1)}, {1, num.Int(1)}, {2, num.Int(1)}}
		s.Constraints = slices.DeleteFunc(s.Constraints, func(c Constraint) bool { return len(c.Sum) == 0 })
		s.Constraints = append(s.Constraints, Constraint{Sum: link, Bound: num.Int(100)})
		why, err := s.omega()
		if err != nil {
			t.Fatal(err)
		}
		checkAnswer(t, s, why)
	})
}
