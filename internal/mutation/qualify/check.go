package qualify

import (
	"context"
	"fmt"
	"slices"

	"github.com/lustrace/lustrace/internal/lustre/flat"
	"github.com/lustrace/lustrace/internal/mutation/qualify/sim"
)

// Cell is a place in a test's table. Its row and column count from 1, and are 0 if the test has no table.
type Cell struct {
	Test              *Test
	Step, Row, Column int
}

func (t *Test) cell(step, column int) Cell {
	if t.rows == nil {
		return Cell{Test: t, Step: step}
	}
	return Cell{t, step, t.rows[step], max(column, 0) + 1}
}

// Breach is a step that breaks an assertion, so the test is no run of the model.
type Breach struct {
	Cell
	Line  int    // of the assertion
	Input string // one that makes it false, if any does at this step
}

func (b *Breach) Error() string {
	return fmt.Sprintf("test %s breaks the assertion of line %d at step %d", b.Test.Name, b.Line, b.Step)
}

// Mismatch is the first cell of a test that expects another value than the model gives.
type Mismatch struct {
	Cell
	Signal, Expected, Actual string
}

// Check runs the model alone on some tests, and returns the first fault of each.
func (c *Campaign) Check(ctx context.Context, tests []*Test) (breaches []*Breach, mismatches []Mismatch, err error) {
	err = c.record(ctx, tests, func(batch []*Test) error {
		for lane, test := range batch {
			if breach := c.findBreach(batch, 1<<lane); breach != nil {
				breaches = append(breaches, breach)
			} else if mismatch, found := c.findMismatch(test, lane); found {
				mismatches = append(mismatches, mismatch)
			}
		}
		return nil
	})
	return breaches, mismatches, err
}

func (c *Campaign) findMismatch(test *Test, lane int) (Mismatch, bool) {
	for _, e := range test.expected {
		id, _ := c.graph.Find(test.header[e.column])
		actual, n, a := c.recording.Value(id, lane, e.step), &c.graph.Nodes[id], c.options.Arithmetic
		if c.recording.Runs(lane, e.step) && !n.Type.Meets(a, actual, e.value, c.options.Tolerance) {
			cell := test.cell(e.step, e.column)
			return Mismatch{cell, n.Variable(), n.Type.FormatIn(a, e.value), n.Type.FormatIn(a, actual)}, true
		}
	}
	return Mismatch{}, false
}

func (c *Campaign) findBreach(batch []*Test, lanes sim.Lanes) *Breach {
	at, found := c.recording.Falsified(c.graph.Assertions, lanes)
	if !found {
		return nil
	}
	test, assertion := batch[at.Lane], c.graph.Assertions[at.Index]
	input := c.blame(assertion, at.Lane, at.Step)
	return &Breach{test.cell(at.Step, slices.Index(test.header, input)), c.Locate(assertion).Line, input}
}

// blame returns an input that has a part in a node's value at one step, or "".
func (c *Campaign) blame(id flat.ID, lane, step int) string {
	holds := func(id flat.ID) bool { return !c.recording.Value(id, lane, step).IsZero() }
	seen := map[flat.ID]bool{}
	for work := []flat.ID{id}; len(work) > 0; {
		id, work = work[len(work)-1], work[:len(work)-1]
		n := &c.graph.Nodes[id]
		if n.Op == flat.Input {
			return n.Variable()
		} else if seen[id] {
			continue
		}
		seen[id] = true
		for i, arg := range slices.Backward(n.Reads()) {
			switch n.Op {
			case flat.And, flat.Or: // an operand that disagrees with the result has no part in it
				if holds(arg) != holds(id) {
					continue
				}
			case flat.If, flat.Arrow:
				if i > 0 && holds(n.Args[0]) != (i == 1) {
					continue
				}
			}
			work = append(work, arg)
		}
	}
	return ""
}
