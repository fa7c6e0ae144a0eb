// Package sat wraps gini, and keeps its callers clear of its traps.
//
//   - Adding a clause erases the model and the core, so clauses wait in a log
//     until the next Solve.
//   - Solving again after a conflict without decisions can end the process.
//     Such a conflict has an empty core, after which gini is not asked again;
//     any other is cleared by adding a clause.
//   - Try's deadline outlives the call, so only Try is used.
//   - A new variable resets the saved phases, so variables are declared in
//     batches; growing past its capacity makes gini decide every spare variable,
//     so it is rebuilt from the log instead.
package sat

import (
	"time"

	"github.com/go-air/gini"
	"github.com/go-air/gini/z"
	"github.com/lustrace/lustrace/internal/solver/cdcl"
)

// Lit is a variable or its negation. The zero Lit is no literal.
type Lit = z.Lit

// The constants.
const (
	True  Lit = 2
	False Lit = 3
)

// slice is how long gini runs between two polls.
const slice = 20 * time.Millisecond

// Solver decides clauses under assumptions, incrementally.
type Solver struct {
	poll func() error

	log      []Lit  // the permanent clauses, each ended by a zero
	fixed    []int8 // by literal: 1 or -1 if a unit clause settles it
	refuted  bool   // the permanent clauses are unsatisfiable
	core     []Lit
	numVars  z.Var
	modelEnd z.Var // the last variable that the model covers

	search   *cdcl.Search // takes gini's place once there is a theory
	gini     *gini.Gini
	sent     int // how much of the log gini has
	declared z.Var
	capacity z.Var

	temporary     []Lit
	temporarySent bool
	guard         Lit   // switches the temporary clause on
	retired       []Lit // guards that gini knows to be false
	recycled      []Lit // guards that a rebuild has freed
	deadWeight    int   // literals of retired clauses that gini still holds
}

// New returns a solver that calls poll now and then, and stops with the error
// that it returns.
func New(poll func() error) *Solver {
	s := &Solver{poll: poll, fixed: make([]int8, 2, 256)}
	s.Add(s.NewLit())
	return s
}

// NewLit returns a new variable, as a positive literal.
func (s *Solver) NewLit() Lit {
	s.numVars++
	s.fixed = append(s.fixed, 0, 0)
	return s.numVars.Pos()
}

// NumVars returns how many variables exist.
func (s *Solver) NumVars() int { return int(s.numVars) }

// Simplify returns True or False if a unit clause settles m, and else m.
func (s *Solver) Simplify(m Lit) Lit {
	switch s.fixed[m] {
	case 1:
		return True
	case -1:
		return False
	}
	return m
}

// Add adds a permanent clause. The last model and core stay readable.
func (s *Solver) Add(clause ...Lit) {
	start := len(s.log)
	for _, m := range clause {
		switch s.fixed[m] {
		case 1:
			s.log = s.log[:start]
			return
		case 0:
			s.log = append(s.log, m)
		}
	}
	switch len(s.log) - start {
	case 0:
		s.refuted = true
	case 1:
		unit := s.log[start]
		s.fixed[unit], s.fixed[unit.Not()] = 1, -1
	}
	s.log = append(s.log, 0)
}

// SetTemporary makes clause bind every Solve until the next SetTemporary or
// ClearTemporary. It erases the last model and core.
func (s *Solver) SetTemporary(clause []Lit) {
	s.ClearTemporary()
	if last := len(s.recycled) - 1; last >= 0 {
		s.guard, s.recycled = s.recycled[last], s.recycled[:last]
	} else {
		s.guard = s.NewLit()
	}
	s.temporary = append(append(s.temporary[:0], clause...), s.guard.Not(), 0)
	s.temporarySent = false
}

// ClearTemporary drops the temporary clause. It erases the last model and core.
func (s *Solver) ClearTemporary() {
	switch {
	case s.guard == 0:
	case s.temporarySent && s.search != nil:
		s.search.Add(s.guard.Not())
	case s.temporarySent:
		s.send(s.guard.Not(), 0)
		s.retired = append(s.retired, s.guard)
		s.deadWeight += len(s.temporary) + 8
	default:
		s.recycled = append(s.recycled, s.guard)
	}
	s.guard = 0
}

// Solve reports whether the clauses and the assumptions can all be true.
func (s *Solver) Solve(assumptions []Lit) (bool, error) {
	s.core, s.modelEnd = s.core[:0], 0
	if s.search != nil {
		return s.solveWithTheory(assumptions)
	}
	for !s.refuted {
		if err := s.poll(); err != nil {
			return false, err
		}
		s.update()
		if s.guard != 0 {
			s.gini.Assume(s.guard)
		}
		s.gini.Assume(assumptions...)
		switch s.gini.Try(slice) {
		case 1:
			s.modelEnd = s.numVars
			return true, nil
		case -1:
			s.core = s.gini.Why(s.core)
			s.refuted = len(s.core) == 0
			s.send(True, 0)
			return false, nil
		}
	}
	return false, nil
}

// Value returns m's value in the last model. Variables made since are false.
func (s *Solver) Value(m Lit) bool {
	if m.Var() > s.modelEnd {
		return !m.IsPos()
	}
	if s.search != nil {
		return s.search.Value(m)
	}
	return s.gini.Value(m)
}

// Core returns assumptions that the last Solve found to be contradictory. It
// need not be minimal, and may hold a literal that the caller does not know.
func (s *Solver) Core() []Lit { return s.core }

// update brings gini level with the log.
func (s *Solver) update() {
	const tolerated = 4096
	if s.numVars > s.capacity || s.deadWeight > len(s.log)+tolerated {
		s.capacity = 2*s.numVars + 128
		s.gini = gini.NewVc(int(s.capacity), len(s.log)/3+64)
		s.recycled = append(s.recycled, s.retired...)
		s.retired, s.sent, s.declared, s.deadWeight, s.temporarySent = s.retired[:0], 0, 0, 0, false
	}
	if s.numVars > s.declared {
		s.declared = min(s.numVars+s.numVars/32+24, s.capacity)
		s.send(s.declared.Pos(), s.declared.Neg(), 0)
	}
	s.send(s.log[s.sent:]...)
	s.sent = len(s.log)
	if s.guard != 0 && !s.temporarySent {
		s.send(s.temporary...)
		s.temporarySent = true
	}
}

func (s *Solver) send(lits ...Lit) {
	for _, m := range lits {
		s.gini.Add(m)
	}
}
