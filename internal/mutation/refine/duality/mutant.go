// Package duality applies the mutations of circuits from "On the Duality
// between Vacuity and Coverage" to the two sides of a refinement.
//
//	mutant.go    what a mutant is, and which there are
//	fault.go     mutations of signals and of transitions
//	timing.go    mutations of time: delay, prematureness and the like
//	pattern.go   controlled injection
//	campaign.go  judging mutants, by a check or by a theorem
//	unreached.go values of a signal that the nodes never take
//	tighter.go   a specification's mutant as Lustre
package duality

import (
	"fmt"
	"slices"

	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Operator is a kind of mutation.
type Operator string

// The operators.
const (
	Restrict    Operator = "restrict"
	Independent Operator = "independent"
	Hold        Operator = "hold"
	Flip        Operator = "flip"
	Stuck       Operator = "stuck"
	Delay       Operator = "delay"
	Premature   Operator = "premature"
	Permute     Operator = "permute"
	Stutter     Operator = "stutter"
	Noise       Operator = "noise"
	Extend      Operator = "extend"
	Free        Operator = "free"
)

// Operators lists them all.
func Operators() []Operator {
	return []Operator{Restrict, Independent, Hold, Flip, Stuck, Delay, Premature, Permute, Stutter, Noise, Extend, Free}
}

// Class says what an operator does to a circuit's behaviour.
type Class string

// The classes.
const (
	Removes Class = "removes"
	Changes Class = "changes"
	Adds    Class = "adds"
)

// Class returns the operator's class.
func (o Operator) Class() Class {
	switch o {
	case Restrict, Independent, Hold:
		return Removes
	case Extend, Free:
		return Adds
	default:
		return Changes
	}
}

// Satisfaction is the paper's word for a refinement that a mutant of the class leaves standing.
func (c Class) Satisfaction() string {
	return map[Class]string{Removes: "vacuous", Changes: "diverse", Adds: "loose"}[c]
}

// Side names the node that is mutated.
type Side string

// The sides.
const (
	Impl Side = "impl"
	Spec Side = "spec"
)

// Place says where a signal is mutated.
type Place string

// The places.
const (
	Input  Place = "input"  // as the node reads it
	Output Place = "output" // as it is observed; the node's own readers are spared
	State  Place = "state"  // a remembered variable, for all its readers: the paper's control signal
	Choice Place = "choice" // an input that is not observed
)

// Transitions names what a restriction removes or an extension adds.
type Transitions string

// The sets of transitions.
const (
	SelfLoops Transitions = "self-loops"
	Restarts  Transitions = "restarts"     // from any state, the first steps
	Unused    Transitions = "unused steps" // of the specification, by one winning strategy
	Entering  Transitions = "steps into"   // the states that meet a condition
)

// Mutant is one mutation of one node.
type Mutant struct {
	Side     Side
	Operator Operator

	Place  Place
	Signal circuit.Variable
	Value  num.Rat // of Hold and Stuck
	index  int     // of the signal among the inputs, or in the state
	// widened adds values that the nodes never take to those of a signal whose type is too large to list.
	widened bool

	Steps       int
	Transitions Transitions
	Condition   circuit.Condition
	condition   string
}

// String describes the mutation.
func (m Mutant) String() string {
	signal := string(m.Place) + " " + m.Signal.Name
	switch m.Operator {
	case Restrict, Extend:
		verb := map[Operator]string{Restrict: "remove", Extend: "add"}[m.Operator]
		if m.Transitions == Entering {
			return fmt.Sprintf("%s %s (%s)", verb, m.Transitions, m.condition)
		}
		return fmt.Sprint(verb, " ", m.Transitions)
	case Independent:
		return "remove what depends on " + signal
	case Hold:
		return fmt.Sprintf("hold %s to %s", signal, m.Signal.Literal(m.Value))
	case Stuck:
		return fmt.Sprintf("%s stuck at %s", signal, m.Signal.Literal(m.Value))
	case Flip, Free:
		return fmt.Sprint(m.Operator, " ", signal)
	case Delay:
		return fmt.Sprint("outputs late by ", m.Steps)
	case Premature:
		return fmt.Sprint("outputs early by ", m.Steps)
	case Permute:
		return fmt.Sprintf("outputs reversed in blocks of %d", m.Steps+1)
	default:
		return fmt.Sprint(m.Operator, " for ", m.Steps)
	}
}

// mutants lists those of one operator on one side.
func (c *campaign) mutants(side Side, operator Operator) (list []Mutant, err error) {
	base, node := Mutant{Side: side, Operator: operator}, c.listing(side).Machine.Node
	switch operator {
	case Restrict:
		fixed := []Transitions{SelfLoops}
		if side == Spec && c.related != nil {
			fixed = append(fixed, Unused)
		}
		return transitionMutants(base, node, fixed, c.Restrict)
	case Extend:
		return transitionMutants(base, node, []Transitions{SelfLoops, Restarts}, c.Extend)
	case Delay, Premature, Permute, Stutter, Noise:
		base.Steps = c.Steps
		return []Mutant{base}, nil
	default:
	}
	for _, m := range signals(base, node) {
		if !m.applies(node) {
			continue
		}
		values := []num.Rat{{}}
		if operator == Hold || operator == Stuck {
			values = extremesIfMany(c.values(m))
		}
		for _, m.Value = range values {
			list = append(list, m)
		}
	}
	return list, nil
}

func transitionMutants(
	m Mutant, node *circuit.Node, fixed []Transitions, conditions []string,
) (list []Mutant, err error) {
	for _, m.Transitions = range fixed {
		list = append(list, m)
	}
	for _, text := range conditions {
		m.Condition, err = node.ParseCondition(text)
		if err != nil {
			return nil, err
		}
		m.Transitions, m.condition = Entering, m.Condition.Format(node.State)
		list = append(list, m)
	}
	return list, nil
}

// signals places a mutant on each signal of a node.
func signals(m Mutant, node *circuit.Node) (list []Mutant) {
	add := func(place Place, variables []circuit.Variable) {
		for m.index, m.Signal = range variables {
			m.Place = place
			list = append(list, m)
		}
	}
	add(Input, node.Inputs)
	add(Output, node.State[:node.Outputs])
	add(State, node.State)
	add(Choice, node.Choices())
	return list
}

func (m Mutant) applies(node *circuit.Node) bool {
	hidden := m.Place == State && m.index >= node.Outputs && !slices.Contains(node.Inputs, m.Signal)
	switch m.Operator {
	case Hold:
		return m.Place == Output || m.Place == Choice || hidden && node.Defines(m.Signal)
	case Independent:
		return m.Place == Input || hidden
	default:
		changeable := m.Place == Input || m.Place == Output ||
			m.Place == State && m.Signal.Remembered && node.Defines(m.Signal)
		return changeable && (m.Operator != Flip || m.Signal.IsBool())
	}
}

func extremesIfMany(values []num.Rat) []num.Rat {
	const most = 4
	if len(values) > most {
		return []num.Rat{values[0], values[len(values)-1]}
	}
	return values
}

// values lists those of a mutant's signal: its type's, or else those that it is seen to take.
func (c *campaign) values(m Mutant) []num.Rat {
	listing := c.listing(m.Side)
	declared := listing.Machine.Node.Declared(m.Signal)
	var reached []num.Rat
	switch {
	case m.Place == Input:
		return circuit.Values(c.pair.Ranges[m.index])
	case declared != nil || m.Place == Choice:
		return declared
	case m.Place == Output:
		reached = circuit.Sorted(slices.Concat(c.solver.Impl.Values(m.index), c.solver.Spec.Values(m.index)))
	default:
		reached = listing.Values(m.index)
	}
	if !m.widened {
		return reached
	}
	return slices.Concat(reached, unreached(reached, listing.Machine.Node.System.Vars[m.Signal.Index].Range))
}
