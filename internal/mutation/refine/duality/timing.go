package duality

import (
	"slices"

	"github.com/lustrace/lustrace/internal/mutation/refine/explicit"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// MaxSteps bounds how long a fault in time may be.
const MaxSteps = 8

// window holds the labels of neighbouring steps, the nearest first.
type window [MaxSteps]int32

type memory struct {
	past window
	// future is a guess, which later steps must make true.
	future window
	// left counts the steps that an activated fault still lasts.
	left int
}

// lasting says whether a fault of some length is at work in the next step, and how much of it is then left.
func (m memory) lasting(strikes bool, length int) (active bool, left int) {
	switch {
	case m.left > 0:
		return true, m.left - 1
	case strikes:
		return true, length - 1
	}
	return false, 0
}

func (c *campaign) timingFault(m Mutant, machine *explicit.Machine) (fault, error) {
	k, s := m.Steps, &shifter{space: c.space, machine: machine, futures: map[[2]int32][]window{}}
	length := 1
	var offset func(left int) int
	switch m.Operator {
	case Stutter:
		return stuttering(machine, c.solver.Alphabet, k), nil
	case Noise:
		var columns [][]num.Rat
		for m.index, m.Signal = range machine.Node.State[:machine.Node.Outputs] {
			m.Place = Output
			columns = append(columns, c.values(m))
		}
		labels, err := c.space.Product(&c.space.Labels, columns, "assignments to the outputs")
		return noisy(relabelled(machine, func(int32) []int32 { return labels }), k), err
	case Delay:
		s.behind, offset = k, func(int) int { return -k }
	case Premature:
		s.ahead, offset = k, func(int) int { return k }
	default:
		s.behind, s.ahead, length, offset = k, k, k+1, func(left int) int { return 2*left - k }
	}
	return func(from state, strikes bool, emit emitter) error {
		active, left := from.lasting(strikes, length)
		shift := 0
		if active {
			shift = offset(left)
		}
		return s.step(from, shift, left, emit)
	}, nil
}

// stuttering ignores the input and stays. The start is no state to stay in.
func stuttering(machine *explicit.Machine, alphabet []int32, length int) fault {
	sound := relabelled(machine, nil)
	return func(from state, strikes bool, emit emitter) error {
		active, left := from.lasting(strikes, length)
		if !active || from.base == explicit.Start {
			return sound(from, false, emit)
		}
		from.left = left
		for _, letter := range alphabet {
			emit(letter, from)
		}
		return nil
	}
}

func noisy(noise fault, length int) fault {
	return func(from state, strikes bool, emit emitter) error {
		active, left := from.lasting(strikes, length)
		return noise(from, active, func(letter int32, to state) {
			to.left = left
			emit(letter, to)
		})
	}
}

// shifter runs a machine while it remembers some labels and guesses some.
type shifter struct {
	space         *explicit.Space
	machine       *explicit.Machine
	behind, ahead int
	futures       map[[2]int32][]window
	guesses       int
}

// step shows the label that lies some steps ahead, or behind if negative.
// Before the start, the first label stands for all.
func (s *shifter) step(from state, shift, left int, emit emitter) error {
	edges, err := s.machine.Edges(from.base)
	if err != nil {
		return err
	}
	for _, e := range edges {
		to := state{base: e.To, memory: memory{left: left}}
		own, started := s.machine.Label(e.To), from.base != explicit.Start
		if started && s.ahead > 0 && from.future[0] != own {
			continue
		}
		for i := range s.behind {
			switch {
			case !started:
				to.past[i] = own
			case i == 0:
				to.past[i] = s.machine.Label(from.base)
			default:
				to.past[i] = from.past[i-1]
			}
		}
		futures, err := s.possible(e.To, s.ahead)
		if err != nil {
			return err
		}
		for _, to.future = range futures {
			if started && s.ahead > 0 && !slices.Equal(to.future[:s.ahead-1], from.future[1:s.ahead]) {
				continue
			}
			to.label = own
			if shift > 0 {
				to.label = to.future[shift-1]
			} else if shift < 0 {
				to.label = to.past[-shift-1]
			}
			emit(e.Letter, to)
		}
	}
	return nil
}

// possible lists the labels that the next steps from a state can show. Only
// these are guessed, or a mutant would have traces that no run backs.
func (s *shifter) possible(from int32, steps int) ([]window, error) {
	if steps == 0 {
		return []window{{}}, nil
	}
	key := [2]int32{from, int32(steps)}
	if known, found := s.futures[key]; found {
		return known, nil
	}
	edges, err := s.machine.Edges(from)
	if err != nil {
		return nil, err
	}
	var futures []window
	seen := map[window]bool{}
	for _, e := range edges {
		rests, err := s.possible(e.To, steps-1)
		if err != nil {
			return nil, err
		}
		for _, rest := range rests {
			future := window{s.machine.Label(e.To)}
			copy(future[1:], rest[:])
			if !seen[future] {
				seen[future], futures = true, append(futures, future)
			}
			s.guesses++
			if err := s.space.Check(s.guesses, "guesses of later outputs"); err != nil {
				return nil, err
			}
		}
	}
	s.futures[key] = futures
	return futures, nil
}
