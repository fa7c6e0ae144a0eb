// Package excerpt cuts small systems out of a large one.
//
// An excerpt has some of the definitions and assertions, so it has all the traces
// of the whole and perhaps more: what holds of it holds of the whole. Its variables
// are numbered in the order in which they are met, so that two instances of one
// node give the same excerpt.
package excerpt

import (
	"encoding/binary"
	"sync"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Excerpt is a system without elements, and its place in the whole.
type Excerpt struct {
	*ts.System
	Goals []*ts.Term
	// Key is the same for two excerpts of one Cutter only if they differ in nothing but Origins and names.
	Key string
	// Origins gives each variable's index in the whole.
	Origins []int

	wholeGoals []*ts.Term
	anchors    []*ts.Term // as they are here
}

// Cutter makes the excerpts of one system. Any number of goroutines may use it.
type Cutter struct {
	system      *ts.System
	definitions []*ts.Definition
	nearby      func() *neighbourhood
	bounds      func() constraints
	anchors     func() []*ts.Term

	mu sync.Mutex
	b  *ts.Builder
}

// NewCutter returns a Cutter that keeps all elements.
func NewCutter(system *ts.System) *Cutter {
	c := &Cutter{system: system, definitions: system.DefinitionsByVar(), b: ts.NewBuilder()}
	c.anchors = sync.OnceValue(c.findAnchors)
	c.nearby, c.bounds = sync.OnceValue(c.survey), sync.OnceValue(c.findConstraints)
	return c
}

// cut follows the definitions of the variables that pass a test, from some goals and some other formulas.
// Those that hold are asserted; the anchors are there only for the definitions that they reach.
func (c *Cutter) cut(goals, holds, anchors []*ts.Term, defined func(v int) bool) *Excerpt {
	c.mu.Lock()
	defer c.mu.Unlock()
	e := &Excerpt{System: &ts.System{}, wholeGoals: goals}
	indices := map[int32]int{}
	rewriter := ts.NewRewriter(c.b, func(leaf *ts.Term) *ts.Term {
		if leaf.Op == ts.OpFirst {
			return c.b.First()
		}
		index, found := indices[leaf.Index]
		if !found {
			index = len(e.Vars)
			indices[leaf.Index] = index
			e.Vars = append(e.Vars, c.system.Vars[leaf.Index])
			e.Origins = append(e.Origins, int(leaf.Index))
		}
		return c.b.Renumbered(leaf, index)
	})
	e.Goals = rewriter.RewriteAll(goals)
	for _, formula := range rewriter.RewriteAll(holds) {
		e.Assertions = append(e.Assertions, ts.Assertion{Holds: formula, Element: ts.Fixed})
	}
	e.anchors = rewriter.RewriteAll(anchors)
	for v := 0; v < len(e.Origins); v++ {
		if d := c.definitions[e.Origins[v]]; d != nil && defined(d.Var) {
			value := rewriter.Rewrite(d.Value)
			e.Definitions = append(e.Definitions, ts.Definition{Var: v, Value: value, Element: ts.Fixed})
		}
	}
	e.Key = c.keyOf(e)
	return e
}

// keyOf lists the terms, which one Builder has made unique.
func (c *Cutter) keyOf(e *Excerpt) string {
	var key []byte
	write := func(n int) { key = binary.AppendUvarint(key, uint64(n)) }
	write(len(e.Vars))
	for v, declared := range e.Vars {
		write(int(c.b.Var(v, declared.Sort, declared.Range).ID))
	}
	write(len(e.Goals))
	for _, goal := range e.Goals {
		write(int(goal.ID))
	}
	write(len(e.Assertions))
	for _, a := range e.Assertions {
		write(int(a.Holds.ID))
	}
	for _, d := range e.Definitions {
		write(d.Var)
		write(int(d.Value.ID))
	}
	return string(key)
}

// Restorer returns a Rewriter from the terms of this excerpt, or of one with
// its Key, to those of the whole.
func (e *Excerpt) Restorer() *ts.Rewriter {
	b := ts.NewBuilder()
	return ts.NewRewriter(b, func(leaf *ts.Term) *ts.Term {
		if leaf.Op == ts.OpFirst {
			return b.First()
		}
		return b.Renumbered(leaf, e.Origins[leaf.Index])
	})
}

// Inputs returns the variables that have no definition.
func (e *Excerpt) Inputs() (inputs []int) {
	for v, d := range e.DefinitionsByVar() {
		if d == nil {
			inputs = append(inputs, v)
		}
	}
	return inputs
}

// WholeGoal returns the term that one of Goals was made from.
func (e *Excerpt) WholeGoal(i int) *ts.Term { return e.wholeGoals[i] }

// Overlay copies the first steps of a trace of the excerpt into a trace of the whole.
func (e *Excerpt) Overlay(part, whole *ts.Trace) {
	for step := -1; step < len(whole.Steps); step++ {
		from, to := part.At(step), whole.At(step)
		for v, origin := range e.Origins {
			to[origin] = from[v]
		}
	}
	whole.Functions = append(whole.Functions, part.Functions...)
}

// Blank returns a trace in which every variable has a plain value of its type.
func Blank(vars []ts.Var, steps int) *ts.Trace {
	trace := &ts.Trace{Before: ts.PlainValues(vars), Steps: make([][]num.Rat, steps)}
	cells := make([]num.Rat, 0, steps*len(vars))
	for step := range trace.Steps {
		cells = append(cells, trace.Before...)
		trace.Steps[step] = cells[step*len(vars) : len(cells) : len(cells)]
	}
	return trace
}
