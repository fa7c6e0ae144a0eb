package cdcl

import "slices"

// clauseRef is where a clause starts in the arena: its length, its glue, then its literals.
type clauseRef int32

const (
	noClause clauseRef = 0
	byTheory clauseRef = -1
	header             = 2
)

type database struct {
	arena         []Lit
	watches       [][]watch // by literal: the clauses to visit when it becomes false
	given, learnt []clauseRef
	reduceAt      int
	scratch       []Lit
}

type watch struct {
	clause  clauseRef
	blocker Lit // while it is true, the clause need not be read
}

func (d *database) literals(c clauseRef) []Lit {
	return d.arena[c+header : c+header+clauseRef(d.arena[c])]
}

// glue counts the decision levels that a learnt clause had (Audemard and Simon,
// "Predicting Learnt Clauses Quality in Modern SAT Solvers").
func (d *database) glue(c clauseRef) int { return int(d.arena[c+1]) }

func (d *database) store(clause []Lit, glue int) clauseRef {
	c := clauseRef(len(d.arena))
	d.arena = append(append(d.arena, Lit(len(clause)), Lit(glue)), clause...)
	d.watches[clause[0]] = append(d.watches[clause[0]], watch{c, clause[1]})
	d.watches[clause[1]] = append(d.watches[clause[1]], watch{c, clause[0]})
	if glue == 0 {
		d.given = append(d.given, c)
	} else {
		d.learnt = append(d.learnt, c)
	}
	return c
}

// Add adds a clause for good.
func (s *Search) Add(clause ...Lit) {
	s.backtrack(0)
	s.addAtRoot(clause, 0)
}

func (s *Search) addAtRoot(clause []Lit, glue int) {
	open := s.scratch[:0]
	for _, m := range clause {
		if s.Value(m) {
			return
		}
		if s.IsOpen(m) {
			open = append(open, m)
		}
	}
	slices.Sort(open)
	open = slices.Compact(open)
	s.scratch = open
	switch len(open) {
	case 0:
		s.refuted = true
	case 1:
		s.assign(open[0], noClause)
	default:
		s.store(open, glue)
	}
}

// reduce forgets the worse half of the learnt clauses, and all that units satisfy. No decision may stand.
func (s *Search) reduce() {
	slices.Reverse(s.learnt) // of equals, the newer stay
	slices.SortStableFunc(s.learnt, func(a, b clauseRef) int { return s.glue(a) - s.glue(b) })
	kept := slices.Concat(s.given, s.learnt[:len(s.learnt)/2])
	slices.Sort(kept)
	old := database{arena: s.arena}
	s.arena, s.given, s.learnt = make([]Lit, 1, len(old.arena)), s.given[:0], s.learnt[:0]
	for m := range s.watches {
		s.watches[m] = s.watches[m][:0]
	}
	for _, c := range kept {
		s.addAtRoot(old.literals(c), old.glue(c))
	}
	s.reduceAt += s.reduceAt / 8
}

// propagateClauses makes each unit clause true, and returns one that is false, if any is.
func (s *Search) propagateClauses() (conflict []Lit) {
	for ; s.propagated < len(s.trail); s.propagated++ {
		failed := s.trail[s.propagated].Not()
		watches := s.watches[failed]
		kept := 0
		for i, w := range watches {
			if s.values[w.blocker] <= 0 {
				clause := s.literals(w.clause)
				if s.rewatch(w.clause, clause, failed) {
					continue
				}
				w.blocker = clause[0]
				if s.values[clause[0]] < 0 {
					s.watches[failed] = append(watches[:kept], watches[i:]...)
					return clause
				}
				if s.values[clause[0]] == 0 {
					s.assign(clause[0], w.clause)
				}
			}
			watches[kept] = w
			kept++
		}
		s.watches[failed] = watches[:kept]
	}
	return nil
}

// rewatch puts a failed watch second, and reports whether another literal has taken its place.
func (s *Search) rewatch(c clauseRef, clause []Lit, failed Lit) bool {
	if clause[0] == failed {
		clause[0], clause[1] = clause[1], failed
	}
	if s.values[clause[0]] > 0 {
		return false
	}
	for i := 2; i < len(clause); i++ {
		if m := clause[i]; s.values[m] >= 0 {
			clause[1], clause[i] = m, failed
			s.watches[m] = append(s.watches[m], watch{c, clause[0]})
			return true
		}
	}
	return false
}
