// Package leap finds counterexamples that are too deep to unroll, such as those of
// timers. It takes its idea from Frohn and Giesl, "Integrating Loop Acceleration
// into Bounded Model Checking", but works on known states and not on formulas.
//
// The search goes from state to state, newest kind of state first. At each, the
// solver looks for a step that breaks a goal, and for steps that change each latch.
// Where the last few steps form a loop that only shifts the state, loop.go works
// out how often it can turn before anything else happens, and leaps there. A leap
// may be part of a larger loop, which is how nested timers are passed.
package leap

import (
	"math/bits"
	"slices"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

const (
	// maxVisits is how many states of one kind the search goes on from.
	maxVisits = 24
	// maxNodes bounds the memory of a search, and ends one that gets nowhere.
	maxNodes = 20_000
)

// Host is what a search works for.
type Host interface {
	// Goals returns the open goals.
	Goals() []int
	// Refute takes a recorded trace that breaks some goals.
	Refute(goals []int, trace *ts.Trace) error
	// Fits reports whether a counterexample to some goals may have so many steps.
	Fits(goals []int, steps int) bool
	// Poll stops the search with an error.
	Poll() error
}

// node is a reachable state, and the way to it.
type node struct {
	state  machine.State
	parent *node
	last   *stretch
	steps  int
}

type search struct {
	*machine.Stepper
	host    Host
	watched []*ts.Term // the comparisons and floors of a step
	// waiting holds the nodes to go on from, by how many of their kind came before.
	waiting [maxVisits][]*node
	visits  map[string]int
	reached map[uint64]bool
	tooDeep map[int]bool
}

// Search ends when it has nothing left to try, which proves nothing.
func Search(t *machine.Transition, host Host) error {
	if !slices.ContainsFunc(t.Latches, func(latch *ts.Term) bool { return latch.Sort != ts.Bool }) {
		return nil
	}
	s := &search{
		Stepper: t.Stepper(),
		host:    host,
		visits:  map[string]int{},
		reached: map[uint64]bool{},
		tooDeep: map[int]bool{},
	}
	s.watch()
	for n := (&node{}); n != nil && len(s.reached) < maxNodes; n = s.next() {
		if err := s.refuteAt(n); err != nil {
			return err
		}
		if err := s.expand(n); err != nil {
			return err
		}
	}
	return nil
}

func (s *search) next() *node {
	for rank, nodes := range s.waiting {
		if len(nodes) > 0 {
			s.waiting[rank] = nodes[1:]
			return nodes[0]
		}
	}
	return nil
}

// refuteAt reports the goals that can fail at the step after a node.
func (s *search) refuteAt(n *node) error {
	path := s.PathFrom(n.state)
	goals := slices.DeleteFunc(s.host.Goals(), func(goal int) bool { return s.tooDeep[goal] })
	var failures []*ts.Term
	for _, goal := range goals {
		failures = append(failures, s.B.Not(path.Goal(0, goal)))
	}
	move, found, err := s.Choose(n.state, failures...)
	if !found || s.Take(n.state, move) == nil {
		return err
	}
	goals = slices.DeleteFunc(goals, func(goal int) bool { return s.Holds(path.Goal(0, goal)) })
	if len(goals) == 0 {
		return nil
	}
	if !s.host.Fits(goals, n.steps+1) {
		for _, goal := range goals {
			s.tooDeep[goal] = true
		}
		return nil
	}
	trace := &ts.Trace{Steps: make([][]num.Rat, 0, n.steps+1)}
	s.unfold(trace, append(n.way(n.steps), &stretch{move: move, steps: 1}))
	return s.host.Refute(goals, trace)
}

// way returns the last stretches that lead to a node, at most some, in order.
func (n *node) way(most int) (way []*stretch) {
	for ; n.parent != nil && len(way) < most; n = n.parent {
		way = append(way, n.last)
	}
	slices.Reverse(way)
	return way
}

func (s *search) unfold(trace *ts.Trace, way []*stretch) {
	for _, part := range way {
		if part.body == nil {
			s.Append(trace, part.move)
		}
		for range part.turns {
			s.unfold(trace, part.body)
		}
	}
}

// expand tries the move that led to a node once more, and then others until every change has been seen.
func (s *search) expand(n *node) error {
	changes := s.changes(n.state)
	try := func(move machine.Move) (progress bool) {
		state := s.Take(n.state, move)
		if state == nil {
			return false
		}
		before := len(changes)
		changes = slices.DeleteFunc(changes, s.Holds)
		child := &node{state, n, &stretch{move: move, steps: 1}, n.steps + 1}
		if s.offer(child) {
			s.leapFrom(child)
		}
		return len(changes) < before
	}
	if n.steps > 1 {
		try(n.last.lastMove())
	}
	for len(changes) > 0 {
		move, found, err := s.Choose(n.state, changes...)
		if !found || !try(move) {
			return err
		}
	}
	return s.host.Poll()
}

// changes returns formulas for what a step may do to each latch.
func (s *search) changes(state machine.State) []*ts.Term {
	path, changes := s.PathFrom(state), []*ts.Term{s.B.True}
	for _, latch := range s.Latches {
		switch next := path.At(1, latch); {
		case latch.Sort == ts.Bool:
			changes = append(changes, next, s.B.Not(next))
		case state != nil:
			changes = append(changes, s.B.Lt(latch, next), s.B.Lt(next, latch))
		}
	}
	return changes
}

// offer queues a node, and reports whether it is worth going on from.
func (s *search) offer(n *node) bool {
	var hash uint64
	for _, value := range n.state {
		hash = (hash+value.Hash())*0x9fb21c651e98df25 + 1
		if !value.InWords() { // a filter's digits would grow without end
			return false
		}
	}
	if s.reached[hash] {
		return false
	}
	s.reached[hash] = true
	s.Take(n.state, n.last.lastMove())
	// States far on get visits of their own, or the many near the start would use them up.
	kind := string(append(s.kind(n.state), byte(bits.Len(uint(n.steps))/3)))
	rank := s.visits[kind]
	if rank == maxVisits {
		return false
	}
	s.visits[kind]++
	s.waiting[rank] = append(s.waiting[rank], n)
	return true
}

// kind tells states apart by their Booleans, and by the comparisons of the step last entered.
func (s *search) kind(state machine.State) (kind []byte) {
	for i, latch := range s.Latches {
		if latch.Sort == ts.Bool {
			kind = append(kind, byte(state[i].Sign()))
		}
	}
	for _, t := range s.watched {
		if t.IsComparison() {
			kind = append(kind, byte(s.Value(t.Args[0]).Cmp(t.Value)))
		}
	}
	return kind
}
