package machine

import "github.com/lustrace/lustrace/internal/ts"

// Transition asks about single steps, for the engines that build invariants.
// Its terms over latches belong to B.
type Transition struct {
	B *ts.Builder
	// Latches are those of the machine, in B.
	Latches []*ts.Term
	// Start is the first step of a trace, and Step any later one. In both, the
	// constraint is asserted and At(1, state) is the state that the step leaves.
	Start, Step *Path

	backend Backend
	known   []*ts.Term
}

// Transition returns fresh solvers for a reduced machine.
func (m *Machine) Transition(backend Backend) *Transition {
	b := ts.NewBuilder()
	t := &Transition{B: b, backend: backend, Start: m.FromStart(b, backend), Step: m.FromAnywhere(b, backend)}
	for _, latch := range m.Latches {
		t.Latches = append(t.Latches, t.Step.At(0, latch))
	}
	t.Start.Assert(t.Start.Constraint(0))
	t.Assume(m.Step.Constraint)
	return t
}

// Assume adds something that holds at every later step: a term of the step
// phase, or a lemma.
func (t *Transition) Assume(known *ts.Term) {
	known = t.Step.At(0, known)
	t.known = append(t.known, known)
	t.Step.Assert(known)
}

// Restart replaces Step's solver with one that holds only what was assumed.
// gini pays for every variable in every query, even those that no longer matter.
func (t *Transition) Restart() {
	t.Step.Close()
	t.Step.Solver = t.backend(t.B)
	for _, known := range t.known {
		t.Step.Assert(known)
	}
}

// Close frees the solvers.
func (t *Transition) Close() {
	t.Start.Close()
	t.Step.Close()
}
