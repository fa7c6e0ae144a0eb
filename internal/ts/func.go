package ts

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts/num"
)

// FuncKind tells uninterpreted functions from non-linear arithmetic.
type FuncKind uint8

// The kinds of function. A division by zero is an unspecified function of the
// dividend, so its value comes from a Table as an uninterpreted function's does.
const (
	Uninterpreted FuncKind = iota
	Product
	Quotient    // of reals
	IntQuotient // Euclidean
	Remainder   // Euclidean, so never negative
)

// Func is one mapping from scalars to a scalar, the same at every step.
// Functions are the same if they are the same pointer.
type Func struct {
	Name   string
	Kind   FuncKind
	Params []Sort
	Result Sort
}

// The non-linear operators. They never change.
var (
	IntProductFunc  = &Func{"*", Product, []Sort{Int, Int}, Int}
	RealProductFunc = &Func{"*", Product, []Sort{Real, Real}, Real}
	QuotientFunc    = &Func{"/", Quotient, []Sort{Real, Real}, Real}
	IntQuotientFunc = &Func{"div", IntQuotient, []Sort{Int, Int}, Int}
	RemainderFunc   = &Func{"mod", Remainder, []Sort{Int, Int}, Int}
)

// Compute returns the function's value where arithmetic fixes it.
func (f *Func) Compute(args []num.Rat) (value num.Rat, fixed bool) {
	switch {
	case f.Kind == Product:
		return args[0].Mul(args[1]), true
	case f.Kind == Uninterpreted || args[1].IsZero():
		return num.Rat{}, false
	case f.Kind == Quotient:
		return args[0].Quo(args[1]), true
	case f.Kind == IntQuotient:
		return args[0].Div(args[1]), true
	}
	return args[0].Mod(args[1]), true
}

// Row is the value of a function at one point.
type Row struct {
	Func   *Func
	Args   []num.Rat
	Result num.Rat
}

// Table lists values of functions. A point that it does not list has value 0
// (or false).
type Table []Row

// Lookup returns the value listed for f at args.
func (t Table) Lookup(f *Func, args []num.Rat) (value num.Rat, listed bool) {
	for _, row := range t {
		if row.Func == f && slices.EqualFunc(row.Args, args, num.Rat.Equal) {
			return row.Result, true
		}
	}
	return num.Rat{}, false
}

// Call returns f at args: by arithmetic where that fixes it, else as listed.
func (t Table) Call(f *Func, args []num.Rat) num.Rat {
	value, fixed := f.Compute(args)
	if !fixed {
		value, _ = t.Lookup(f, args)
	}
	return value
}
