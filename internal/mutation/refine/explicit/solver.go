package explicit

import (
	"math/big"
	"slices"

	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Algorithm is Naive or Enumerative.
type Algorithm func(space *Space, impl, spec *Graph, output int, asked []int32) (uncovered []bool, err error)

// Solver is a circuit.Solver that has listed both nodes.
type Solver struct {
	Space      *Space
	Impl, Spec *Listing
	// Alphabet lists every letter that the nodes may be offered.
	Alphabet []int32

	algorithm  Algorithm
	simulation *Simulation
	strategy   func(position) (Edge, []Edge)
}

// NewSolver lists the states of a pair that passed CheckFinite.
func NewSolver(space *Space, pair *circuit.Pair, algorithm Algorithm) (s *Solver, err error) {
	s = &Solver{Space: space, algorithm: algorithm}
	var columns [][]num.Rat
	for _, r := range pair.Ranges {
		columns = append(columns, circuit.Values(r))
	}
	s.Alphabet, err = space.Product(&space.Letters, columns, "assignments to the inputs")
	if err != nil {
		return nil, err
	}
	s.Impl, err = List(space, pair.Impl)
	if err != nil {
		return nil, err
	}
	s.Spec, err = List(space, pair.Spec)
	if err != nil {
		return nil, err
	}
	return s, nil
}

// States implements circuit.Solver.
func (s *Solver) States() (impl, spec *big.Int) {
	return big.NewInt(int64(len(s.Impl.States) - 1)), big.NewInt(int64(len(s.Spec.States) - 1))
}

// Values implements circuit.Solver.
func (s *Solver) Values(slot int) []num.Rat { return s.Impl.Values(slot) }

// Simulates implements circuit.Solver.
func (s *Solver) Simulates() (holds bool, err error) {
	if s.simulation == nil {
		s.simulation, err = Simulate(s.Space, s.Impl.Graph, s.Spec.Graph)
	}
	return err == nil && s.simulation.Holds, err
}

// vertex finds a reachable state. Most often its machine has the same number for it.
func (l *Listing) vertex(state []num.Rat) int32 {
	if state == nil {
		return Start
	}
	id := l.Machine.States.ID(state)
	if int(id) < len(l.States) && l.States[id] == id {
		return id
	}
	return int32(slices.Index(l.States, id))
}

// Challenge implements circuit.Solver.
func (s *Solver) Challenge(at circuit.Position, most int) (move circuit.Step, answers []circuit.Step, err error) {
	if s.strategy == nil {
		s.strategy = s.simulation.strategy()
	}
	from := position{s.Impl.vertex(at.Impl), s.Spec.vertex(at.Spec)}
	edge, replies := s.strategy(from)
	for _, reply := range replies[:min(most, len(replies))] {
		steps, err := s.Spec.Steps(from.spec, reply)
		if err != nil {
			return move, nil, err
		}
		answers = append(answers, steps...)
	}
	steps, err := s.Impl.Steps(from.impl, edge)
	if err != nil {
		return move, nil, err
	}
	return steps[0], answers, nil
}

// Counterexample implements circuit.Solver.
func (s *Solver) Counterexample() ([]circuit.Step, error) {
	path, err := Escape(s.Space, s.Impl.Graph, s.Spec.Graph)
	if path == nil {
		return nil, err
	}
	return s.Impl.Steps(Start, path...)
}

// Refusal implements circuit.Solver.
func (s *Solver) Refusal() (*circuit.Refusal, error) {
	vertex, letter, found := s.Spec.Refuses(s.Alphabet)
	if !found {
		return nil, nil
	}
	steps, err := s.Spec.Steps(Start, s.Spec.PathTo(vertex)...)
	return &circuit.Refusal{Steps: steps, Inputs: s.Space.Letters.Rows[letter]}, err
}

// Uncovered implements circuit.Solver.
func (s *Solver) Uncovered(output int, conditions []circuit.Condition) (circuit.Uncovered, error) {
	var asked []int32
	for v := Start + 1; int(v) < len(s.Impl.States); v++ {
		if slices.ContainsFunc(conditions, func(c circuit.Condition) bool { return c.Holds(s.Impl.State(v)) }) {
			asked = append(asked, v)
		}
	}
	marks, err := s.algorithm(s.Space, s.Impl.Graph, s.Spec.Graph, output, asked)
	if err != nil {
		return nil, err
	}
	u := &uncovered{impl: s.Impl, asked: len(asked)}
	for v := Start + 1; int(v) < len(marks); v++ {
		if marks[v] {
			u.members = append(u.members, v)
		} else {
			u.others = append(u.others, v)
		}
	}
	u.untaken = slices.Clone(u.members)
	return u, nil
}

type uncovered struct {
	impl                     *Listing
	asked                    int
	members, others, untaken []int32
}

func (u *uncovered) meets(c circuit.Condition) func(int32) bool {
	return func(v int32) bool { return c.Holds(u.impl.State(v)) }
}

func (u *uncovered) Count() (members, asked *big.Int) {
	return big.NewInt(int64(len(u.members))), big.NewInt(int64(u.asked))
}

func (u *uncovered) Includes(c circuit.Condition) bool {
	return !slices.ContainsFunc(u.others, u.meets(c))
}

func (u *uncovered) Nearest() ([]circuit.Step, error) {
	if len(u.untaken) == 0 {
		return nil, nil
	}
	return u.impl.Steps(Start, u.impl.PathTo(u.untaken[0])...)
}

func (u *uncovered) Take(c circuit.Condition) *big.Int {
	u.untaken = slices.DeleteFunc(u.untaken, u.meets(c))
	missed := slices.DeleteFunc(slices.Clone(u.members), u.meets(c))
	return big.NewInt(int64(len(u.members) - len(missed)))
}
