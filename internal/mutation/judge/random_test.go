package judge_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/mutation/judge"
	"github.com/lustrace/lustrace/internal/mutation/mutationtest"
	"github.com/lustrace/lustrace/internal/ts/num"
)

var models = flag.Int("models", 8, "how many random models to try")

// generator writes models that have what makes a mutant more than a narrowing of
// its element's removal: ranges, unguarded pre, shared and clocked instances,
// properties in callees, tuples and assertions.
type generator struct {
	*rand.Rand
	bools, ints       []string // that may be read now
	preBools, preInts []string
	calls             []string // made so far, to be repeated
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) boolean(depth int) string {
	if depth == 0 {
		return g.pick(g.pick(g.bools...), g.pick(g.bools...),
			"pre "+g.pick(g.preBools...), "(false -> pre "+g.pick(g.preBools...)+")")
	}
	x, y := g.boolean(depth-1), g.boolean(g.IntN(depth))
	switch g.IntN(8) {
	case 0:
		return "(not " + x + ")"
	case 1:
		return fmt.Sprintf("(%s %s %s)", g.number(depth-1), g.pick("<", "<=", "=", "<>"), g.number(0))
	case 2:
		return fmt.Sprintf("pre (%s -> %s)", x, y)
	case 3:
		g.calls = append(g.calls, fmt.Sprintf("latch(%s, %s)", g.pick(g.bools[:2]...), g.pick("false", "pre b0", "a")))
		return g.pick(g.calls...)
	case 4:
		return fmt.Sprintf("condact(%s, latch(%s, false), false)", y, x)
	}
	return fmt.Sprintf("(%s %s %s)", x, g.pick("and", "or", "=>", "xor"), y)
}

func (g *generator) number(depth int) string {
	if depth == 0 {
		return g.pick(g.pick(g.ints...), "pre "+g.pick(g.preInts...), g.pick("0", "1", "2", "3"))
	}
	return fmt.Sprintf("(if %s then %s else %s)", g.boolean(depth-1), g.number(depth-1), g.number(0))
}

func randomModel(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), bools: []string{"a", "b"}, ints: []string{"n"},
		preBools: []string{"a", "b0", "b1", "b2"}, preInts: []string{"n0", "n1"}}
	var text strings.Builder
	fmt.Fprint(&text, `type small = subrange [0, 3] of int;
node latch(set, reset: bool) returns (q: bool); var ok: bool;
let q = set or not reset and `+g.pick("pre q", "(false -> pre q)")+"; ok = "+g.pick("set => q",
		"not reset", "q => set or not reset")+`; --%PROPERTY ok;
tel
node top(a, b: bool; n: small) returns (b2: bool; n1: small);
var b0, b1, p0, p1, p2, p3, p4, p5: bool; n0: small;
let
`)
	fmt.Fprintf(&text, "b0, n0 = (%s, %s);\n", g.boolean(1), g.number(1))
	g.bools, g.ints = append(g.bools, "b0"), append(g.ints, "n0")
	fmt.Fprintf(&text, "b1 = %s;\n", g.boolean(2))
	g.bools = append(g.bools, "b1")
	fmt.Fprintf(&text, "b2 = %s;\nn1 = %s;\n", g.boolean(2), g.number(2))
	g.bools, g.ints = append(g.bools, "b2"), append(g.ints, "n1")
	if g.IntN(3) == 0 {
		fmt.Fprintf(&text, "assert %s or %s;\n", g.boolean(1), g.boolean(0))
	}
	literal := func() string { return g.pick("", "not ") + g.boolean(0) }
	for i := range 6 {
		fmt.Fprintf(&text, "p%d = %s or %s or %s%s or %s; --%%PROPERTY p%[1]d;\n",
			i, literal(), literal(), g.pick("", "not "), g.pick("b0", "b1", "b2"), g.pick(g.ints...)+" <> "+g.number(0))
	}
	return text.String() + "tel"
}

// TestShortCutsChangeNothing also checks each verdict on the exported text alone, with no alignment.
func TestShortCutsChangeNothing(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(*models) {
		text := randomModel(seed)
		m := mutationtest.Load(t, text)
		if len(m.Goals) == 0 {
			continue
		}
		pattern, _ := mutation.ParsePattern([]string{"always", "always", "once", "always", "window:1/2"}[seed%5])
		mutants, _ := mutation.Stack(m.Mutants(t, mutation.Options{Pattern: pattern}), []int{1, 1, 2}[seed%3], 40)
		quick, naive := decide(t, m, mutants, judge.Options{}), decide(t, m, mutants, judge.Options{Naive: true})
		for i, v := range quick {
			seen[v.Status.String()]++
			seen[v.Method.String()]++
			problem := ""
			switch {
			case v.Status == judge.Unknown || v.Status != naive[i].Status ||
				!slices.Equal(v.KilledBy, naive[i].KilledBy):
				problem = fmt.Sprintf("naively it is %+v", naive[i])
			case !agreesWithText(t, m, mutants[i], v):
				problem = "its text has other verdicts"
			case v.Status == judge.Equivalent && !runsAlike(t, m.Base.Model, mutants[i]):
				problem = "it runs otherwise than the model"
			}
			if problem != "" {
				t.Fatalf("seed %d: %s is %+v, but %s\n%s\n%s", seed, mutants[i].ID, v, problem, text, mutants[i].Text())
			}
		}
	}
	t.Log(seen)
	for _, word := range []string{"killed", "survived", "equivalent", "core", "simulation", "invariant", "engine"} {
		if seen[word] == 0 {
			t.Errorf("no verdict was %s", word)
		}
	}
}

// agreesWithText compares the verdicts of the main node's properties, whose names no change moves.
func agreesWithText(t *testing.T, m *mutationtest.Model, mutant *mutation.Mutant, v judge.Verdict) bool {
	exported := mutationtest.Load(t, string(mutant.Text()))
	return !slices.ContainsFunc(m.Goals, func(goal judge.Goal) bool {
		valid := slices.ContainsFunc(exported.Goals, func(g judge.Goal) bool { return g.Property == goal.Property })
		return goal.Property < 6 && valid == slices.Contains(v.KilledBy, goal.Property)
	})
}

// runsAlike interprets model and mutant on random inputs, until one of them refuses.
func runsAlike(t *testing.T, model *lustre.Model, mutant *mutation.Mutant) bool {
	const steps, ownInputs, outputs = 6, 3, 2
	built, err := mutant.Build()
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 10 {
		var all, own [steps][]num.Rat
		for step := range all {
			for _, input := range built.Inputs() {
				all[step] = append(all[step],
					num.Int(random.Int64N(map[bool]int64{true: 2, false: 4}[input.Type == "bool"])))
			}
			own[step] = all[step][len(all[step])-ownInputs:]
		}
		sound, errSound := model.Simulate(t.Context(), own[:], nil)
		faulty, errFaulty := built.Simulate(t.Context(), all[:], nil)
		if errSound != nil || errFaulty != nil {
			t.Fatal(errSound, errFaulty)
		}
		accepted := func(run *lustre.Run) int {
			if len(run.Faults()) > 0 {
				return run.Faults()[0].Step
			}
			return steps
		}
		n := accepted(sound)
		same := func(x, y lustre.Signal) bool { return slices.Equal(x.Values[:n], y.Values[:n]) }
		if n != accepted(faulty) ||
			!slices.EqualFunc(sound.Signals()[ownInputs:][:outputs], faulty.Signals()[len(all[0]):][:outputs], same) {
			return false
		}
	}
	return true
}
