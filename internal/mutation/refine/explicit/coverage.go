package explicit

// State coverage, from Chockler and Kupferman's "Coverage of Implementations
// by Simulating Specifications". Both algorithms play the game of incomplete
// simulation, which ignores one output, and then fix that output state by state.
//
// The naive one starts afresh for each mutant. The enumerative one fixes the
// true values in half of the states, settles, and recurs into the other half,
// so that mutants share all but log n of their work.
//
// The paper leaves one cost open: a mutant that is caught loses positions all
// the way back to the opening, which is linear again. So the recursion also
// tracks the vital positions: the only answer to a challenge of a vital one, and
// the last position of a state. A mutant's run ends at the first that it loses.

import (
	"errors"
	"slices"

	"github.com/lustrace/lustrace/internal/ts/num"
)

type coverage struct {
	*game
	space *Space
	at    lists // the positions of each state of the implementation
	// valueOf numbers the output's value in each label; values lists the numbers.
	valueOf, values []int32
	uncovered       []bool

	// pressed marks the challenges of vital positions.
	pressed           []bool
	vitals, pressures []int32
}

func newCoverage(space *Space, impl, spec *Graph, output int) (*coverage, error) {
	var classes, values Table
	c := &coverage{space: space, uncovered: make([]bool, len(impl.Edges))}
	classOf := make([]int32, len(space.Labels.Rows))
	for label, row := range space.Labels.Rows {
		classOf[label] = classes.ID(slices.Concat(row[:output], row[output+1:]))
		c.valueOf = append(c.valueOf, values.ID([]num.Rat{row[output]}))
	}
	for value := range values.Rows {
		c.values = append(c.values, int32(value))
	}
	var err error
	c.game, err = newGame(space, impl, spec, func(label int32) int32 { return classOf[label] })
	if err != nil {
		return nil, err
	}
	states := newLists()
	for _, p := range c.positions {
		states.add(p.impl)
		states.endList()
	}
	c.at = states.inverse(len(impl.Edges))
	return c, nil
}

func (c *coverage) own(state int32) int32 { return c.valueOf[c.impl.Labels[state]] }

func (c *coverage) expected(p int32) int32 { return c.valueOf[c.spec.Labels[c.positions[p].spec]] }

// fix gives the output a value in a state.
func (c *coverage) fix(state, value int32) {
	for _, p := range c.at.of(state) {
		if c.expected(p) != value {
			c.lose(p)
		}
	}
}

// Naive marks the asked states that are uncovered for an output, with one run for each mutant.
func Naive(space *Space, impl, spec *Graph, output int, asked []int32) ([]bool, error) {
	c, err := newCoverage(space, impl, spec, output)
	if err != nil {
		return nil, err
	}
	for _, mutated := range asked {
		for _, value := range c.values {
			if value == c.own(mutated) || c.uncovered[mutated] {
				continue
			}
			if err := space.ctx.Err(); err != nil {
				return nil, err
			}
			c.reset()
			for state := Start + 1; int(state) < len(impl.Edges); state++ {
				if state != mutated {
					c.fix(state, c.own(state))
				}
			}
			c.fix(mutated, value)
			c.uncovered[mutated] = c.settle()
		}
	}
	return c.uncovered, nil
}

// Enumerative is Naive by halving. The asked states are in order, and spec simulates impl.
func Enumerative(space *Space, impl, spec *Graph, output int, asked []int32) ([]bool, error) {
	c, err := newCoverage(space, impl, spec, output)
	if err != nil {
		return nil, err
	}
	if len(asked) == 0 {
		return c.uncovered, nil
	}
	var others []int32
	for state := Start + 1; int(state) < len(impl.Edges); state++ {
		if _, found := slices.BinarySearch(asked, state); !found {
			others = append(others, state)
		}
	}
	c.pressed = make([]bool, len(c.left))
	for state := range c.at.keys() {
		c.partners = append(c.partners, int32(len(c.at.of(state))))
	}
	if !c.settle() {
		return nil, errNoSimulation()
	}
	c.spread(opening)
	return c.uncovered, c.descend(others, asked)
}

func errNoSimulation() error { return errors.New("coverage found no simulation to start from") }

// descend gives some states their true values, decides the open ones, and undoes it all.
func (c *coverage) descend(fixed, open []int32) error {
	losses, vitals, pressures := len(c.losses), len(c.vitals), len(c.pressures)
	for _, state := range fixed {
		c.fix(state, c.own(state))
	}
	if !c.settle() {
		return errNoSimulation()
	}
	for _, p := range c.losses[losses:] {
		for _, challenge := range c.answered.of(p) {
			if only, found := c.newlyVital(challenge); found {
				c.spread(only)
			}
		}
	}
	err := c.decide(open)
	c.undo(losses)
	c.vitals, c.pressures = unmark(c.vital, c.vitals, vitals), unmark(c.pressed, c.pressures, pressures)
	return err
}

func (c *coverage) decide(open []int32) error {
	if len(open) == 1 {
		c.uncovered[open[0]] = c.survives(open[0])
		return c.space.ctx.Err()
	}
	left, right := open[:len(open)/2], open[len(open)/2:]
	if err := c.descend(right, left); err != nil {
		return err
	}
	return c.descend(left, right)
}

// survives tries the other values for the one state that is open. A value that
// no position of the state expects loses them all, and needs no run.
func (c *coverage) survives(state int32) bool {
	tried := []int32{c.own(state)}
	for _, p := range c.at.of(state) {
		if c.lost[p] || slices.Contains(tried, c.expected(p)) {
			continue
		}
		tried = append(tried, c.expected(p))
		losses := len(c.losses)
		c.fix(state, c.expected(p))
		wins := c.settle()
		c.undo(losses)
		if wins {
			return true
		}
	}
	return false
}

// newlyVital returns the last answer to a pressed challenge, unless it is known to be vital.
func (c *coverage) newlyVital(challenge int32) (p int32, found bool) {
	if !c.pressed[challenge] || c.left[challenge] != 1 {
		return 0, false
	}
	answers := c.answers.of(challenge)
	p = answers[slices.IndexFunc(answers, func(p int32) bool { return !c.lost[p] })]
	return p, !c.vital[p]
}

// spread marks a position as vital, and all that this makes vital.
func (c *coverage) spread(p int32) {
	next := len(c.vitals)
	for c.vital[p], c.vitals = true, append(c.vitals, p); next < len(c.vitals); next++ {
		for _, challenge := range c.challenges.of(c.vitals[next]) {
			if c.pressed[challenge] {
				continue
			}
			c.pressed[challenge], c.pressures = true, append(c.pressures, challenge)
			if only, found := c.newlyVital(challenge); found {
				c.vital[only], c.vitals = true, append(c.vitals, only)
			}
		}
	}
}

// unmark clears the marks that a trail lists after its first n.
func unmark(marks []bool, trail []int32, n int) []int32 {
	for _, i := range trail[n:] {
		marks[i] = false
	}
	return trail[:n]
}
