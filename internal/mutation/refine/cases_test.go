package refine_test

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/mutation/refine"
	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/mutation/refine/duality"
)

func summary(r *refine.Result) string {
	text := fmt.Sprint(r.Containment.Verdict, " ", r.Simulation.Verdict)
	if r.Counterexample != nil {
		text += fmt.Sprint(" after ", r.Counterexample.Impl.Length())
	}
	if r.Refusal != nil {
		text += fmt.Sprint("; refuses ", r.Refusal.Inputs, " at ", r.Refusal.Step)
	}
	if r.Containment.Reason != "" {
		text += "; " + r.Containment.Reason
	}
	return text
}

func TestFiniteCases(t *testing.T) {
	for _, c := range []struct{ name, source, want string }{
		{"a count does not wrap at a power of two", `
			node impl() returns (ok: bool); var n: int; let n = 0 -> if pre n < 300 then pre n + 1 else 0; ok = n <> 256; tel
			node spec() returns (ok: bool); let ok = true; tel`, "fails fails after 257"},
		{"values beyond 64 bits stay exact", `
			node impl(a: bool) returns (n: int); let n = if a then 18446744073709551616 else 0; tel
			node spec(a: bool) returns (n: int); let n = 0; tel`, "fails fails after 1"},
		{"two counts in step are finite only together", `
			node impl() returns (d: int); var a, b: int;
			let a = 0 -> if pre b = 9 then 0 else pre a + 1; b = 0 -> if pre a = 9 then 0 else pre b + 1; d = a - b; tel
			node spec() returns (d: int); let d = 0; tel`, "holds holds"},
		{"reals with few values", `
			node impl(a: bool) returns (r: real); let r = 0.5 -> if a then 1.0 - pre r / 2.0 - 0.25 else 1.0 - pre r; tel
			node spec(a: bool) returns (r: real); let r = 0.5; tel`, "holds holds"},
		{"assertions bound an int input", `
			node impl(n: int) returns (big: bool); let assert 0 <= n and n <= 5; big = n > 3; tel
			node spec(n: int) returns (big: bool); let big = n = 4 or n = 5; tel`, "holds holds"},
		{"a narrower input type refuses", `
			node impl(n: subrange [0, 3] of int) returns (o: bool); let o = true; tel
			node spec(n: subrange [0, 2] of int) returns (o: bool); let o = true; tel`,
			"fails fails after 1; refuses [3] at 0"},
		{"a shared assumption", `
			node impl(a: bool) returns (o: bool); let o = a; assert true -> not (a and pre a); tel
			node spec(a: bool) returns (o: bool); let o = a; assert true -> not (a and pre a); tel`,
			"holds holds; refuses [1] at 1"},
		{"an observer takes the output as an input", `
			node impl(a: bool) returns (o: bool); let o = false -> pre a; tel
			node spec(a, o: bool) returns (); let assert o => (false -> pre a); tel`, "holds holds"},
		{"an unguarded pre is a choice", `
			node impl(a: bool) returns (o: bool); let o = pre a; tel
			node spec(a: bool) returns (o: bool); let o = false -> pre a; tel`, "fails fails after 1"},
		{"an algebraic loop is a choice", `
			node impl(a: bool) returns (o: bool); let o = a; tel
			node spec(a: bool) returns (o: bool); let o = o; tel`, "holds holds"},
		{"a trace need not go on", `
			node impl() returns (o: bool); let o = true; assert true -> false; tel
			node spec() returns (o: bool); let o = false; tel`, "fails fails after 1"},
		{"records, arrays and condact", `
			type pair = struct { a: bool; b: bool[2] };
			node toggle() returns (t: bool); let t = true -> not pre t; tel
			node impl(c: bool) returns (p: pair); let p = pair { a = condact(c, toggle(), false); b = [c, not c] }; tel
			node spec(c: bool) returns (p: pair); let p = pair { a = c xor (false -> pre p.a); b = [c, not c] }; tel`,
			"holds holds"},
		{"an int under condact has no value that matters before its first tick", `
			node count() returns (n: int); let n = 0 -> (pre n + 1) mod 3; tel
			node impl(c: bool) returns (o: int); let o = condact(c, count(), 7); tel
			node spec(c: bool) returns (o: int); let o = condact(c, count(), 7) mod 2 + (if c then 0 else 6); tel`,
			"fails fails after 2"},
		{"a division by zero is not finite", `
			node impl(n: subrange [0, 2] of int) returns (o: bool); let o = 4 div n >= 2; tel
			node spec(n: subrange [0, 2] of int; any: bool) returns (o: bool); var a: bool; let a = any; o = true -> pre a; tel`,
			"unknown unknown; a divisor of impl can be zero, which leaves the result unbounded, " +
				"so the specification must be deterministic, but the observed signals do not fix its choice of any"},
	} {
		for _, algorithm := range append(finiteAlgorithms(), refine.Auto) {
			r := check(t, c.source, refine.Options{Algorithm: algorithm})
			got := summary(r)
			if got != c.want || (r.Algorithm == refine.Engines) != strings.HasPrefix(c.want, "unknown") {
				t.Errorf("%s, by %s: %s by %s, want %s", c.name, algorithm, got, r.Algorithm, c.want)
			}
		}
	}
}

