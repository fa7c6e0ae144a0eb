package symbolic

import (
	"slices"

	"github.com/lustrace/lustrace/internal/mutation/refine/bdd"
)

// clusterSize is how many nodes the parts of a relation may be joined up to.
const clusterSize = 1000

// part is one conjunct of a relation.
type part struct {
	node   bdd.Node
	levels []int
	size   int
}

// relation is a conjunction that is never built whole.
type relation []part

func newPart(m *bdd.Manager, n bdd.Node) part {
	levels, size := m.Shape(n)
	return part{n, levels, size}
}

// newRelation joins neighbouring conjuncts while they stay small.
func newRelation(m *bdd.Manager, conjuncts []bdd.Node) (r relation) {
	var parts []part
	for _, n := range conjuncts {
		if !bdd.Same(n, m.True) {
			parts = append(parts, newPart(m, n))
		}
	}
	centre := func(p part) (mean int) {
		for _, level := range p.levels {
			mean += level
		}
		return mean / max(len(p.levels), 1)
	}
	slices.SortStableFunc(parts, func(a, b part) int { return centre(b) - centre(a) })
	for _, p := range parts {
		if last := len(r) - 1; last >= 0 && r[last].size+p.size <= clusterSize {
			if joined := newPart(m, m.And(r[last].node, p.node)); joined.size <= clusterSize {
				r[last] = joined
				continue
			}
		}
		r = append(r, p)
	}
	return r
}

// hide quantifies those of some levels that only one part reads, once and for all.
func (r relation) hide(m *bdd.Manager, levels []int) relation {
	readers := map[int]int{}
	for _, p := range r {
		for _, level := range p.levels {
			readers[level]++
		}
	}
	conjuncts := make([]bdd.Node, len(r))
	for i, p := range r {
		own := slices.DeleteFunc(slices.Clone(p.levels), func(level int) bool {
			return readers[level] > 1 || !slices.Contains(levels, level)
		})
		conjuncts[i] = m.Exists(m.Set(own), p.node)
	}
	return newRelation(m, conjuncts)
}

// product is the operation f ↦ ∃ levels. f ∧ relation.
type product func(f bdd.Node) bdd.Node

// exists schedules a product with early quantification: each level goes in the
// same pass as the last part that reads it.
func (r relation) exists(m *bdd.Manager, levels ...[]int) product {
	lastReader := map[int]int{}
	for i, p := range r {
		for _, level := range p.levels {
			lastReader[level] = i + 1
		}
	}
	stages := make([][]int, len(r)+1)
	for _, level := range slices.Concat(levels...) {
		stages[lastReader[level]] = append(stages[lastReader[level]], level)
	}
	sets := make([]bdd.Node, len(stages))
	for i, stage := range stages {
		sets[i] = m.Set(stage)
	}
	return func(f bdd.Node) bdd.Node {
		f = m.Exists(sets[0], f)
		for i, p := range r {
			f = m.AndExists(sets[i+1], f, p.node)
		}
		return f
	}
}
