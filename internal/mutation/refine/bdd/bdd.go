// Package bdd wraps github.com/dalzilio/rudd, and hides these traps in it:
//
//   - Maxnodesize has no effect, and an operation cannot be stopped. So the node
//     table has a fixed size, and the caches are told to grow so much with it
//     that the first attempt panics. Run recovers, and starts again with a larger
//     table while the limit allows.
//   - The finalizer of a node lowers its reference count while operations may be
//     raising it, without a common lock, so a live node could be freed. Finalizers
//     are therefore removed, and every result lives as long as its Manager.
//   - NewReplacer counts in a global, Exist fails on no variables, and OPdiff is
//     wrong when its left side is false. None of these is used.
package bdd

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"slices"
	"strings"

	"github.com/dalzilio/rudd"
)

// ErrNodes says that a computation needs more nodes than its limit.
var ErrNodes = errors.New("too many BDD nodes")

const (
	// MaxLimit is the largest limit on nodes for which fatalRatio does not overflow.
	MaxLimit = 1 << 26
	// fatalRatio makes the caches of any table too large to allocate.
	fatalRatio = 1 << 36
	// MinLimit is the least size for which it does.
	MinLimit = 1 << 14
	growth   = 8
)

// Node is a Boolean function of a Manager's levels.
type Node = rudd.Node

// Manager holds BDDs. Its methods may be called only during the Run that made it.
type Manager struct {
	True, False Node

	ctx     context.Context
	rudd    *rudd.BDD
	renames int
}

// Budget bounds the nodes of a series of runs, and remembers how many they needed.
type Budget struct {
	Limit int
	table int
}

type stop struct{ err error }

// Run calls work with a Manager of some levels, and again whenever that runs
// out of nodes. It fails with ErrNodes at the limit, or when ctx ends. A limit
// is kept within MinLimit and MaxLimit.
func (b *Budget) Run(ctx context.Context, levels int, work func(*Manager) error) error {
	limit := min(max(b.Limit, MinLimit), MaxLimit)
	for b.table = max(b.table, MinLimit); ; b.table = min(b.table*growth, limit) {
		if err := run(ctx, levels, b.table, work); !errors.Is(err, ErrNodes) || b.table >= limit {
			return err
		}
	}
}

func run(ctx context.Context, levels, nodes int, work func(*Manager) error) (err error) {
	if 2*levels+2 > nodes {
		return ErrNodes
	}
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case stop:
			err = fault.err
		case runtime.Error:
			err = ErrNodes
			if !strings.Contains(fault.Error(), "makeslice") {
				panic(fault)
			}
		default:
			panic(fault)
		}
	}()
	const nodesPerCacheEntry = 4
	r, err := rudd.New(max(levels, 1), rudd.Nodesize(nodes), rudd.Maxnodeincrease(1),
		rudd.Cachesize(nodes/nodesPerCacheEntry), rudd.Cacheratio(fatalRatio))
	if err != nil {
		return err
	}
	return work(&Manager{True: r.True(), False: r.False(), ctx: ctx, rudd: r})
}

// keep takes over a result of rudd, and ends the run if there is a reason to.
func (m *Manager) keep(n Node) Node {
	if m.rudd.Errored() || n == nil {
		panic(stop{errors.New("BDD operation failed: " + m.rudd.Error())})
	}
	if !m.constant(n) {
		runtime.SetFinalizer((*int)(n), nil)
	}
	if err := m.ctx.Err(); err != nil {
		panic(stop{err})
	}
	return n
}

func (m *Manager) constant(n Node) bool { return Same(n, m.True) || Same(n, m.False) }

// Same reports whether two nodes of one Manager are the same function.
func Same(a, b Node) bool { return *a == *b }

// Empty reports whether a function is false.
func (m *Manager) Empty(n Node) bool { return Same(n, m.False) }

// Literal returns the function that a level has a value.
func (m *Manager) Literal(level int, value bool) Node {
	if value {
		return m.rudd.Ithvar(level)
	}
	return m.rudd.NIthvar(level)
}

// Not returns a negation.
func (m *Manager) Not(n Node) Node { return m.keep(m.rudd.Not(n)) }

// And returns a conjunction.
func (m *Manager) And(a, b Node) Node { return m.keep(m.rudd.Apply(a, b, rudd.OPand)) }