func TestUnboundedCases(t *testing.T) {
	const sum = "node impl(x: int) returns (y: int); let assert x >= 0; y = x + (0 -> pre y); tel\n"
	for _, c := range []struct{ name, source, want string }{
		{"the same sum", sum +
			`node spec(x: int) returns (y: int); var old: int; let old = 0 -> pre (old + x); y = old + x; tel`,
			"holds holds"},
		{"another sum", sum +
			`node spec(x: int) returns (y: int); let y = x + (0 -> pre x); tel`, "fails fails after 3"},
		{"a choice that the output reveals", sum +
			`node spec(x, more: int) returns (y: int); let assert more >= 0; y = x + more; tel`, "holds holds"},
		{"a choice that must be whole", sum +
			`node spec(x, half: int) returns (y: int); let y = 2 * half; tel`, "fails fails after 1"},
		{"a choice with a range", sum +
			`node spec(x: int; more: subrange [0, 9] of int) returns (y: int); let y = x + more; tel`,
			"fails fails after 2"},
		{"an observer", sum + `node spec(x, y: int) returns (); let assert true -> y >= pre y; tel`, "holds holds"},
		{"the specification's assertions assume nothing", sum +
			`node spec(x: int) returns (y: int); let assert x <> 7; y = x + (0 -> pre y); tel`,
			"fails fails after 1; refuses [7] at 0"},
		{"nor do its ranges", sum +
			`node spec(x: int; y: subrange [0, 99999] of int) returns (); let assert true -> pre y <= y; tel`,
			"fails fails after 1"},
		{"a hidden choice", sum + `node spec(x, a, b: int) returns (y: int); let y = a + b; tel`,
			"unknown unknown; x of impl is unbounded, so the specification must be deterministic, " +
				"but the observed signals do not fix its choice of b"},
		{"a value before the start that serves", sum +
			`node spec(x: int) returns (y: int); let y = x + pre y; tel`, "holds holds"},
		{"one that must be guessed", sum +
			`node spec(x: int) returns (y: int); var z: int; let z = y + 1; y = x + pre z - 1; tel`,
			"unknown unknown; x of impl is unbounded, so the specification must be deterministic, " +
				"but the observed signals do not fix its choice of pre z"},
		{"a value before the start that matters late", `
			node impl() returns (o: int); var z, n: int; let z = pre z; n = 0 -> if pre n < 3 then pre n + 1 else 3; o = if n = 3 then z else 0; tel
			node spec() returns (o: int); let o = 0; tel`, "fails fails after 4"},
		{"one that never matters, beside a count without end", `
			node impl() returns (ok: bool); var z, n: int; let z = pre z; n = 0 -> pre n + 1; ok = n < 2 and (z >= 0 or z < n + 1); tel
			node spec() returns (ok: bool); let ok = true; tel`, "fails fails after 3"},
		{"a count without end", `
			node impl(a: bool) returns (ok: bool); var n: int; let n = 0 -> pre n + 1; ok = n >= 0; tel
			node spec(a: bool) returns (ok: bool); let ok = true; tel`, "holds holds"},
		{"a value that doubles", `
			node impl() returns (ok: bool); var n: int; let n = 1 -> 2 * pre n; ok = n > 0; tel
			node spec() returns (ok: bool); let ok = true; tel`, "holds holds"},
		{"one function for both nodes", `
			function f(x: int) returns (y: int);
			node impl(x: int) returns (y: int); let y = f(x + 1); tel
			node spec(x: int) returns (y: int); let y = f(1 + x); tel`, "holds holds"},
		{"at other arguments", `
			function f(x: int) returns (y: int);
			node impl(x: int) returns (y: int); let y = f(x + 1); tel
			node spec(x: int) returns (y: int); let y = f(x); tel`, "fails fails after 1"},
	} {
		for _, algorithm := range []refine.Algorithm{refine.Auto, refine.Symbolic} {
			r := check(t, c.source, refine.Options{Algorithm: algorithm, MaxStates: 5000})
			if got := summary(r); got != c.want || r.Algorithm != refine.Engines || r.Unbounded == "" {
				t.Errorf("%s: %s by %s, want %s", c.name, got, r.Algorithm, c.want)
			}
		}
	}
}

// channels gives each of n requests a doubled grant, which the specification allows once it has been asked.
func channels(n int) string {
	var requests, spares, grants, impl, spec []string
	for i := range n {
		requests = append(requests, fmt.Sprint("r", i))
		spares = append(spares, fmt.Sprint("s", i))
		grants = append(grants, fmt.Sprint("g", i))
		impl = append(impl, fmt.Sprintf("g%d = twice(r%[1]d);", i))
		spec = append(spec, fmt.Sprintf("g%d = (false -> pre r%[1]d) or s%[1]d;", i))
	}
	list := func(names []string) string { return strings.Join(names, ", ") + ": bool" }
	return fmt.Sprintf(`node twice(r: bool) returns (g: bool); var due: bool; let due = false -> pre r; g = due or (false -> pre due); tel
		node impl(%s) returns (%s); let %s tel
		node spec(%[1]s; %[4]s) returns (%[2]s); let %[5]s tel`, list(requests),
		list(grants), strings.Join(impl, " "), list(spares), strings.Join(spec, " "))
}

