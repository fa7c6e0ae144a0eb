package engine_test

import (
	"testing"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/lustre"
)

// Each model has infinitely many states, and needs the one technique that names it.
func TestUnboundedModels(t *testing.T) {
	for name, test := range map[string]struct {
		engines      engine.Engines
		locals, body string
		shortest     int // 0 if valid
	}{
		"sum of bounds": {engine.PDR, "x, y: int", `
			x = 0 -> pre x + (if c then 1 else 0); y = 0 -> pre y + (if c then 1 else 0);
			ok = not (x = 1000 and y = 999);`, 0},
		"ray": {engine.PDR, "x, y: int", `
			x = k -> pre x + 1; y = 3 * k -> pre y + 3;
			ok = not (x = 1000 and y = 2999);`, 0},
		"projection of reals": {engine.PDR, "level: real", `
			assert 0.0 < r and r < 1.0; level = 0.0 -> pre level / 2.0 + r;
			ok = level <> 2.5;`, 0},
		"function in a lemma": {engine.PDR, "held: int", `
			held = f(0) -> pre held; ok = held = f(0);`, 0},
		"function in a trace": {engine.PDR, "n, total: int", `
			n = 0 -> pre n + 1; total = f(0) -> pre total + f(n mod 2);
			ok = not (n = 3 and total = 14 and f(1) = 5);`, 4},
		"nested calls, the inner one asserted": {engine.BMC | engine.KInduction, "n: int", `
			n = 0 -> pre n + 1; assert f(k) > 0;
			ok = (n >= 5 and c) => f(if f(k) > 0 and c then 1 else 2) <= 0;`, 6},
		"deep trace": {engine.PDR, "n: int", `
			n = if c then (0 -> pre n) + 1 else 0; ok = n < 400;`, 400},
		"stride": {engine.Invariants, "n: int", `
			n = 1 -> pre n + 6 * k; ok = n <> 4 or c and not c;`, 0},
		"linear equation so far": {engine.Invariants, "x, y: int; well: bool", `
			well = k = 1 and (true -> pre well);
			x = 0 -> if c then pre x + k else pre x; y = 0 -> if c then pre y + 2 else pre y;
			ok = well => not (x = 50 and y = 98);`, 0},
	} {
		t.Run(name, func(t *testing.T) {
			text := "function f(a: int) returns (b: int);\nnode main(c: " +
				"bool; k: int; r: real) returns (ok: bool);\nvar " +
				test.locals + ";\nlet" + test.body + "\n--%PROPERTY ok;\ntel"
			model, err := lustre.Load(name, []byte(text), "")
			if err != nil {
				t.Fatal(err)
			}
			lowered, err := model.Lower(lustre.SourceElements)
			if err != nil {
				t.Fatal(err)
			}
			options := engine.Options{Engines: test.engines, MaxDepth: 30 + test.shortest}
			results, err := engine.Verify(t.Context(), lowered.System, []int{0}, options)
			if err != nil {
				t.Fatal(err)
			}
			got := results[0]
			right := got.Verdict == engine.Valid && test.shortest == 0
			if got.Verdict == engine.Invalid && test.shortest > 0 {
				length := len(got.Trace.Steps)
				right = length == test.shortest || length > test.shortest && got.Engine == "pdr"
			}
			if !right {
				t.Fatalf("got %+v", got)
			}
		})
	}
}
