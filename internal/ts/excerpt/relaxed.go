package excerpt

import (
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/ts"
)

// The excerpts here leave out things that bear on their goals, so a trace of one
// may be no trace of the whole. Nothing but speed depends on what they leave out.

// smallCone is the most variables that Behind takes.
const smallCone = 32

// neighbourhood is how the assertions lie among the variables.
type neighbourhood struct {
	reads    [][]int       // by assertion: the variables that it names
	namedBy  map[int][]int // by variable: the assertions that name it
	feeds    map[int][]int // by variable: those defined from it, if an assertion depends on them
	asserted []int         // the keys of namedBy, in the order of their names
}

func (c *Cutter) survey() *neighbourhood {
	n := &neighbourhood{namedBy: map[int][]int{}, feeds: map[int][]int{}}
	for i, a := range c.system.Assertions {
		n.reads = append(n.reads, ts.VariablesOf(a.Holds))
		for _, v := range n.reads[i] {
			if n.namedBy[v] == nil {
				n.asserted = append(n.asserted, v)
			}
			n.namedBy[v] = append(n.namedBy[v], i)
		}
	}
	reach(n.asserted, func(v int) []int {
		sources := c.sources(v)
		for _, source := range sources {
			n.feeds[source] = append(n.feeds[source], v)
		}
		return sources
	})
	slices.SortFunc(n.asserted, func(v, w int) int { return strings.Compare(c.name(v), c.name(w)) })
	return n
}

func (c *Cutter) name(v int) string { return c.system.Vars[v].Name }

func (c *Cutter) sources(v int) []int {
	if c.definitions[v] == nil {
		return nil
	}
	return ts.VariablesOf(c.definitions[v].Value)
}

// reach returns some variables, and all that next leads to from them, each once.
func reach(from []int, next func(v int) []int) (reached []int) {
	seen := map[int]bool{}
	for pending := slices.Clone(from); len(pending) > 0; pending = pending[1:] {
		if v := pending[0]; !seen[v] {
			seen[v] = true
			reached = append(reached, v)
			pending = append(pending, next(v)...)
		}
	}
	return reached
}

// assertionsOn returns the assertions that name one of some variables and pass a test, in order.
func (c *Cutter) assertionsOn(vars []int, wanted func(reads []int) bool) (holds []*ts.Term) {
	n := c.nearby()
	var found []int
	for _, v := range vars {
		found = append(found, n.namedBy[v]...)
	}
	slices.Sort(found)
	for _, i := range slices.Compact(found) {
		if wanted(n.reads[i]) {
			holds = append(holds, c.system.Assertions[i].Holds)
		}
	}
	return holds
}

// ScopeOf returns the innermost instance that a goal names a variable of, as
// the start of that variable's name up to its last dot. It is "" at the top.
func (c *Cutter) ScopeOf(goal *ts.Term) (scope string) {
	for _, v := range ts.VariablesOf(goal) {
		if own := c.name(v)[:strings.LastIndexByte(c.name(v), '.')+1]; len(own) > len(scope) {
			scope = own
		}
	}
	return scope
}

// Within returns an instance on its own: all that comes from outside a scope is an input.
func (c *Cutter) Within(scope string, goals []*ts.Term) *Excerpt {
	inside := func(v int) bool { return strings.HasPrefix(c.name(v), scope) }
	asserted := c.nearby().asserted
	first, _ := slices.BinarySearchFunc(asserted, scope, func(v int, s string) int {
		return strings.Compare(c.name(v), s)
	})
	roots := ts.VariablesOf(goals...)
	for i := first; i < len(asserted) && inside(asserted[i]); i++ {
		roots = append(roots, asserted[i])
	}
	isKnown := map[int]bool{}
	known := reach(roots, func(v int) []int {
		isKnown[v] = true
		if !inside(v) {
			return nil
		}
		return c.sources(v)
	})
	holds := c.assertionsOn(known, func(reads []int) bool {
		isForeign := func(v int) bool { return !isKnown[v] }
		return slices.ContainsFunc(reads, inside) || !slices.ContainsFunc(reads, isForeign)
	})
	return c.cut(goals, holds, nil, inside)
}

// Behind returns all that a goal reads, with the assertions that name nothing else. It is nil unless that is little.
func (c *Cutter) Behind(goal *ts.Term) *Excerpt {
	cone := reach(ts.VariablesOf(goal), c.sources)
	if len(cone) > smallCone {
		return nil
	}
	inCone := ts.SetOf(cone...)
	holds := c.assertionsOn(cone, func(reads []int) bool { return ts.SetOf(reads...).SubsetOf(inCone) })
	return c.cut([]*ts.Term{goal}, holds, nil, func(int) bool { return true })
}

// Around returns all that a goal reads, with the assertions that depend on any of that.
// It is nil if that is most of the system.
func (c *Cutter) Around(goal *ts.Term) *Excerpt {
	cone := reach(ts.VariablesOf(goal), c.sources)
	fed := reach(cone, func(v int) []int { return c.nearby().feeds[v] })
	holds := c.assertionsOn(fed, func([]int) bool { return true })
	e := c.cut([]*ts.Term{goal}, holds, nil, func(int) bool { return true })
	if 2*len(e.Vars) > len(c.system.Vars) {
		return nil
	}
	return e
}