// Or returns a disjunction.
func (m *Manager) Or(a, b Node) Node { return m.keep(m.rudd.Apply(a, b, rudd.OPor)) }

// Iff returns an equivalence.
func (m *Manager) Iff(a, b Node) Node { return m.keep(m.rudd.Apply(a, b, rudd.OPbiimp)) }

// Minus returns a and not b.
func (m *Manager) Minus(a, b Node) Node { return m.keep(m.rudd.Apply(b, a, rudd.OPless)) }

// Ite returns if c then a else b.
func (m *Manager) Ite(c, a, b Node) Node { return m.keep(m.rudd.Ite(c, a, b)) }

// All returns the conjunction of some nodes.
func (m *Manager) All(nodes ...Node) Node { return fold(nodes, m.True, m.And) }

// Any returns the disjunction of some nodes.
func (m *Manager) Any(nodes ...Node) Node { return fold(nodes, m.False, m.Or) }

// fold joins halves, which makes fewer passing results than a running total.
func fold(nodes []Node, unit Node, join func(a, b Node) Node) Node {
	switch len(nodes) {
	case 0:
		return unit
	case 1:
		return nodes[0]
	}
	return join(fold(nodes[:len(nodes)/2], unit, join), fold(nodes[len(nodes)/2:], unit, join))
}

// Set returns some levels in the form that quantifiers take.
func (m *Manager) Set(levels []int) Node {
	set := m.True
	for _, level := range slices.Backward(slices.Sorted(slices.Values(levels))) {
		set = m.And(m.Literal(level, true), set)
	}
	return set
}

// AndExists returns the conjunction of a and b, with a Set of levels quantified in the same pass.
func (m *Manager) AndExists(set, a, b Node) Node { return m.keep(m.rudd.AndExist(set, a, b)) }

// Exists quantifies a Set of levels.
func (m *Manager) Exists(set, n Node) Node { return m.AndExists(set, n, m.True) }

// Renaming moves some levels to others.
type Renaming struct {
	id    int
	image []int32
}

// Replace implements rudd.Replacer.
func (r *Renaming) Replace(level int32) (int32, bool) {
	if int(level) >= len(r.image) {
		return level, false
	}
	return r.image[level], true
}

// Id implements rudd.Replacer.
func (r *Renaming) Id() int { return r.id } //nolint:revive // rudd chose the name

// NewRenaming returns the renaming of each from[i] to to[i].
func (m *Manager) NewRenaming(from, to []int) *Renaming {
	m.renames++
	r := &Renaming{id: m.renames}
	for i, level := range from {
		for len(r.image) <= level {
			r.image = append(r.image, int32(len(r.image)))
		}
		r.image[level] = int32(to[i])
	}
	return r
}

// Rename applies a renaming to a function that reads none of its new levels.
func (m *Manager) Rename(n Node, r *Renaming) Node { return m.keep(m.rudd.Replace(n, r)) }

// Count counts the solutions of a function over some number of levels, which include all that it reads.
func (m *Manager) Count(n Node, levels int) *big.Int {
	count := m.rudd.Satcount(n)
	return count.Rsh(count, uint(m.rudd.Varnum()-levels))
}

// Pick returns the least solution of a function that has one, by level.
func (m *Manager) Pick(n Node) []bool {
	if m.Empty(n) {
		panic(stop{errors.New("a BDD that should have a solution has none")})
	}
	values := make([]bool, m.rudd.Varnum())
	for !m.constant(n) {
		next := m.keep(m.rudd.Low(n))
		if m.Empty(next) {
			values[m.rudd.Label(n)], next = true, m.keep(m.rudd.High(n))
		}
		n = next
	}
	return values
}

// Shape returns the levels that a function reads, in order, and its number of nodes.
func (m *Manager) Shape(n Node) (levels []int, size int) {
	seen := map[int]bool{}
	var visit func(Node)
	visit = func(n Node) {
		if !m.constant(n) && !seen[*n] {
			seen[*n], levels = true, append(levels, m.rudd.Label(n))
			visit(m.keep(m.rudd.Low(n)))
			visit(m.keep(m.rudd.High(n)))
		}
	}
	visit(n)
	slices.Sort(levels)
	return slices.Compact(levels), len(seen)
}
