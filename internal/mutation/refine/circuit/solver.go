package circuit

import (
	"math/big"

	"github.com/lustrace/lustrace/internal/ts/num"
)

// Solver answers questions about a finite Pair, by listing states or by BDDs.
// Only reachable states count.
type Solver interface {
	// States counts the states of each node.
	States() (impl, spec *big.Int)
	// Values lists, in order, at least the values that a slot of the implementation takes.
	Values(slot int) []num.Rat
	// Simulates reports whether the specification simulates the implementation.
	Simulates() (bool, error)
	// Challenge returns the quickest winning move of the implementation from a
	// position that the specification loses, and up to most of the answers.
	Challenge(at Position, most int) (move Step, answers []Step, err error)
	// Counterexample returns a shortest run of the implementation that the
	// specification cannot follow, or nil. Simulates must have said no.
	Counterexample() ([]Step, error)
	// Refusal returns an input that the specification refuses, or nil if it is receptive.
	Refusal() (*Refusal, error)
	// Uncovered returns the states, of those that meet some asked condition, in
	// which an output can take another value without breaking the simulation.
	// Simulates must have said yes.
	Uncovered(output int, asked []Condition) (Uncovered, error)
}

// Position is a state of each node, or the start if they are nil.
type Position struct{ Impl, Spec []num.Rat }

// Refusal is a shortest run after which a node has no step for some inputs.
type Refusal struct {
	Steps  []Step
	Inputs []num.Rat
}

// Uncovered is a set of the implementation's states, to be described piece by piece.
type Uncovered interface {
	// Count returns the size of the set, and the number of states asked about.
	Count() (uncovered, asked *big.Int)
	// Includes reports whether every state that meets a condition is in the set.
	Includes(Condition) bool
	// Nearest returns a shortest run to a state not yet taken, or nil.
	Nearest() ([]Step, error)
	// Take takes the states that meet a condition that the set Includes, and counts them all.
	Take(Condition) *big.Int
}
