package ts

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"

	inner "github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Sort is the kind of a value. An integer may stand wherever a real may.
type Sort struct{ kind inner.Sort }

// Bool returns the sort of truth values.
func Bool() Sort { return Sort{inner.Bool} }

// Int returns the sort of all integers.
func Int() Sort { return Sort{inner.Int} }

// Real returns the sort of all rationals.
func Real() Sort { return Sort{inner.Real} }

// Term is a formula or a number, for use with the Builder that made it.
type Term struct {
	term    *inner.Term
	builder *Builder
}

// Builder makes a system by hand. The first mistake, such as a formula in the
// place of a number, is the error of [Builder.System]. One goroutine at a time may use it.
type Builder struct {
	terms  *inner.Builder
	system inner.System
	names  map[string]bool
	err    error
}

// NewBuilder returns a Builder of an empty system.
func NewBuilder() *Builder { return &Builder{terms: inner.NewBuilder(), names: map[string]bool{}} }

// System returns all that has been built.
func (b *Builder) System() (*System, error) {
	if b.err != nil {
		return nil, b.err
	}
	content := &inner.Content{System: new(b.system), Invariants: inner.FullSet(len(b.system.Properties)).List()}
	return new(System(inner.NewHandle(content))), nil
}

// Var adds a variable, and returns its value at this step.
func (b *Builder) Var(name string, sort Sort) Term {
	b.claim("variable", name)
	b.system.Vars = append(b.system.Vars, inner.Var{Name: name, Sort: sort.kind})
	return b.wrap(b.terms.Var(len(b.system.Vars)-1, sort.kind, nil))
}

// Define gives a variable its value at every step. The definition is an element with the variable's name.
func (b *Builder) Define(variable, value Term) {
	v, term := b.variable(variable), b.own(value)
	b.require((v.Sort == inner.Bool) == (term.Sort == inner.Bool) && term.Sort <= v.Sort,
		"a definition has the wrong sort")
	if b.err == nil {
		element := b.element(b.system.Vars[v.Index].Name, inner.DefinitionElement)
		b.system.Definitions = append(b.system.Definitions, inner.Definition{
			Var: int(v.Index), Value: term, Element: element,
		})
	}
}

// Assert adds an element that is assumed at every step.
func (b *Builder) Assert(name string, holds Term) {
	assertion := inner.Assertion{Holds: b.formula(holds), Element: b.element(name, inner.AssertionElement)}
	b.system.Assertions = append(b.system.Assertions, assertion)
}

// Property adds a formula that should hold at every step.
func (b *Builder) Property(name string, holds Term) {
	b.claim("property", name)
	b.system.Properties = append(b.system.Properties, inner.Property{Name: name, Holds: b.formula(holds)})
}

// Bool returns true or false.
func (b *Builder) Bool(value bool) Term { return b.wrap(b.terms.Bool(value)) }

// Number returns the constant numerator/denominator.
func (b *Builder) Number(numerator, denominator int64) Term {
	b.require(denominator != 0, "a denominator is 0")
	return b.Rat(big.NewRat(numerator, cmp.Or(denominator, 1)))
}

// Rat returns a constant of any size.
func (b *Builder) Rat(value *big.Rat) Term {
	return b.wrap(b.terms.Number(num.FromBig(new(big.Rat).Set(value))))
}

// Pre returns a variable's value at the step before. At step 0 that is arbitrary.
func (b *Builder) Pre(variable Term) Term {
	v := b.variable(variable)
	return b.wrap(b.terms.Pre(int(v.Index), v.Sort, nil))
}

// First returns the formula that holds exactly at step 0.
func (b *Builder) First() Term { return b.wrap(b.terms.First()) }

// Not returns the negation of a formula.
func (b *Builder) Not(x Term) Term { return b.wrap(b.terms.Not(b.formula(x))) }

// And returns the conjunction of two formulas.
func (b *Builder) And(x, y Term) Term { return b.wrap(b.terms.And(b.formula(x), b.formula(y))) }

// Or returns the disjunction of two formulas.
func (b *Builder) Or(x, y Term) Term { return b.wrap(b.terms.Or(b.formula(x), b.formula(y))) }

// If returns x where a condition holds, and y where it does not.
func (b *Builder) If(condition, x, y Term) Term {
	then, otherwise := b.alike(x, y)
	return b.wrap(b.terms.Ite(b.formula(condition), then, otherwise))
}

// Equal returns x = y, for two formulas or two numbers.
func (b *Builder) Equal(x, y Term) Term { return b.wrap(b.terms.Eq(b.alike(x, y))) }

// Less returns x < y.
func (b *Builder) Less(x, y Term) Term { return b.wrap(b.terms.Lt(b.number(x), b.number(y))) }

// AtMost returns x <= y.
func (b *Builder) AtMost(x, y Term) Term { return b.wrap(b.terms.Le(b.number(x), b.number(y))) }

// Add returns x + y.
func (b *Builder) Add(x, y Term) Term { return b.wrap(b.terms.Add(b.number(x), b.number(y))) }

// Sub returns x - y.
func (b *Builder) Sub(x, y Term) Term { return b.wrap(b.terms.Sub(b.number(x), b.number(y))) }

// Mul returns x * y. A property that rests on a product of two variables may stay unknown.
func (b *Builder) Mul(x, y Term) Term { return b.wrap(b.terms.Mul(b.number(x), b.number(y))) }

func (b *Builder) wrap(term *inner.Term) Term { return Term{term, b} }

func (b *Builder) require(holds bool, mistake string) bool {
	if !holds && b.err == nil {
		b.err = errors.New(mistake)
	}
	return holds
}

func (b *Builder) claim(kind, name string) {
	b.require(!b.names[kind+" "+name], fmt.Sprintf("the %s %q is given twice", kind, name))
	b.names[kind+" "+name] = true
}

func (b *Builder) element(name string, kind inner.ElementKind) int {
	b.claim("element", name)
	b.system.Elements = append(b.system.Elements, inner.Element{Name: name, Kind: kind})
	return len(b.system.Elements) - 1
}

// The rest unwrap a term. After a mistake they return some other that is fit for the place.

func (b *Builder) own(t Term) *inner.Term {
	if b.require(t.builder == b, "a term is not from this Builder") {
		return t.term
	}
	return b.terms.False
}

func (b *Builder) variable(t Term) *inner.Term {
	term := b.own(t)
	b.require(term.Op == inner.OpVar, "a term stands in the place of a variable")
	return term
}

func (b *Builder) formula(t Term) *inner.Term {
	if b.require(b.own(t).Sort == inner.Bool, "a number stands in the place of a formula") {
		return b.own(t)
	}
	return b.terms.False
}

func (b *Builder) number(t Term) *inner.Term {
	if b.require(b.own(t).Sort != inner.Bool, "a formula stands in the place of a number") {
		return b.own(t)
	}
	return b.terms.Number(num.Rat{})
}

func (b *Builder) alike(x, y Term) (first, second *inner.Term) {
	if b.own(x).Sort == inner.Bool {
		return b.formula(x), b.formula(y)
	}
	return b.number(x), b.number(y)
}
