package ts

// Slice returns the backward slice of some properties: the elements that they
// read, directly or not, and all that constrains traces (assertions, algebraic
// loops and ranges that a definition might leave), since a constraint binds
// every trace however far it is from the property. Every minimal core lies
// within it.
func (s *System) Slice(properties []int) Set {
	definitions := s.DefinitionsByVar()
	var elements []int
	var pending []*Term
	include := func(element int, t *Term) {
		pending = append(pending, t)
		if element != Fixed {
			elements = append(elements, element)
		}
	}
	for _, p := range properties {
		include(Fixed, s.Properties[p].Holds)
	}
	for _, a := range s.Assertions {
		include(a.Element, a.Holds)
	}
	looped := LoopCuts(len(s.Vars), func(v int, visit func(*Term)) {
		if definitions[v] != nil {
			visit(definitions[v].Value)
		}
	})
	for _, d := range s.Definitions {
		if looped[d.Var] || !s.Vars[d.Var].Range.Covers(d.Value.Range) {
			include(d.Element, d.Value)
		}
	}
	var walker Walker
	for i := 0; i < len(pending); i++ {
		walker.Walk(pending[i], func(t *Term) {
			if t.IsVariable() && definitions[t.Index] != nil {
				include(definitions[t.Index].Element, definitions[t.Index].Value)
			}
		})
	}
	return SetOf(elements...)
}

// DefinitionsByVar returns each variable's definition, or nil for an input.
func (s *System) DefinitionsByVar() []*Definition {
	definitions := make([]*Definition, len(s.Vars))
	for i := range s.Definitions {
		definitions[s.Definitions[i].Var] = &s.Definitions[i]
	}
	return definitions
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
