package duality

import (
	"slices"

	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/mutation/refine/explicit"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// maxFreedValues bounds the variants of a node that freeing one of its variables takes.
const maxFreedValues = 256

// state is a state of a mutant: one of the node, the label that it shows
// instead of its own, a state of the pattern, and what a fault in time remembers.
type state struct {
	base, label, pattern int32
	memory
}

type emitter func(letter int32, to state)

// fault gives a mutant's steps from a state, at a time when it strikes or not.
// The pattern's part of the state is left to the caller.
type fault func(from state, strikes bool, emit emitter) error

// rewiring gives the edges that stand for a state's own while a fault strikes.
type rewiring func(from int32, own explicit.Edges) ([]explicit.Edge, error)

// newFault returns the fault of a mutant, and the machine whose states it uses.
func (c *campaign) newFault(m Mutant) (fault, *explicit.Machine, error) {
	machine := c.listing(m.Side).Machine
	if m.Place == State || m.Operator == Hold {
		// New states count against the limit of this mutant alone.
		machine = explicit.NewMachine(c.space, machine.Node)
	}
	switch {
	case m.Steps > 0:
		f, err := c.timingFault(m, machine)
		return f, machine, err
	case m.Place == Output && m.Operator != Hold:
		return relabelled(machine, c.substitutes(m, &c.space.Labels)), machine, nil
	}
	rewire, err := c.rewiring(m, machine)
	return func(from state, strikes bool, emit emitter) error {
		own, err := machine.Edges(from.base)
		edges := []explicit.Edge(own)
		if strikes && err == nil {
			edges, err = rewire(from.base, own)
		}
		for _, e := range edges {
			emit(e.Letter, state{base: e.To, label: machine.Label(e.To)})
		}
		return err
	}, machine, err
}

func relabelled(machine *explicit.Machine, shown func(label int32) []int32) fault {
	return func(from state, strikes bool, emit emitter) error {
		edges, err := machine.Edges(from.base)
		for _, e := range edges {
			labels := []int32{machine.Label(e.To)}
			if strikes {
				labels = shown(labels[0])
			}
			for _, label := range labels {
				emit(e.Letter, state{base: e.To, label: label})
			}
		}
		return err
	}
}

// substitutes returns, for a row of a table, the rows in which the mutant's
// signal has the values that the mutation puts for its own.
func (c *campaign) substitutes(m Mutant, table *explicit.Table) func(row int32) []int32 {
	all, known := c.values(m), map[int32][]int32{}
	return func(row int32) []int32 {
		if known[row] != nil {
			return known[row]
		}
		values := all
		if m.Operator == Stuck {
			values = []num.Rat{m.Value}
		}
		if m.Operator == Flip {
			values = []num.Rat{num.Bool(table.Rows[row][m.index].IsZero())}
		}
		for _, value := range values {
			known[row] = append(known[row], table.With(row, m.index, value))
		}
		return known[row]
	}
}

func (c *campaign) rewiring(m Mutant, machine *explicit.Machine) (rewiring, error) {
	switch {
	case m.Operator == Restrict:
		return c.restriction(m, machine), nil
	case m.Operator == Extend:
		return c.extension(m, machine), nil
	case m.Operator == Independent && m.Place == Input:
		return independentOfInput(c.substitutes(m, &c.space.Letters)), nil
	case m.Operator == Independent:
		return independentOfState(machine, c.substitutes(m, machine.States)), nil
	case m.Place == Input:
		return misreading(c.solver.Alphabet, c.substitutes(m, &c.space.Letters)), nil
	}
	if m.Operator == Free && len(c.values(m)) > maxFreedValues {
		return nil, &circuit.Limit{What: "values of a freed variable", Max: maxFreedValues, Flag: "fixed"}
	}
	return union(machine, c.variants(m, machine.Node))
}

// misreading is δ'(s, i) = ⋃ δ(s, j) over the letters j that i may be read as.
func misreading(alphabet []int32, readAs func(int32) []int32) rewiring {
	return func(_ int32, own explicit.Edges) (edges []explicit.Edge, err error) {
		for _, letter := range alphabet {
			for _, read := range readAs(letter) {
				for _, e := range own.On(read) {
					edges = append(edges, explicit.Edge{Letter: letter, To: e.To})
				}
			}
		}
		return edges, nil
	}
}

// independentOfInput is δ'(s, i) = ⋂ δ(s, j) over the twins j of i.
func independentOfInput(twins func(int32) []int32) rewiring {
	return func(_ int32, own explicit.Edges) ([]explicit.Edge, error) {
		return slices.DeleteFunc(slices.Clone(own), func(e explicit.Edge) bool {
			return slices.ContainsFunc(twins(e.Letter), func(letter int32) bool { return !own.Has(letter, e.To) })
		}), nil
	}
}

// independentOfState keeps an edge if every twin of its source has it to every twin of its target.
func independentOfState(machine *explicit.Machine, twins func(int32) []int32) rewiring {
	return func(from int32, own explicit.Edges) ([]explicit.Edge, error) {
		kept, sources := slices.Clone(own), []int32{explicit.Start}
		if from != explicit.Start {
			sources = twins(from)
		}
		for _, source := range sources {
			if len(kept) == 0 {
				break
			}
			edges, err := machine.Edges(source)
			if err != nil {
				return nil, err
			}
			kept = slices.DeleteFunc(kept, func(e explicit.Edge) bool {
				return slices.ContainsFunc(twins(e.To), func(to int32) bool { return !edges.Has(e.Letter, to) })
			})
		}
		return kept, nil
	}
}

// variants returns the nodes whose steps, taken together, are those of a mutant of the equations.
func (c *campaign) variants(m Mutant, node *circuit.Node) (nodes []*circuit.Node) {
	constant := func(b *ts.Builder, value num.Rat) *ts.Term { return b.Const(node.Term(b, m.Signal).Sort, value) }
	values := []num.Rat{m.Value}
	switch m.Operator {
	case Hold:
		return append(nodes, node.Assuming(func(b *ts.Builder) *ts.Term {
			return b.Eq(node.Term(b, m.Signal), constant(b, m.Value))
		}))
	case Flip:
		return append(nodes, node.Redefining(m.Signal, (*ts.Builder).Not))
	case Free:
		values = c.values(m)
	default:
	}
	for _, value := range values {
		nodes = append(nodes, node.Redefining(m.Signal, func(b *ts.Builder, _ *ts.Term) *ts.Term {
			return constant(b, value)
		}))
	}
	return nodes
}

func union(machine *explicit.Machine, nodes []*circuit.Node) (rewiring, error) {
	var variants []*explicit.Machine
	for _, node := range nodes {
		if err := node.CheckFinite(); err != nil {
			return nil, err
		}
		variants = append(variants, machine.Variant(node))
	}
	return func(from int32, _ explicit.Edges) (all []explicit.Edge, err error) {
		for _, variant := range variants {
			edges, err := variant.Edges(from)
			if err != nil {
				return nil, err
			}
			all = append(all, edges...)
		}
		return all, nil
	}, nil
}

func (c *campaign) restriction(m Mutant, machine *explicit.Machine) rewiring {
	var used map[int32]explicit.Edges
	if m.Transitions == Unused {
		used = c.usedSteps()
	}
	return func(from int32, own explicit.Edges) ([]explicit.Edge, error) {
		return slices.DeleteFunc(slices.Clone(own), func(e explicit.Edge) bool {
			switch m.Transitions {
			case Entering:
				return m.Condition.Holds(machine.States.Rows[e.To])
			case Unused: // a letter that the strategy never meets keeps its edges, to stay receptive
				return len(used[from].On(e.Letter)) > 0 && !used[from].Has(e.Letter, e.To)
			default: // a self-loop stays where it is the only way on
				return e.To == from && len(own.On(e.Letter)) > 1
			}
		}), nil
	}
}

// usedSteps plays the simulation out, and answers with an edge that it has used already where it can.
func (c *campaign) usedSteps() map[int32]explicit.Edges {
	type position struct{ impl, spec int32 }
	impl, spec := c.solver.Impl, c.solver.Spec
	used, queue, seen := map[int32]explicit.Edges{}, []position{{}}, map[position]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		at, from := queue[0], spec.States[queue[0].spec]
		for _, move := range impl.Edges[at.impl] {
			answers := slices.DeleteFunc(slices.Clone(spec.Edges[at.spec].On(move.Letter)), func(e explicit.Edge) bool {
				return !c.related(move.To, e.To)
			})
			old := slices.IndexFunc(answers, func(e explicit.Edge) bool {
				return used[from].Has(e.Letter, spec.States[e.To])
			})
			answer := answers[max(old, 0)]
			if old < 0 {
				used[from] = explicit.Sorted(append(used[from], explicit.Edge{
					Letter: answer.Letter, To: spec.States[answer.To],
				}))
			}
			if next := (position{move.To, answer.To}); !seen[next] {
				seen[next], queue = true, append(queue, next)
			}
		}
	}
	return used
}

func (c *campaign) extension(m Mutant, machine *explicit.Machine) rewiring {
	var targets []int32
	for _, s := range c.listing(m.Side).States[1:] {
		if m.Transitions == Entering && m.Condition.Holds(machine.States.Rows[s]) {
			targets = append(targets, s)
		}
	}
	return func(from int32, own explicit.Edges) ([]explicit.Edge, error) {
		if m.Transitions == Restarts {
			first, err := machine.Edges(explicit.Start)
			return slices.Concat(own, first), err
		}
		edges, added := slices.Clone(own), targets
		if m.Transitions == SelfLoops && from != explicit.Start {
			added = []int32{from}
		}
		for _, letter := range c.solver.Alphabet {
			for _, to := range added {
				edges = append(edges, explicit.Edge{Letter: letter, To: to})
			}
		}
		return edges, nil
	}
}
