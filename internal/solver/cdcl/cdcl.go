// Package cdcl is a small clause-learning search with a theory inside, after Eén
// and Sörensson, "An Extensible SAT-solver", and Nieuwenhuis, Oliveras and Tinelli,
// "Solving SAT and SAT Modulo Theories".
//
// gini has no hook for a theory, so it hears of arithmetic only when a whole model
// has failed. This search takes the queries on which that happens too often.
package cdcl

import "github.com/go-air/gini/z"

// Lit is a variable or its negation, as gini writes them. The zero Lit is no literal.
type Lit = z.Lit

// Theory follows the assignment of a search. A conflict is a clause that the
// theory implies and whose literals are all false; it lasts until the next call.
type Theory interface {
	// Assign says that a literal has become true.
	Assign(m Lit) (conflict []Lit)
	// Check decides the literals that are true.
	Check() (conflict []Lit, err error)
	// Propagate may call search.Imply.
	Propagate(search *Search)
	// Push starts a decision level, and Pop undoes all but some of them.
	Push()
	Pop(level int)
	// Phase returns saved or its negation, as the one to try.
	Phase(saved Lit) Lit
	// Renewed returns the literals that have gained a meaning since the last call.
	Renewed() []Lit
}

const (
	restartUnit   = 100  // conflicts, times the Luby sequence
	firstReduce   = 2000 // learnt clauses
	stepsPerPoll  = 64
	activityDecay = 0.95
)

// Search decides clauses and a theory under assumptions, incrementally.
type Search struct {
	theory Theory
	poll   func() error
	database
	order

	values    []int8 // by literal: 1 if true, -1 if false
	variables []variable
	trail     []Lit
	levels    []int // where each starts on the trail
	// How much of the trail the clauses have seen, and how much the theory.
	propagated, announced int
	refuted               bool
	analysis
}

type variable struct {
	level  int32
	reason clauseRef
	// implication is the reason, if the theory gave it.
	implication []Lit
	phase       Lit
	seen        bool
}

// New returns a search that calls poll now and then, and stops with its error.
func New(theory Theory, poll func() error) *Search {
	s := &Search{theory: theory, poll: poll, order: order{increment: 1}}
	s.arena, s.reduceAt = make([]Lit, 1), firstReduce
	return s
}

// Declare makes the variables up to last exist.
func (s *Search) Declare(last z.Var) {
	for v := z.Var(len(s.variables)); v <= last; v++ {
		s.variables = append(s.variables, variable{phase: v.Neg()})
		s.values = append(s.values, 0, 0)
		s.watches = append(s.watches, nil, nil)
		s.activity, s.position = append(s.activity, 0), append(s.position, absent)
		if v > 0 {
			s.insert(v)
		}
	}
}

// Value returns m's value in the last model, until the next Add or Solve.
func (s *Search) Value(m Lit) bool { return s.values[m] > 0 }

// IsOpen reports whether m has no value yet.
func (s *Search) IsOpen(m Lit) bool { return s.values[m] == 0 }

// Imply makes the first literal of a clause of the theory true. It must be open, and the others false.
func (s *Search) Imply(clause []Lit) {
	s.assign(clause[0], byTheory)
	v := &s.variables[clause[0].Var()]
	v.implication = append(v.implication[:0], clause...)
}

// Solve reports whether the clauses, the theory and the assumptions can all hold.
// If not, it returns some assumptions that cannot.
func (s *Search) Solve(assumptions []Lit) (satisfiable bool, core []Lit, err error) {
	s.backtrack(0)
	for _, m := range s.theory.Renewed() {
		s.refuted = s.refuted || s.Value(m) && s.theory.Assign(m) != nil
	}
	restarts, untilRestart := 1, restartUnit
	for steps := 1; !s.refuted; steps++ {
		conflict, err := s.propagate()
		if err == nil && conflict != nil {
			s.learn(conflict)
			untilRestart--
		}
		if err == nil && steps%stepsPerPoll == 0 {
			err = s.poll()
		}
		switch level := len(s.levels); {
		case err != nil:
			return false, nil, err
		case conflict != nil:
		case untilRestart <= 0:
			restarts++
			untilRestart = restartUnit * luby(restarts)
			s.restart(len(assumptions))
		case level < len(assumptions) && s.values[assumptions[level]] < 0:
			return false, s.assumptionsBehind(assumptions[level]), nil
		case level < len(assumptions):
			s.decide(assumptions[level])
		default:
			v := s.mostActiveOpen()
			if v == 0 {
				return true, nil, nil
			}
			s.decide(s.theory.Phase(s.variables[v].phase))
		}
	}
	return false, nil, nil
}

func (s *Search) mostActiveOpen() z.Var {
	for len(s.heap) > 0 {
		if v := s.removeTop(); s.IsOpen(v.Pos()) {
			return v
		}
	}
	return 0
}

func (s *Search) restart(assumed int) {
	if len(s.learnt) < s.reduceAt {
		s.backtrack(assumed)
		return
	}
	s.backtrack(0)
	s.reduce()
}

// decide opens a level, which stays empty if m is true already.
func (s *Search) decide(m Lit) {
	s.levels = append(s.levels, len(s.trail))
	s.theory.Push()
	if s.IsOpen(m) {
		s.assign(m, noClause)
	}
}

func (s *Search) assign(m Lit, reason clauseRef) {
	s.values[m], s.values[m.Not()] = 1, -1
	v := &s.variables[m.Var()]
	v.level, v.reason, v.phase = int32(len(s.levels)), reason, m
	s.trail = append(s.trail, m)
}

func (s *Search) backtrack(level int) {
	if level >= len(s.levels) {
		return
	}
	kept := s.levels[level]
	for _, m := range s.trail[kept:] {
		s.values[m], s.values[m.Not()] = 0, 0
		s.insert(m.Var())
	}
	s.trail, s.levels = s.trail[:kept], s.levels[:level]
	s.propagated, s.announced = min(s.propagated, kept), min(s.announced, kept)
	s.theory.Pop(level)
}

// propagate runs the clauses and the theory until neither has more to say, cheapest first.
func (s *Search) propagate() (conflict []Lit, err error) {
	for {
		if conflict := s.propagateClauses(); conflict != nil {
			return conflict, nil
		}
		for ; s.announced < len(s.trail); s.announced++ {
			if conflict := s.theory.Assign(s.trail[s.announced]); conflict != nil {
				return conflict, nil
			}
		}
		s.theory.Propagate(s)
		if s.propagated == len(s.trail) {
			return s.theory.Check()
		}
	}
}

// luby returns the ith of 1, 1, 2, 1, 1, 2, 4, …
func luby(i int) int {
	size := 1
	for size < i {
		size = 2*size + 1
	}
	if size == i {
		return (size + 1) / 2
	}
	return luby(i - size/2)
}
