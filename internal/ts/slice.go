package ts

import (
	"iter"
	"slices"
)

// Slice returns the backward slice of some properties: the elements that they
// read, directly or not, and all that constrains traces (assertions, algebraic
// loops and ranges that a definition might leave), since a constraint binds
// every trace however far it is from the property. Every minimal core lies
// within it.
func (s *System) Slice(properties []int) Set {
	roots := make([]*Term, len(properties))
	for i, p := range properties {
		roots[i] = s.Properties[p].Holds
	}
	reached := s.Cone(s.AllElements(), roots, func(*Term) {})
	var elements []int
	for _, d := range s.Definitions {
		if d.Element != Fixed && reached.Has(d.Var) {
			elements = append(elements, d.Element)
		}
	}
	for _, a := range s.Assertions {
		if a.Element != Fixed {
			elements = append(elements, a.Element)
		}
	}
	return SetOf(elements...)
}

// Cone returns the variables that some terms and the kept constraints read,
// directly or through kept definitions. It visits every subterm on the way.
func (s *System) Cone(kept Set, roots []*Term, visit func(*Term)) Set {
	definitions := s.DefinitionsByVar()
	for v, d := range definitions {
		if d != nil && !kept.Keeps(d.Element) {
			definitions[v] = nil
		}
	}
	pending := slices.Clone(roots)
	var reached []int
	reach := func(v int) {
		reached = append(reached, v)
		if definitions[v] != nil {
			pending = append(pending, definitions[v].Value)
		}
	}
	for _, a := range s.Assertions {
		if kept.Keeps(a.Element) {
			pending = append(pending, a.Holds)
		}
	}
	looped := DefinitionCuts(definitions)
	for v, d := range definitions {
		if d != nil && (looped[v] || !s.Vars[v].Range.Covers(d.Value.Range)) {
			reach(v)
		}
	}
	var walker Walker
	for i := 0; i < len(pending); i++ {
		walker.Walk(pending[i], func(t *Term) {
			visit(t)
			if t.IsVariable() {
				reach(int(t.Index))
			}
		})
	}
	return SetOf(reached...)
}

// Subterms yields some terms and all below them, each once. Unlike a Walker, it costs nothing for the rest of a system.
func Subterms(terms ...*Term) iter.Seq[*Term] {
	return func(yield func(*Term) bool) {
		seen := map[*Term]bool{}
		for pending := slices.Clone(terms); len(pending) > 0; pending = pending[1:] {
			t := pending[0]
			if seen[t] {
				continue
			}
			seen[t] = true
			pending = append(pending, t.Args...)
			if !yield(t) {
				return
			}
		}
	}
}

// VariablesOf returns the variables that some terms name, at this step or the one before.
func VariablesOf(terms ...*Term) (vars []int) {
	for t := range Subterms(terms...) {
		if t.IsVariable() {
			vars = append(vars, int(t.Index))
		}
	}
	return vars
}

// DefinitionsByVar returns each variable's definition, or nil for an input.
func (s *System) DefinitionsByVar() []*Definition {
	definitions := make([]*Definition, len(s.Vars))
	for i := range s.Definitions {
		definitions[s.Definitions[i].Var] = &s.Definitions[i]
	}
	return definitions
}

// DefinitionCuts is LoopCuts for definitions, given by variable.
func DefinitionCuts(definitions []*Definition) []bool {
	return LoopCuts(len(definitions), func(v int, visit func(*Term)) {
		if definitions[v] != nil {
			visit(definitions[v].Value)
		}
	})
}

// LoopCuts marks variables such that every algebraic loop passes through one.
// Variable v, of n, depends on the terms that reads gives it.
func LoopCuts(n int, reads func(v int, visit func(*Term))) []bool {
	cuts, entered, open := make([]bool, n), make([]bool, n), make([]bool, n)
	var done Memo[struct{}]
	var visit func(*Term)
	enter := func(v int) {
		cuts[v] = cuts[v] || open[v]
		if !entered[v] {
			entered[v], open[v] = true, true
			reads(v, visit)
			open[v] = false
		}
	}
	visit = func(t *Term) {
		if t.Op == OpVar {
			enter(int(t.Index))
		} else if _, seen := done.Get(t); !seen {
			for _, arg := range t.Args {
				visit(arg)
			}
			done.Set(t, struct{}{})
		}
	}
	for v := range n {
		enter(v)
	}
	return cuts
}
