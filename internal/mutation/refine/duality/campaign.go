package duality

import (
	"cmp"
	"context"
	"slices"

	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/mutation/refine/explicit"
)

// Options chooses mutants. The zero value asks, of every operator, for the
// mutants that can tell something: those that change either node, remove
// behaviour from the specification, or add it to the implementation.
type Options struct {
	Operators []Operator
	// Side, if set, has every chosen operator applied to it, and the other to none.
	Side    Side
	Pattern mutation.Pattern
	// Steps is the length of faults in time, at most MaxSteps. The default is 1.
	Steps int
	// Restrict and Extend are conditions on states: steps into them are removed, or added.
	Restrict, Extend []string
	// NoTheorems checks every mutant, even where a duality gives the answer.
	NoTheorems bool
}

// Status sums up a mutant. It goes by containment, the weaker relation.
type Status string

// The statuses.
const (
	Caught    Status = "caught"    // the refinement breaks
	Satisfied Status = "satisfied" // it stands, and that is a finding
	// it stands, as the implementation gains no trace or the specification loses none
	NoEffect     Status = "no-effect"
	NotReceptive Status = "not-receptive" // it stands, but the mutant refuses an input that the node accepts
	Undecided    Status = "unknown"
)

// Result is what became of a mutant.
type Result struct {
	Mutant
	Status                  Status
	Reason                  string
	Containment, Simulation circuit.Verdict
	// Theorem is the number of the theorem that gave a verdict from that of the
	// mutant at index Dual, or 0.
	Theorem, Dual int
	// Tighter is set for a specification's mutant that is Satisfied.
	Tighter *Tighter
}

type campaign struct {
	Options
	ctx     context.Context
	pair    *circuit.Pair
	solver  *explicit.Solver
	space   *explicit.Space
	pattern *pattern
	// related is the simulation, or nil if there is none.
	related func(impl, spec int32) bool
	results []Result
}

// Run judges the mutants of a pair whose containment holds.
func Run(ctx context.Context, pair *circuit.Pair, solver *explicit.Solver, options Options) ([]Result, error) {
	c := &campaign{Options: options, ctx: ctx, pair: pair, solver: solver, space: solver.Space}
	c.Steps = max(c.Steps, 1)
	alone, err := patternModel(c.Pattern, pair.Impl.Model)
	if err != nil {
		return nil, err
	}
	c.pattern, err = newPattern(ctx, alone, pair, solver)
	if err != nil {
		return nil, err
	}
	simulation, err := explicit.Simulate(c.space, solver.Impl.Graph, solver.Spec.Graph)
	if err != nil {
		return nil, err
	}
	if simulation.Holds {
		c.related = simulation.Related
	}
	mutants, err := c.chosen()
	if err != nil {
		return nil, err
	}
	for _, m := range mutants {
		r := Result{Mutant: m}
		if err := c.judgeForAllValues(&r); circuit.Obstructed(err) {
			r.Status, r.Reason = Undecided, circuit.Reason(err)
		} else if err != nil {
			return nil, err
		}
		c.results = append(c.results, r)
	}
	return c.results, nil
}

// chosen lists the implementation's mutants first, since the theorems start from those.
func (c *campaign) chosen() (all []Mutant, err error) {
	for _, side := range []Side{Impl, Spec} {
		pointless := map[Side]Class{Impl: Removes, Spec: Adds}[side]
		for _, operator := range Operators() {
			wanted := c.Side == side || c.Side == "" && operator.Class() != pointless
			if !wanted || c.Operators != nil && !slices.Contains(c.Operators, operator) {
				continue
			}
			mutants, err := c.mutants(side, operator)
			if err != nil {
				return nil, err
			}
			all = append(all, mutants...)
		}
	}
	return all, nil
}

func (c *campaign) listing(side Side) *explicit.Listing {
	if side == Impl {
		return c.solver.Impl
	}
	return c.solver.Spec
}

func (c *campaign) judge(r *Result) error {
	if err := c.ctx.Err(); err != nil {
		return err
	}
	c.derive(r)
	if r.Containment == circuit.Fails {
		r.Status = Caught
		return nil
	}
	mutant, err := c.build(r.Mutant, c.space.MaxStates)
	if circuit.Obstructed(err) && r.Side == Impl && c.caughtEarly(r.Mutant) {
		r.Status, r.Containment, r.Simulation = Caught, circuit.Fails, circuit.Fails
		return nil
	}
	if err != nil {
		return err
	}
	// The mutant has an effect unless lower is contained in upper.
	impl, spec, lower, upper := mutant.Graph, c.solver.Spec.Graph, mutant.Graph, c.solver.Impl.Graph
	if r.Side == Spec {
		impl, spec, lower, upper = c.solver.Impl.Graph, mutant.Graph, c.solver.Spec.Graph, mutant.Graph
	}
	if err := c.decide(impl, spec, &r.Containment, &r.Simulation); err != nil || r.Containment == circuit.Fails {
		r.Status = Caught
		return err
	}
	if r.Operator.Class() == Removes && !mutant.retainsReceptiveness() {
		r.Status = NotReceptive
		return nil
	}
	var harmless, simulated circuit.Verdict
	if err := c.decide(lower, upper, &harmless, &simulated); err != nil || harmless == circuit.Holds {
		r.Status = NoEffect
		return err
	}
	r.Status = Satisfied
	if r.Side == Spec {
		r.Tighter, err = c.tighter(r.Mutant, mutant.Graph)
	}
	return err
}

