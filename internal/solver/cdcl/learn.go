package cdcl

import (
	"slices"

	"github.com/go-air/gini/z"
)

// analysis is memory that one conflict leaves to the next.
type analysis struct {
	clause []Lit
	marked []z.Var
	glued  []int32
}

func (s *Search) level(m Lit) int32 { return s.variables[m.Var()].level }

// causes returns the false literals that forced a variable that was not decided.
func (s *Search) causes(v *variable) []Lit {
	if v.reason == byTheory {
		return v.implication[1:]
	}
	return s.literals(v.reason)[1:]
}

// mark reports whether a variable is new to this analysis, and is not fixed for good.
func (s *Search) mark(m Lit) bool {
	v := &s.variables[m.Var()]
	if v.seen || v.level == 0 {
		return false
	}
	v.seen = true
	s.marked = append(s.marked, m.Var())
	return true
}

func (s *Search) unmark(kept int) {
	for _, v := range s.marked[kept:] {
		s.variables[v].seen = false
	}
	s.marked = s.marked[:kept]
}

// learn adds the clause of a conflict's first unique implication point, and jumps back to where it is unit.
func (s *Search) learn(conflict []Lit) {
	var top int32
	for _, m := range conflict {
		top = max(top, s.level(m))
	}
	if top == 0 {
		s.refuted = true
		return
	}
	clause := s.resolve(conflict, top)
	rest := slices.DeleteFunc(clause[1:], func(m Lit) bool { return s.isRedundant(m, 0) })
	clause = clause[:1+len(rest)]
	s.unmark(0)
	s.increment /= activityDecay
	if len(clause) == 1 {
		s.backtrack(0)
		s.assign(clause[0], noClause)
		return
	}
	s.glued = s.glued[:0]
	for i, m := range rest {
		s.glued = append(s.glued, s.level(m))
		if s.level(m) > s.level(rest[0]) {
			rest[0], rest[i] = m, rest[0]
		}
	}
	slices.Sort(s.glued)
	s.backtrack(int(s.level(rest[0])))
	s.assign(clause[0], s.store(clause, len(slices.Compact(s.glued))))
}

// resolve replaces literals of the top level by their causes until one is left, which it puts first.
func (s *Search) resolve(conflict []Lit, top int32) []Lit {
	s.clause = append(s.clause[:0], 0)
	pending, at := 0, len(s.trail)
	for {
		for _, m := range conflict {
			if !s.mark(m) {
				continue
			}
			s.bump(m.Var())
			if s.level(m) == top {
				pending++
			} else {
				s.clause = append(s.clause, m)
			}
		}
		at--
		for !s.variables[s.trail[at].Var()].seen {
			at--
		}
		pending--
		if pending == 0 {
			s.clause[0] = s.trail[at].Not()
			return s.clause
		}
		conflict = s.causes(&s.variables[s.trail[at].Var()])
	}
}

// isRedundant reports whether the marked literals force m to be false.
func (s *Search) isRedundant(m Lit, depth int) bool {
	const deepest = 6
	v := &s.variables[m.Var()]
	if v.reason == noClause || depth > deepest {
		return false
	}
	for _, cause := range s.causes(v) {
		if c := &s.variables[cause.Var()]; c.seen || c.level == 0 {
			continue
		}
		if !s.isRedundant(cause, depth+1) {
			return false
		}
		s.mark(cause)
	}
	return true
}

// assumptionsBehind returns an assumption that is false, with those that make it so.
func (s *Search) assumptionsBehind(failed Lit) []Lit {
	core := []Lit{failed}
	s.mark(failed)
	for i := 0; i < len(s.marked); i++ {
		v := &s.variables[s.marked[i]]
		if v.reason == noClause {
			core = append(core, v.phase)
			continue
		}
		for _, cause := range s.causes(v) {
			s.mark(cause)
		}
	}
	s.unmark(0)
	return core
}
