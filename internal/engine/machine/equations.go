package machine

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// literal is a term of the system, or its negation. It saves building one.
type literal struct {
	term    *ts.Term
	negated bool
}

// rule gives a variable's value while a guard holds.
type rule struct {
	guard *ts.Term
	value literal
}

// condition holds while its guard does.
type condition struct {
	guard *ts.Term
	holds literal
}

// equations is the kept part of a system, at step 0 or at any later step, with
// as much as possible in the form of acyclic rules: substituting a rule costs
// the solver nothing, while an asserted equality costs it rounds.
type equations struct {
	b        *ts.Builder // for guards, and for equalities solved for a variable
	first    bool
	declared []ts.Var
	vars     []ts.Var // with ranges narrowed by assertions
	// rules gives, by variable, alternatives in order of priority. Where no
	// guard holds, the variable is an input.
	rules      [][]rule
	conditions []condition
	// demoted holds the rules that close a loop, and so only constrain.
	demoted  map[int][]rule
	importer *ts.Rewriter
}

func solve(system *ts.System, kept ts.Set, first bool, b *ts.Builder, guardOf func(element int) *ts.Term) *equations {
	e := &equations{
		b: b, first: first, declared: system.Vars,
		vars: slices.Clone(system.Vars), rules: make([][]rule, len(system.Vars)),
		importer: ts.NewImporter(b),
	}
	store := make([]rule, 0, len(system.Definitions))
	for _, d := range system.Definitions {
		if kept.Keeps(d.Element) {
			store = append(store, rule{guardOf(d.Element), literal{term: d.Value}})
			e.rules[d.Var] = slices.Clip(store[len(store)-1:])
		}
	}
	for _, a := range system.Assertions {
		if kept.Keeps(a.Element) {
			e.assume(guardOf(a.Element), a.Holds, true)
		}
	}
	e.cutLoops()
	return e
}

// assume splits a formula into conjuncts, and turns those that it can into rules.
func (e *equations) assume(guard, formula *ts.Term, value bool) {
	t, positive := formula.Atom()
	positive = positive == value
	switch {
	case t.Op == ts.OpAnd && positive:
		for _, conjunct := range t.Args {
			e.assume(guard, conjunct, true)
		}
	case t.Op == ts.OpAnd && len(t.Args) == 2 && e.isPhase(t.Args[0]):
		e.assume(guard, t.Args[1], false)
	case t.Op == ts.OpAnd && len(t.Args) == 2 && e.isPhase(t.Args[1]):
		e.assume(guard, t.Args[0], false)
	case t.Op == ts.OpIte && t.Args[0].Op == ts.OpFirst && e.first:
		e.assume(guard, t.Args[1], positive)
	case t.Op == ts.OpIte && t.Args[0].Op == ts.OpFirst:
		e.assume(guard, t.Args[2], positive)
	case t.Op == ts.OpVar && e.pin(guard, t, positive):
	case t.Op == ts.OpIff && e.solveIff(guard, t, positive):
	case t.Op == ts.OpEq && positive && e.solveEquality(guard, t):
	case t.Op == ts.OpLe && e.narrow(guard, t, positive):
	default:
		e.conditions = append(e.conditions, condition{guard, literal{t, !positive}})
	}
}

// isPhase reports whether t just says which of the two phases this is.
func (e *equations) isPhase(t *ts.Term) bool {
	atom, positive := t.Atom()
	return atom.Op == ts.OpFirst && positive == e.first
}

// pin makes an asserted variable a constant, and assumes its definition instead.
func (e *equations) pin(guard, v *ts.Term, value bool) bool {
	displaced := e.rules[v.Index]
	if len(displaced) > 1 {
		return false
	}
	e.rules[v.Index] = append([]rule{{guard, literal{term: e.b.Bool(value)}}}, displaced...)
	for _, r := range displaced {
		e.assume(e.b.And(guard, r.guard), r.value.term, value != r.value.negated)
	}
	return true
}

// input follows plain copies from t, and returns the input that they end at.
func (e *equations) input(t *ts.Term) *ts.Term {
	const maxCopies = 16 // copies may form a loop
	for range maxCopies {
		if t.Op != ts.OpVar {
			break
		}
		rules := e.rules[t.Index]
		if len(rules) == 0 {
			return t
		}
		if !rules[0].guard.IsTrue() || rules[0].value.negated {
			break
		}
		t = rules[0].value.term
	}
	return nil
}

// preferred reports whether to solve for x rather than y. Later variables are
// likelier to be mere wiring.
func preferred(x, y *ts.Term) bool { return x != nil && (y == nil || x.Index > y.Index) }

func (e *equations) solveIff(guard, iff *ts.Term, positive bool) bool {
	v, value := e.input(iff.Args[0]), iff.Args[1]
	if other := e.input(value); preferred(other, v) {
		v, value = other, iff.Args[0]
	}
	if v != nil {
		e.rules[v.Index] = []rule{{guard, literal{value, !positive}}}
	}
	return v != nil
}

func (e *equations) solveEquality(guard, equality *ts.Term) bool {
	form := equality.Args[0]
	var v, through *ts.Term
	var coef num.Rat
	for term, c := range form.Monomials {
		input := e.input(term)
		if preferred(input, v) && (input.Sort == ts.Real || form.Sort == ts.Int && c.Abs().IsOne()) {
			v, through, coef = input, term, c
		}
	}
	if v == nil {
		return false
	}
	// through = (bound - the rest of the form) / coef
	value := e.b.Sum(e.importer.RewriteAll([]*ts.Term{through, form}),
		[]num.Rat{num.Int(1), coef.Inv().Neg()}, equality.Value.Quo(coef))
	if value.Op == ts.OpVar && len(form.Args) == 2 {
		// The system's own term keeps later lookups within one Builder.
		value = form.Args[1-slices.Index(form.Args, through)]
	}
	e.rules[v.Index] = []rule{{guard, literal{term: value}}}
	return true
}

// narrow makes an asserted bound on an integer input part of its range.
func (e *equations) narrow(guard, bound *ts.Term, holds bool) bool {
	v := e.input(bound.Args[0])
	if v == nil || v.Sort != ts.Int || !guard.IsTrue() {
		return false
	}
	asserted := &ts.Range{High: bound.Value, HasHigh: holds, Low: bound.Value.Add(num.Int(1)), HasLow: !holds}
	narrowed := e.vars[v.Index].Range.Meet(asserted)
	if narrowed.Empty() || bound.Args[0].Sort != ts.Int {
		return false
	}
	e.vars[v.Index].Range = narrowed
	return true
}

func (e *equations) cutLoops() {
	cuts := ts.LoopCuts(len(e.vars), func(v int, visit func(*ts.Term)) {
		for _, r := range e.rules[v] {
			visit(r.value.term)
			if r.guard.IsTrue() {
				return
			}
		}
	})
	e.demoted = map[int][]rule{}
	for v, cut := range cuts {
		if cut {
			e.demoted[v], e.rules[v] = e.rules[v], nil
		}
	}
}
