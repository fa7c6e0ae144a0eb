package vacuity

import (
	"github.com/lustrace/lustrace/internal/mutation/variant"
	"github.com/lustrace/lustrace/internal/num"
	"github.com/lustrace/lustrace/internal/ts"
)

// move gives an input's value at the next step, as a term about this one. Any
// move is sound, since what it leads to is checked.
type move func(v int) *ts.Term

// mover writes formulas about the step after this one.
type mover struct {
	b      *ts.Builder
	system *ts.System
	// rules gives a variable's definition or, for an input, an asserted equality
	// solved for it. Where there is none, or it would close a loop, the move chooses.
	rules []*ts.Definition
	// looped are the definitions that are no rules, and so only constrain.
	looped []ts.Definition
	// remembers says that what works has read depends on earlier steps.
	remembers bool
}

func newMover(system *ts.System) *mover {
	m := &mover{b: ts.NewBuilder(), system: system, rules: system.DefinitionsByVar()}
	definitions, seen := system.DefinitionsByVar(), map[*ts.Term]bool{}
	for _, a := range system.Assertions {
		m.solve(a.Holds, definitions, seen)
	}
	for v, cut := range variant.LoopCuts(m.rules) {
		if cut {
			m.rules[v] = nil
		}
	}
	for _, d := range system.Definitions {
		if m.rules[d.Var] == nil {
			m.looped = append(m.looped, d)
		}
	}
	return m
}

// solve makes rules of the equalities among an asserted formula's conjuncts.
func (m *mover) solve(t *ts.Term, definitions []*ts.Definition, seen map[*ts.Term]bool) {
	if seen[t] {
		return
	}
	seen[t] = true
	isOpen := func(x *ts.Term) bool { return x.Op == ts.OpVar && m.rules[x.Index] == nil }
	rule := func(x, value *ts.Term) { m.rules[x.Index] = &ts.Definition{Var: int(x.Index), Value: value} }
	switch {
	case t.Op == ts.OpAnd:
		for _, conjunct := range t.Args {
			m.solve(conjunct, definitions, seen)
		}
	case t.Op == ts.OpVar && definitions[t.Index] != nil:
		m.solve(definitions[t.Index].Value, definitions, seen)
	case t.Op == ts.OpIff && isOpen(t.Args[0]):
		rule(t.Args[0], t.Args[1])
	case t.Op == ts.OpIff && isOpen(t.Args[1]):
		rule(t.Args[1], t.Args[0])
	case t.Op == ts.OpEq:
		for x, coef := range t.Args[0].Monomials {
			if isOpen(x) && (x.Sort == ts.Real || t.Args[0].Sort == ts.Int && coef.Abs().IsOne()) {
				both := ts.NewImporter(m.b).RewriteAll([]*ts.Term{x, t.Args[0]})
				rule(x, m.b.Sum(both, []num.Rat{num.Int(1), coef.Inv().Neg()}, t.Value.Quo(coef)))
				return
			}
		}
	}
}

func (m *mover) now(v int) *ts.Term { return m.b.Var(v, m.system.Vars[v].Sort, m.system.Vars[v].Range) }

// repeat chooses the values that a step once had.
func (m *mover) repeat(next []num.Rat) move {
	return func(v int) *ts.Term { return m.b.Const(m.system.Vars[v].Sort, next[v]) }
}

// shift changes each value as it once changed from one step to the next.
func (m *mover) shift(last, next []num.Rat) move {
	return func(v int) *ts.Term {
		if m.system.Vars[v].Sort == ts.Bool {
			return m.b.Literal(m.now(v), last[v].Equal(next[v]))
		}
		return m.b.Add(m.now(v), m.b.Number(next[v].Sub(last[v])))
	}
}

// works returns the formula that a move leads to a step that the model allows.
func (m *mover) works(choose move) *ts.Term {
	b := m.b
	var allowed []*ts.Term
	var next *ts.Rewriter
	next = ts.NewRewriter(b, func(leaf *ts.Term) *ts.Term {
		m.remembers = m.remembers || leaf.Op != ts.OpVar
		v := int(leaf.Index)
		switch leaf.Op {
		case ts.OpFirst:
			return b.False
		case ts.OpPre:
			return m.now(v)
		}
		value := choose(v)
		if m.rules[v] != nil {
			value = next.Rewrite(m.rules[v].Value)
		}
		if r := m.system.Vars[v].Range; r != nil {
			allowed = append(allowed, b.Within(value, r))
		}
		return value
	})
	for _, a := range m.system.Assertions {
		holds := next.Rewrite(a.Holds)
		allowed = append(allowed, holds)
	}
	for _, d := range m.looped {
		holds := b.Eq(next.Rewrite(m.now(d.Var)), next.Rewrite(d.Value))
		allowed = append(allowed, holds)
	}
	return b.And(allowed...)
}
