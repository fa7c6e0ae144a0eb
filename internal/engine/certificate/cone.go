package certificate

import (
	"fmt"
	"slices"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/ts"
)

// cone is the part of a system that a certificate states. Leaving the rest out
// only allows more traces, so what holds of the cone holds of the system.
type cone struct {
	definitions []ts.Definition
	assertions  []ts.Assertion
	vars        []int
	latches     []int // the variables that something reads a step later
	functions   []*ts.Func
	symbols     map[int]string
}

func newCone(system *ts.System, core engine.Core) *cone {
	c := &cone{symbols: map[int]string{}}
	kept := core.Kept()
	reached := system.Cone(kept, slices.Concat(core.Proof.Facts, core.Proof.Lemmas), func(t *ts.Term) {
		if t.Op == ts.OpPre && !slices.Contains(c.latches, int(t.Index)) {
			c.latches = append(c.latches, int(t.Index))
		}
		if t.Op == ts.OpApply && t.Func.Kind == ts.Uninterpreted && !slices.Contains(c.functions, t.Func) {
			c.functions = append(c.functions, t.Func)
		}
	})
	slices.Sort(c.latches)
	taken := map[string]bool{}
	for v := range reached.All {
		symbol := plain(system.Vars[v].Name)
		if taken[symbol] {
			symbol = fmt.Sprintf("%s!%d", symbol, v)
		}
		c.vars, c.symbols[v], taken[symbol] = append(c.vars, v), symbol, true
	}
	for _, d := range system.Definitions {
		if reached.Has(d.Var) && kept.Keeps(d.Element) {
			c.definitions = append(c.definitions, d)
		}
	}
	for _, a := range system.Assertions {
		if kept.Keeps(a.Element) {
			c.assertions = append(c.assertions, a)
		}
	}
	return c
}