func TestBDDsCountWhatCannotBeListed(t *testing.T) {
	const n = 13
	r := check(t, channels(n), refine.Options{Coverage: map[int][]circuit.Condition{5: {nil}}})
	// A channel has 6 states, and its grant is due in 2.
	states := new(big.Int).Exp(big.NewInt(6), big.NewInt(n), nil)
	uncovered := new(big.Int).Div(new(big.Int).Lsh(states, 1), big.NewInt(3))
	if r.Algorithm != refine.Symbolic || r.ImplStates.Cmp(states) != 0 ||
		len(r.Coverage) != 1 || r.Coverage[0].Uncovered.Cmp(uncovered) != 0 {
		t.Errorf("%s finds %v states and %+v, want %v and %v uncovered",
			r.Algorithm, r.ImplStates, r.Coverage, states, uncovered)
	}
}

func TestLimitsAreNamed(t *testing.T) {
	const product = `
		node impl(a, b: subrange [0, 255] of int) returns (o: bool); let o = a * b mod 257 < 100; tel
		node spec(a, b: subrange [0, 255] of int) returns (o: bool); let o = true; tel`
	for _, c := range []struct {
		source  string
		options refine.Options
		want    string
	}{
		{channels(3), refine.Options{
			Algorithm: refine.Enumerative, MaxStates: 100,
		}, "past the limit of 100 states of impl (--max-states)"},
		{channels(13), refine.Options{
			Algorithm: refine.Naive, MaxStates: 100,
		}, "past the limit of 3200 assignments to the inputs (a multiple of --max-states)"},
		{product, refine.Options{
			Algorithm: refine.Symbolic, MaxNodes: 20000,
		}, "past the limit of 20000 BDD nodes (--max-nodes)"},
		{product, refine.Options{MaxStates: 10, MaxNodes: 20000},
			"past the limit of 320 assignments to the inputs (a multiple of --max-states); " +
				"past the limit of 20000 BDD nodes (--max-nodes)"},
	} {
		if got := summary(check(t, c.source, c.options)); got != "unknown unknown; "+c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
	r := check(t, channels(4), refine.Options{
		Algorithm: refine.Symbolic, MaxStates: 100, Mutations: &duality.Options{},
	})
	if summary(r) != "holds holds" || r.Mutants != nil || !strings.Contains(r.MutantsCutShort, "--max-states") {
		t.Errorf("%s, with mutants cut short by %q", summary(r), r.MutantsCutShort)
	}
}

func TestNoTimeIsNoProof(t *testing.T) {
	ctx, cancel := context.WithTimeout(context.Background(), 0)
	defer cancel()
	const unbounded = "node impl(x: int) returns (y: int); let y = x; " +
		"tel node spec(x: int) returns (y: int); let y = x + (0 -> pre y); tel"
	for _, source := range []string{channels(2), unbounded} {
		for _, algorithm := range append(finiteAlgorithms(), refine.Auto) {
			pair := load(t, source, "impl", "spec")
			r, err := refine.Check(ctx, pair, refine.Options{Algorithm: algorithm})
			if err != nil || !strings.HasPrefix(summary(r), "unknown unknown; the time limit") {
				t.Errorf("%s: %s, %v", algorithm, summary(r), err)
			}
		}
	}
}

func TestConditionsAreShort(t *testing.T) {
	const source = `
		type mode = enum { Off, Warm, On, Cool };
		node impl(go: bool) returns (lamp: bool; m: mode); var n: int;
		let n = 0 -> if go then (pre n + 1) mod 50 else pre n; lamp = n < 5;
		  m = Off -> if pre m = Off then Warm else if pre m = Warm then On else if pre m = On then Cool else Off; tel
		node spec(go, any: bool; m: mode) returns (lamp: bool); var k: int;
		let k = 0 -> if go then (pre k + 1) mod 50 else pre k; lamp = if 20 <= k and k < 30 and m <> On then any else k < 5; tel`
	for _, algorithm := range finiteAlgorithms() {
		r, pair := checkNodes(t, source, "impl", "spec", refine.Options{Algorithm: algorithm})
		gaps := r.Coverage[0].Gaps
		text := gaps[0].Condition.Format(pair.Impl.State)
		if len(gaps) != 1 || text != "m <> On and n >= 20 and n <= 29" ||
			gaps[0].States.Int64() != 30 || gaps[0].Run.Length() != 21 {
			t.Errorf("%s: %d gaps, the first %s, of %v states, after %d steps",
				algorithm, len(gaps), text, gaps[0].States, gaps[0].Run.Length())
		}
		if parsed, err := pair.Impl.ParseCondition(text); err != nil || parsed.Format(pair.Impl.State) != text {
			t.Errorf("%s reads back as %v, %v", text, parsed, err)
		}
	}
}
