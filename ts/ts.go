// Package ts holds the transition systems that lustrace verifies.
//
// A system is a set of variables, each of which has a value at every step. A
// definition gives a variable's value from those of this step and the one before;
// a variable with no definition is an input. An assertion is assumed at every
// step, and a property should hold at every step.
//
// Definitions and assertions are the system's elements, of which cores are made.
// Without its definition a variable is an input; without an assertion there are
// more traces. Integers and reals are unbounded and exact.
//
// Package lustre makes a [System] of a model, and a [Builder] makes one by hand.
package ts

import (
	"math/big"
	"slices"

	inner "github.com/lustrace/lustrace/internal/ts"
)

// System is a transition system. It never changes, and any goroutine may use it.
type System inner.Handle

// Elements returns the names of the definitions and assertions that cores are made of.
func (s *System) Elements() []string {
	content := inner.Handle(*s).Open()
	return content.Names(content.AllElements())
}

// Properties returns the names of the properties.
func (s *System) Properties() (names []string) {
	content := inner.Handle(*s).Open()
	for _, p := range content.Invariants {
		names = append(names, content.Properties[p].Name)
	}
	return names
}

// Trace is a finite run of a system.
type Trace inner.TraceHandle

// Len returns the number of steps.
func (t *Trace) Len() int {
	_, trace := inner.TraceHandle(*t).Open()
	return len(trace.Steps)
}

// Value returns a variable's value at a step, counted from 0. False and true are
// 0 and 1, and an enum's values count from 0. It returns nil if the trace has no such value.
func (t *Trace) Value(variable string, step int) *big.Rat {
	system, trace := inner.TraceHandle(*t).Open()
	v := slices.IndexFunc(system.Vars, func(v inner.Var) bool { return v.Name == variable })
	if v < 0 || step < 0 || step >= len(trace.Steps) || trace.Unread.Has(v) {
		return nil
	}
	return new(big.Rat).Set(trace.Steps[step][v].Big())
}
