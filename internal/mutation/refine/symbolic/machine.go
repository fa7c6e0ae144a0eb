package symbolic

import (
	"slices"

	"github.com/lustrace/lustrace/internal/mutation/refine/bdd"
	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// machine is a node in BDDs. Sets of states are over the words "now".
type machine struct {
	side
	m             *bdd.Manager
	node          *circuit.Node
	inputs        words
	init, step    *phase
	toNext, toNow *bdd.Renaming

	// rings holds the states by their distance from the start.
	rings     []bdd.Node
	reachable bdd.Node
}

// phase is the relation R(now, inputs, next) of the first step, or of later ones.
type phase struct {
	*circuit.Phase
	encoder *encoder
	free    words
	// offered says that the choices are valid codes; allowed adds the assertions.
	offered, allowed []bdd.Node

	moves   product // ∃ now. f ∧ R
	image   product // ∃ now, inputs. f ∧ R
	answers product // ∃ next. f ∧ R
	sources product // ∃ inputs, next. f ∧ R
	choices product // f ∧ R, with the choices that the others quantify
}

func newMachine(m *bdd.Manager, node *circuit.Node, s side, inputs words) (*machine, error) {
	now, next := s.now.levels(), s.next.levels()
	a := &machine{
		side: s, m: m, node: node, inputs: inputs, toNext: m.NewRenaming(now, next), toNow: m.NewRenaming(next, now),
	}
	a.init, a.step = a.newPhase(node.Init), a.newPhase(node.Step)
	for _, p := range []*phase{a.init, a.step} {
		if p.encoder.err != nil {
			return nil, p.encoder.err
		}
	}
	a.reachable = m.False
	for ring := m.Rename(a.init.image(m.True), a.toNow); !m.Empty(ring); {
		a.rings, a.reachable = append(a.rings, ring), m.Or(a.reachable, ring)
		ring = m.Minus(m.Rename(a.step.image(ring), a.toNow), a.reachable)
	}
	return a, nil
}

func (a *machine) newPhase(terms *circuit.Phase) *phase {
	m := a.m
	p := &phase{Phase: terms, encoder: &encoder{m: m, wordOf: func(leaf *ts.Term) *word {
		if leaf.Op == ts.OpPre && terms == a.node.Step {
			return a.now[a.node.Slot(leaf)]
		}
		return a.free[leaf]
	}}}
	var hidden []int
	for _, leaf := range terms.Free {
		w := a.free[leaf]
		p.free, p.offered = append(p.free, w), append(p.offered, w.where(m, circuit.RangeOf(leaf).Contains))
		if !slices.Contains(a.inputs, w) {
			hidden = append(hidden, w.levels...)
		}
	}
	p.allowed = slices.Clone(p.offered)
	for _, conjunct := range conjuncts(terms.Constraint) {
		p.allowed = append(p.allowed, p.encoder.formula(conjunct))
	}
	parts := slices.Clone(p.allowed)
	for i, t := range terms.Inputs {
		parts = append(parts, p.encoder.equals(a.inputs[i], t))
	}
	for slot, t := range terms.State {
		parts = append(parts, p.encoder.equals(a.next[slot], t))
	}
	whole := newRelation(m, parts)
	r, now, inputs, next := whole.hide(m, hidden), a.now.levels(), a.inputs.levels(), a.next.levels()
	p.moves, p.image = r.exists(m, hidden, now), r.exists(m, hidden, now, inputs)
	p.answers, p.sources = r.exists(m, hidden, next), r.exists(m, hidden, inputs, next)
	p.choices = whole.exists(m)
	return p
}

// states is a set of states, where nil is the start alone.
type states = bdd.Node

// leaving returns the phase that leaves some states, and those states as a function.
func (a *machine) leaving(from states) (*phase, bdd.Node) {
	if from == nil {
		return a.init, a.m.True
	}
	return a.step, from
}

// only returns the set of one state, or the start.
func (a *machine) only(state []num.Rat) states {
	if state == nil {
		return nil
	}
	return a.now.are(a.m, state)
}

// movesFrom returns the steps from some states, over the inputs and next.
func (a *machine) movesFrom(from states) bdd.Node {
	p, set := a.leaving(from)
	return p.moves(set)
}

// pick returns one of some moves, which all leave some states, and the state that it leaves.
func (a *machine) pick(from states, moves bdd.Node) (source []num.Rat, step circuit.Step) {
	m := a.m
	solution := m.Pick(moves)
	step.Inputs, step.State = a.inputs.decode(solution), a.next.decode(solution)
	p, set := a.leaving(from)
	solution = m.Pick(p.choices(m.All(set, a.inputs.are(m, step.Inputs), a.next.are(m, step.State))))
	step.Free = p.free.decode(solution)
	if from != nil {
		source = a.now.decode(solution)
	}
	return source, step
}

// pathTo returns a shortest run to one of some states, or nil if none is reachable.
func (a *machine) pathTo(target bdd.Node) []circuit.Step {
	m := a.m
	last := slices.IndexFunc(a.rings, func(ring bdd.Node) bool { return !m.Empty(m.And(ring, target)) })
	if last < 0 {
		return nil
	}
	steps := make([]circuit.Step, last+1)
	state := a.now.decode(m.Pick(m.And(a.rings[last], target)))
	for k := last; k >= 0; k-- {
		var from states
		arrival := a.next.are(m, state)
		if k > 0 {
			from = a.only(a.now.decode(m.Pick(m.And(a.rings[k-1], a.step.sources(arrival)))))
		}
		state, steps[k] = a.pick(from, m.And(a.movesFrom(from), arrival))
	}
	return steps
}

// meeting returns the states that meet a condition.
func (a *machine) meeting(c circuit.Condition) bdd.Node {
	parts := make([]bdd.Node, len(c))
	for i, l := range c {
		parts[i] = a.now[l.Slot].where(a.m, l.Allows)
	}
	return a.m.All(parts...)
}
