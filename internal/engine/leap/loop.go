package leap

import (
	"slices"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// While no comparison and no floor changes, a sequence of moves is an affine map
// of the state. If two turns of it give the same shift, so does every further one,
// and each compared number moves at a steady pace. That tells when the first
// will reach its threshold. With products the guess may be wrong, and the trace
// then fails its check.

const (
	// longestBody is the most stretches in a loop.
	longestBody = 12
	// maxSteps keeps counts within a machine word.
	maxSteps = 1 << 40
)

// stretch is one move, or some turns of a loop.
type stretch struct {
	move  machine.Move
	body  []*stretch
	turns int
	steps int
}

func (p *stretch) lastMove() machine.Move {
	if p.body == nil {
		return p.move
	}
	return p.body[len(p.body)-1].lastMove()
}

func (s *search) watch() {
	var walker ts.Walker
	note := func(t *ts.Term) {
		if t.IsComparison() || t.Op == ts.OpFloor {
			s.watched = append(s.watched, t)
		}
	}
	for _, goal := range s.host.Goals() {
		walker.Walk(s.Step.Goal(0, goal), note)
	}
	walker.Walk(s.Step.Constraint(0), note)
	for _, latch := range s.Latches {
		walker.Walk(s.Step.At(1, latch), note)
	}
}

// observation is the state that some stretches lead to, and the argument of
// every watched term at each of their steps, but for the inner turns of loops.
type observation struct {
	state  machine.State
	values []num.Rat
}

// follow extends an observation, and reports whether the stretches can be taken.
func (s *search) follow(o *observation, way []*stretch) bool {
	for _, part := range way {
		if part.body != nil {
			if !s.followLoop(o, part) {
				return false
			}
			continue
		}
		o.state = s.Take(o.state, part.move)
		if o.state == nil {
			return false
		}
		for _, t := range s.watched {
			o.values = append(o.values, s.Value(t.Args[0]))
		}
	}
	return true
}

func (s *search) followLoop(o *observation, loop *stretch) bool {
	start, mark := o.state, len(o.values)
	if !s.follow(o, loop.body) {
		return false
	}
	shift, size := difference(o.state, start), len(o.values)-mark
	o.state = shifted(start, shift, loop.turns-1)
	last := o.state
	if !s.follow(o, loop.body) || !slices.EqualFunc(difference(o.state, last), shift, num.Rat.Equal) {
		return false
	}
	_, alike := s.turnsAlike(o.values[mark:mark+size], o.values[mark+size:])
	return alike
}

// leapFrom offers the end of the shortest loop that the way to a node ends in, and of the shortest around a leap.
func (s *search) leapFrom(n *node) {
	way := n.way(longestBody + 1)
	steps, found := 0, false
	for first := len(way) - 1; first > 0; first-- { // step 0 is in no loop
		body := way[first:]
		steps += body[0].steps
		isNested := steps > len(body)
		if found && !isNested {
			continue
		}
		shift, turns := s.measure(n.state, body)
		if turns <= 2 || turns > (maxSteps-n.steps)/steps {
			continue
		}
		loop := &stretch{body: body, turns: turns, steps: turns * steps}
		s.offer(&node{shifted(n.state, shift, turns), n, loop, n.steps + loop.steps})
		if isNested {
			return
		}
		found = true
	}
}

// measure returns the shift of each turn of a loop, and how many turns go alike, or 0 if all would.
func (s *search) measure(state machine.State, body []*stretch) (shift []num.Rat, turns int) {
	first := &observation{state: state}
	if !s.follow(first, body) {
		return nil, 0
	}
	shift = difference(first.state, state)
	second := &observation{state: first.state}
	if !s.follow(second, body) || !slices.EqualFunc(difference(second.state, first.state), shift, num.Rat.Equal) {
		return nil, 0
	}
	turns, _ = s.turnsAlike(first.values, second.values)
	for i, latch := range s.Latches { // a comparison that its range settles is no longer among the terms
		if turns > 0 && !latch.Range.Contains(state[i].Add(shift[i].Mul(num.Int(int64(turns))))) {
			return nil, 0
		}
	}
	return shift, turns
}

// turnsAlike reports whether two turns agree on every watched term, and for how many
// turns that would go on at the same pace, the first included. For ever is 0.
func (s *search) turnsAlike(first, second []num.Rat) (turns int, alike bool) {
	for i, from := range first {
		t, pace := s.watched[i%len(s.watched)], second[i].Sub(from)
		if pace.IsZero() {
			continue
		}
		var room num.Rat
		switch {
		case t.Op != ts.OpFloor:
			room = t.Value.Sub(from).Quo(pace).Ceil()
			if from.Cmp(t.Value)*pace.Sign() > 0 { // it moves away
				continue
			}
		case pace.IsInt(): // the floor keeps pace
			continue
		case pace.Sign() > 0:
			room = from.Floor().Add(num.Int(1)).Sub(from).Quo(pace).Ceil()
		default:
			room = from.Floor().Sub(from).Quo(pace).Floor().Add(num.Int(1))
		}
		own, fits := room.Int64()
		if fits && own < 2 {
			return 0, false
		}
		if fits && own < maxSteps && (turns == 0 || int(own) < turns) {
			turns = int(own)
		}
	}
	return turns, true
}

func difference(to, from machine.State) []num.Rat {
	shift := make([]num.Rat, len(to))
	for i := range shift {
		shift[i] = to[i].Sub(from[i])
	}
	return shift
}

func shifted(state machine.State, shift []num.Rat, turns int) machine.State {
	result := make(machine.State, len(state))
	for i := range result {
		result[i] = state[i].Add(shift[i].Mul(num.Int(int64(turns))))
	}
	return result
}
