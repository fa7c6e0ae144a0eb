package engine_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/tstest"
)

// sideBySide returns one system that holds several, each as an instance.
func sideBySide(systems ...*ts.System) *ts.System {
	whole, b := &ts.System{}, ts.NewBuilder()
	for i, system := range systems {
		offset := len(whole.Vars)
		moved := ts.NewRewriter(b, func(leaf *ts.Term) *ts.Term {
			if leaf.Op == ts.OpFirst {
				return b.First()
			}
			return b.Renumbered(leaf, offset+int(leaf.Index))
		})
		for _, v := range system.Vars {
			v.Name = string(rune('a'+i)) + "." + v.Name
			whole.Vars = append(whole.Vars, v)
		}
		for _, d := range system.Definitions {
			whole.Definitions = append(whole.Definitions,
				ts.Definition{Var: offset + d.Var, Value: moved.Rewrite(d.Value), Element: ts.Fixed})
		}
		for _, a := range system.Assertions {
			whole.Assertions = append(whole.Assertions, ts.Assertion{Holds: moved.Rewrite(a.Holds), Element: ts.Fixed})
		}
		for _, p := range system.Properties {
			whole.Properties = append(whole.Properties, ts.Property{Holds: moved.Rewrite(p.Holds)})
		}
	}
	return whole
}

// A counterexample in one component counts only if all others can run for as long.
func TestComponentsAgreeWithTheWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		twin := tstest.System(t)
		system := sideBySide(twin, tstest.System(t), twin)
		properties := ts.FullSet(len(system.Properties)).List()
		results, err := engine.Verify(t.Context(), system, properties, engine.Options{Jobs: 2})
		if err != nil {
			t.Fatal(err)
		}
		for p, got := range results {
			prover := engine.NewProver(system, []int{p}, engine.Options{})
			want, err := prover.Decide(t.Context(), ts.Set{}, 1, nil)
			if err != nil || got.Verdict != want.Verdict {
				t.Fatalf("property %d is %v, but on the whole it is %v: %v", p, got.Verdict, want.Verdict, err)
			}
			if got.Verdict != engine.Valid {
				continue
			}
			if proof, err := prover.Reuse(t.Context(), ts.Set{}, got.Proof); proof == nil {
				t.Fatalf("the proof of property %d does not hold of the whole: %v", p, err)
			}
		}
	})
}
