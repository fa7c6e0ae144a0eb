package duality

// A mutation that ranges over a type too large to list is judged on the values
// that the nodes reach and, if it survives, again with some that they do not.
// One such value stands for all the others in two cases:
//
//   - As an output of the implementation, the specification cannot show it.
//   - As a twin of a state, no step leads to it, so no step is independent.
//
// But equations read a freed variable of the state, and may tell any two values
// apart. There the values are a sample, and the true mutant may have more traces.

import (
	"slices"

	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

func (c *campaign) judgeForAllValues(r *Result) error {
	err := c.judge(r)
	if err != nil || r.Status == Caught || !c.needsUnreached(r.Mutant) {
		return err
	}
	sampled := r.Operator == Free && r.Place == State
	if sampled && r.Side == Spec {
		// Containment holds already, but more values might mend the simulation.
		r.Simulation = only(r.Simulation, circuit.Holds)
		return nil
	}
	*r = Result{Mutant: r.Mutant}
	r.widened = true
	err = c.judge(r)
	if !sampled || r.Status == Caught {
		return err
	}
	r.Containment = circuit.Unknown
	r.Simulation = only(r.Simulation, circuit.Fails)
	r.Status = Undecided
	r.Reason = "it survives the values tried, but " + r.Signal.Name + " has too many to try them all"
	return err
}

// needsUnreached reports whether values that no node takes may change a mutant's verdict.
func (c *campaign) needsUnreached(m Mutant) bool {
	node := c.listing(m.Side).Machine.Node
	large := func(v circuit.Variable) bool { return node.Declared(v) == nil }
	switch {
	case m.Operator == Noise:
		return m.Side == Impl && slices.ContainsFunc(node.State[:node.Outputs], large)
	case m.Place == Output:
		return m.Side == Impl && m.Operator == Free && large(m.Signal)
	case m.Place == State:
		return (m.Operator == Free || m.Operator == Independent) && large(m.Signal)
	}
	return false
}

// unreached returns the least and the greatest value of a range that is next to a reached one, and not reached.
// The reached values are in order.
func unreached(reached []num.Rat, within *ts.Range) []num.Rat {
	var others []num.Rat
	for _, value := range reached {
		for _, next := range []num.Rat{value.Sub(num.Int(1)), value.Add(num.Int(1))} {
			_, found := slices.BinarySearchFunc(reached, next, num.Rat.Cmp)
			if !found && within.Contains(next) {
				others = append(others, next)
			}
		}
	}
	others = circuit.Sorted(others)
	if len(others) > 2 {
		return []num.Rat{others[0], others[len(others)-1]}
	}
	return others
}
