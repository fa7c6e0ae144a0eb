// Package smt decides formulas over Booleans, integers, reals and functions.
//
// The embedded solver is lazy: gini solves the Boolean skeleton (encode.go),
// the atoms that justify its model are collected (justify.go) and handed to
// package arith (theory.go), and each conflict goes back to gini as a clause
// (explain.go). A numeric "if" costs no atom: under a Boolean model it simply
// stands for the branch that is taken.
package smt

import (
	"errors"
	"slices"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

var (
	// ErrUndecided says that a solver gave up on one query. It can take others.
	ErrUndecided = errors.New("the solver gave up")
	// ErrNonLinear says that the only solutions found give a product or a quotient a wrong value.
	ErrNonLinear = errors.New("non-linear arithmetic is not settled; try --solver z3")
	// ErrProcess marks the failure of an outside solver.
	ErrProcess = errors.New("solver failure")
)

// Solver answers a series of queries about terms of one Builder. A variable
// and its "pre" are unrelated unknowns, each within its range.
type Solver interface {
	// Assert adds a formula for good.
	Assert(formula *ts.Term)
	// Check reports whether the assertions and the assumptions can all hold.
	// An error means that nothing is known.
	Check(assumptions ...*ts.Term) (satisfiable bool, err error)
	// CheckAny is Check, with one of the options required to hold as well.
	CheckAny(options []*ts.Term, assumptions ...*ts.Term) (satisfiable bool, err error)
	// Model returns the solution that the last check found, until the next.
	Model() *Model
	// Needed reports whether the refutation that the last check found used an
	// assumption.
	Needed(assumption *ts.Term) bool
	// Close frees what the solver holds.
	Close()
}

// Factory makes a solver that adds terms to b as it needs, calls poll now and
// then, and gives up with the error that poll returns.
type Factory func(b *ts.Builder, poll func() error) Solver

// Model evaluates any term of the solver's Builder.
type Model struct {
	ts.Evaluator
	// Functions holds the points that the solution relies on. The embedded
	// solver may give a non-linear operator a value that arithmetic does not.
	Functions ts.Table
}

// IsExact reports whether every non-linear operator has the value that arithmetic gives it.
func (m *Model) IsExact() bool {
	return !slices.ContainsFunc(m.Functions, func(row ts.Row) bool {
		exact, fixed := row.Func.Compute(row.Args)
		return fixed && !exact.Equal(row.Result)
	})
}

// NewModel returns a model whose variables have the values that leaf gives.
func NewModel(leaf func(*ts.Term) num.Rat) *Model {
	m := &Model{}
	m.Leaf = leaf
	m.Call = func(f *ts.Func, args []num.Rat) num.Rat {
		if value, listed := m.Functions.Lookup(f, args); listed {
			return value
		}
		value, _ := f.Compute(args)
		return value
	}
	return m
}