// decide fills in those of two verdicts that are unknown.
func (c *campaign) decide(impl, spec *explicit.Graph, containment, simulation *circuit.Verdict) error {
	if *simulation == circuit.Unknown {
		s, err := explicit.Simulate(c.space, impl, spec)
		if err != nil {
			return err
		}
		*simulation = circuit.VerdictOf(s.Holds)
	}
	if *simulation == circuit.Holds || *containment != circuit.Unknown {
		*containment = cmp.Or(*containment, circuit.Holds)
		return nil
	}
	escape, err := explicit.Escape(c.space, impl, spec)
	if err == nil {
		*containment = circuit.VerdictOf(escape == nil)
	}
	return err
}

// derive takes the verdicts of a specification's mutant from its dual, under a
// fault that always strikes:
//
//  1. A flipped input or output is its own dual, for both relations.
//  2. If the specification contains the delayed implementation, the premature
//     specification contains the implementation. Every trace must go on for the
//     delay to show it, so the implementation may have no dead end.
//  3. If the implementation with an input freed breaks a relation, so does the
//     specification less what depends on that input.
//
// The paper states Theorems 1 and 3 for control signals too, given that all
// outputs are control signals. That is not enough: the mutant may reach states
// that the original does not. The tests hold a counterexample to each.
func (c *campaign) derive(r *Result) {
	if r.Side != Spec || c.Pattern.Kind != mutation.Always || c.NoTheorems {
		return
	}
	dual := func(operator Operator) *Result {
		r.Dual = slices.IndexFunc(c.results, func(d Result) bool {
			return d.Side == Impl && d.Operator == operator && d.Place == r.Place && d.index == r.index
		})
		if r.Dual < 0 {
			return &Result{}
		}
		return &c.results[r.Dual]
	}
	switch {
	case r.Operator == Flip && r.Place != State:
		d := dual(Flip)
		r.Theorem, r.Containment, r.Simulation = 1, d.Containment, d.Simulation
	case r.Operator == Premature && !slices.ContainsFunc(c.solver.Impl.Edges, func(e explicit.Edges) bool {
		return len(e) == 0
	}):
		r.Theorem, r.Containment = 2, only(dual(Delay).Containment, circuit.Holds)
	case r.Operator == Independent && r.Place == Input:
		d := dual(Free)
		r.Theorem = 3
		r.Containment = only(d.Containment, circuit.Fails)
		r.Simulation = only(d.Simulation, circuit.Fails)
	}
	if r.Containment == circuit.Unknown && r.Simulation == circuit.Unknown {
		r.Theorem, r.Dual = 0, 0
	}
}

// only keeps a verdict if it is the one that carries over.
func only(known, wanted circuit.Verdict) circuit.Verdict {
	if known == wanted {
		return known
	}
	return circuit.Unknown
}

// built is a mutant's graph.
type built struct {
	*explicit.Graph
	states  []state
	machine *explicit.Machine
}

// build lists a mutant. After expanding some states, it leaves the rest without edges.
func (c *campaign) build(m Mutant, expand int) (*built, error) {
	f, machine, err := c.newFault(m)
	if err != nil {
		return nil, err
	}
	steps := c.pattern.inject(f)
	graph, states, err := explicit.Explore(c.space, explicit.Source[state]{
		Name: "a mutant of " + machine.Node.Name, Start: state{label: explicit.NoLabel},
		Label: func(s state) int32 { return s.label },
		Steps: func(from state, emit func(int32, state)) error {
			expand--
			if expand < -1 { // the start is no state
				return nil
			}
			return steps(from, emit)
		},
	})
	return &built{graph, states, machine}, err
}

// caughtEarly looks for a failure near the start of a mutant that is too large to list,
// such as one whose counter is never reset.
func (c *campaign) caughtEarly(m Mutant) bool {
	const shareOfLimit = 32
	beginning, err := c.build(m, c.space.MaxStates/shareOfLimit)
	if err != nil {
		return false
	}
	escape, err := explicit.Escape(c.space, beginning.Graph, c.solver.Spec.Graph)
	return err == nil && escape != nil
}

// retainsReceptiveness reports whether each state still accepts the letters that it did.
func (b *built) retainsReceptiveness() bool {
	for v, s := range b.states {
		own, err := b.machine.Edges(s.base) // computed while building
		if err != nil ||
			slices.ContainsFunc(own, func(e explicit.Edge) bool { return len(b.Edges[v].On(e.Letter)) == 0 }) {
			return false
		}
	}
	return true
}
