// Package symbolic decides refinement and coverage on BDDs that it builds from
// the equations, without listing states.
//
//	layout.go       the BDD levels of each variable, interleaved
//	order.go        the order of the variables
//	encode.go       terms as BDDs, and numbers as partitions by value
//	relation.go     conjunctions with early quantification
//	machine.go      a node's steps and reachable states
//	domains.go      finding the values that each integer takes
//	solver.go       simulation, plays and refusals
//	containment.go  trace containment, with antichains
//	coverage.go     the fixed point over (state, mutant, state)
package symbolic

import (
	"math/bits"
	"slices"

	"github.com/lustrace/lustrace/internal/mutation/refine/bdd"
	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// word holds a variable as an index in its sorted list of values. No
// arithmetic is done on the index, so nothing can wrap.
type word struct {
	values []num.Rat
	levels []int // the least significant first
}

type words []*word

func (w words) levels() (levels []int) {
	for _, word := range w {
		levels = append(levels, word.levels...)
	}
	return levels
}

func (w words) decode(solution []bool) []num.Rat {
	row := make([]num.Rat, len(w))
	for i, word := range w {
		code := 0
		for bit, level := range word.levels {
			if solution[level] {
				code |= 1 << bit
			}
		}
		row[i] = word.values[code]
	}
	return row
}

func (w *word) code(m *bdd.Manager, code int) bdd.Node {
	n := m.True
	for bit, level := range w.levels {
		n = m.And(m.Literal(level, code>>bit&1 == 1), n)
	}
	return n
}

func (w *word) is(m *bdd.Manager, value num.Rat) bdd.Node {
	if code, found := slices.BinarySearchFunc(w.values, value, num.Rat.Cmp); found {
		return w.code(m, code)
	}
	return m.False
}

// where returns the function that the word's value passes a test.
func (w *word) where(m *bdd.Manager, test func(num.Rat) bool) bdd.Node {
	var below func(bit, code int) bdd.Node
	below = func(bit, code int) bdd.Node {
		switch {
		case code >= len(w.values) || bit < 0 && !test(w.values[code]):
			return m.False
		case bit < 0:
			return m.True
		}
		return m.Ite(m.Literal(w.levels[bit], true), below(bit-1, code|1<<bit), below(bit-1, code))
	}
	return below(len(w.levels)-1, 0)
}

func (w *word) valid(m *bdd.Manager) bdd.Node { return w.where(m, func(num.Rat) bool { return true }) }

func (w words) are(m *bdd.Manager, row []num.Rat) bdd.Node {
	parts := make([]bdd.Node, len(w))
	for i, word := range w {
		parts[i] = word.is(m, row[i])
	}
	return m.All(parts...)
}

// side is the words of one node. A state has three copies: before a step, after
// it, and for a mutant. Of the specification's mutant copy only one output is
// used, for the value that the mutant shows.
type side struct {
	now, next, mutant words
	free              map[*ts.Term]*word
}

type layout struct {
	inputs     words
	impl, spec side
	size       int
}

// domains gives the values of each slot of each node's state.
type domains struct{ impl, spec [][]num.Rat }

// newLayout interleaves, bit by bit, all words of the same name: the copies of
// a variable, and its twin in the other node. Comparing two of them then takes
// a BDD of linear size.
func newLayout(pair *circuit.Pair, d domains, order []string) *layout {
	l, groups := &layout{}, map[string]words{}
	add := func(name string, values []num.Rat) *word {
		w := &word{values: values, levels: make([]int, bits.Len(uint(max(len(values), 1)-1)))}
		groups[name] = append(groups[name], w)
		return w
	}
	for i, v := range pair.Impl.Inputs {
		l.inputs = append(l.inputs, add(v.Name, circuit.Values(pair.Ranges[i])))
	}
	addSide := func(node *circuit.Node, values [][]num.Rat) side {
		s := side{free: map[*ts.Term]*word{}}
		for _, leaf := range slices.Concat(node.Init.Free, node.Step.Free) {
			if i := slices.Index(node.Inputs, node.Vars[leaf.Index]); i >= 0 && leaf.Op == ts.OpVar {
				s.free[leaf] = l.inputs[i]
			} else if s.free[leaf] == nil {
				s.free[leaf] = add(node.Vars[leaf.Index].Name, circuit.Values(circuit.RangeOf(leaf)))
			}
		}
		for slot, v := range node.State {
			s.now, s.next = append(s.now, add(v.Name, values[slot])), append(s.next, add(v.Name, values[slot]))
			s.mutant = append(s.mutant, add(v.Name, values[slot]))
		}
		return s
	}
	l.impl, l.spec = addSide(pair.Impl, d.impl), addSide(pair.Spec, d.spec)
	for _, name := range order {
		for bit := bits.Len(circuit.MaxValues); bit >= 0; bit-- {
			for _, w := range groups[name] {
				if bit < len(w.levels) {
					w.levels[bit] = l.size
					l.size++
				}
			}
		}
	}
	return l
}
