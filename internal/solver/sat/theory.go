package sat

import (
	"slices"

	"github.com/lustrace/lustrace/internal/solver/cdcl"
)

// UseTheory hands all later queries to a search that consults a theory as it goes.
// It erases the last model and core.
func (s *Solver) UseTheory(theory cdcl.Theory) {
	s.search = cdcl.New(theory, s.poll)
	s.gini, s.sent, s.temporarySent, s.modelEnd = nil, 0, false, 0
}

func (s *Solver) solveWithTheory(assumptions []Lit) (satisfiable bool, err error) {
	if err := s.poll(); err != nil {
		return false, err
	}
	s.search.Declare(s.numVars)
	s.addToSearch(s.log)
	s.log = s.log[:0] // this search is never rebuilt
	if s.guard != 0 {
		assumptions = append([]Lit{s.guard}, assumptions...)
		if !s.temporarySent {
			s.addToSearch(s.temporary)
		}
		s.temporarySent = true
	}
	satisfiable, s.core, err = s.search.Solve(assumptions)
	if satisfiable {
		s.modelEnd = s.numVars
	}
	return satisfiable, err
}

// addToSearch takes clauses that each end with a zero.
func (s *Solver) addToSearch(clauses []Lit) {
	for len(clauses) > 0 {
		end := slices.Index(clauses, 0)
		s.search.Add(clauses[:end]...)
		clauses = clauses[end+1:]
	}
}
