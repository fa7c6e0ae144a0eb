package refine_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/mutation/refine"
	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/ts/num"
)

func finiteAlgorithms() []refine.Algorithm {
	return []refine.Algorithm{refine.Naive, refine.Enumerative, refine.Symbolic}
}

func load(t testing.TB, source, impl, spec string) *circuit.Pair {
	t.Helper()
	var models [2]*lustre.Model
	for i, name := range []string{impl, spec} {
		var err error
		models[i], err = lustre.Load("test.lus", []byte(source), name)
		if err != nil {
			t.Fatalf("%v\n%s", err, source)
		}
	}
	pair, err := circuit.NewPair(models[0], models[1])
	if err != nil {
		t.Fatal(err)
	}
	return pair
}

// checkNodes asks for the coverage of every output too, unless the options name some.
func checkNodes(t testing.TB, source, impl, spec string, options refine.Options) (*refine.Result, *circuit.Pair) {
	t.Helper()
	pair := load(t, source, impl, spec)
	if options.Coverage == nil {
		options.Coverage = map[int][]circuit.Condition{}
		for output := range pair.Impl.Outputs {
			options.Coverage[output] = []circuit.Condition{nil}
		}
	}
	options.Shown = 100
	result, err := refine.Check(context.Background(), pair, options)
	if err != nil {
		t.Fatalf("%s: %v\n%s", options.Algorithm, err, source)
	}
	return result, pair
}

func check(t testing.TB, source string, options refine.Options) *refine.Result {
	t.Helper()
	result, _ := checkNodes(t, source, "impl", "spec", options)
	return result
}

// tally makes sure that a random test has met each kind of case.
type tally map[string]int

func (seen tally) require(t *testing.T, kinds ...string) {
	t.Helper()
	t.Log(seen)
	for _, kind := range kinds {
		if seen[kind] < 3 {
			t.Errorf("only %d cases of %q", seen[kind], kind)
		}
	}
}

func TestRandomMachinesAgreeWithTheDefinitions(t *testing.T) {
	seen := tally{}
	for seed := range uint64(300) {
		impl, spec := randomPair(seed)
		source := impl.lustre("impl", "") + spec.lustre("spec", "")
		for _, algorithm := range finiteAlgorithms() {
			t.Run(fmt.Sprint(seed, algorithm), func(t *testing.T) {
				result, pair := checkNodes(t, source, "impl", "spec", refine.Options{Algorithm: algorithm})
				checkRelations(t, impl, spec, result)
				seen[fmt.Sprint(result.Containment.Verdict, " ", result.Simulation.Verdict)]++
				if len(pair.Impl.State) == 3 { // else no step depends on s, and states of one label are one
					checkCoverage(t, impl, spec, result, seen)
				}
			})
		}
	}
	seen.require(t, "holds holds", "holds fails", "fails fails", "partly covered")
}

func checkRelations(t *testing.T, impl, spec *machine, result *refine.Result) {
	t.Helper()
	escape := shortestEscape(impl, spec)
	got := [3]circuit.Verdict{result.Simulation.Verdict, result.Containment.Verdict, result.Receptive.Verdict}
	want := [3]circuit.Verdict{
		circuit.VerdictOf(simulates(impl, spec)), circuit.VerdictOf(escape == 0), circuit.VerdictOf(spec.receptive()),
	}
	if got != want {
		t.Fatalf("simulation, containment and receptiveness are %v, want %v", got, want)
	}
	if got[0] == circuit.Holds && escape > 0 {
		t.Error("simulation does not imply containment")
	}
	if escape > 0 && (result.Counterexample.Impl.Length() != escape || !result.Shortest) {
		t.Errorf("the counterexample has %d steps, want %d", result.Counterexample.Impl.Length(), escape)
	}
	if escape == 0 && got[0] == circuit.Fails {
		checkPlay(t, spec, result.Play)
	}
}

func labelOf(step circuit.Step) (input int, shown label) {
	i, _ := step.Inputs[0].Int64()
	level, _ := step.State[1].Int64()
	return int(i), label{step.State[0].IsOne(), int(level)}
}

// checkPlay makes sure that the branches hold every answer of the specification, and end where it has none.
func checkPlay(t *testing.T, spec *machine, play *refine.Play) {
	t.Helper()
	var follow func(branches []refine.Branch, step, state int)
	follow = func(branches []refine.Branch, step, state int) {
		if len(branches) == 0 {
			t.Fatalf("no branch answers with state %d at step %d", state, step-1)
		}
		move := branches[0].Impl.Steps[step]
		input, shown := labelOf(move)
		for _, b := range branches {
			if fmt.Sprint(b.Impl.Steps[step].State, b.Impl.Steps[step].Inputs) != fmt.Sprint(move.State, move.Inputs) {
				t.Fatal("the implementation's move depends on a later answer")
			}
		}
		for _, answer := range spec.next[state][input] {
			if spec.labels[answer] == shown {
				follow(slices.DeleteFunc(slices.Clone(branches), func(b refine.Branch) bool {
					return b.Spec == nil || len(b.Spec.Steps) <= step ||
						!b.Spec.Steps[step].State[2].Equal(num.Int(int64(code(answer))))
				}), step+1, answer)
			}
		}
	}
	if play.Complete {
		follow(play.Branches, 0, 0)
	}
}

func checkCoverage(t *testing.T, impl, spec *machine, result *refine.Result, seen tally) {
	t.Helper()
	reachable := impl.reachable()[1:]
	if result.ImplStates.Int64() != int64(len(reachable)) {
		t.Errorf("%v states, want %d", result.ImplStates, len(reachable))
	}
	if (len(result.Coverage) == 2) != (result.Simulation.Verdict == circuit.Holds) {
		t.Errorf("coverage for %d outputs", len(result.Coverage))
	}
	for _, c := range result.Coverage {
		want := uncovered(impl, spec, c.Output)
		described := slices.DeleteFunc(slices.Clone(reachable), func(s int) bool {
			state := []num.Rat{
				num.Bool(impl.labels[s].lamp), num.Int(int64(impl.labels[s].level)), num.Int(int64(code(s))),
			}
			return !slices.ContainsFunc(c.Gaps, func(g refine.Gap) bool { return g.Condition.Holds(state) })
		})
		if !slices.Equal(described, want) || c.Uncovered.Int64() != int64(len(want)) || !c.Described {
			t.Errorf("output %d is uncovered in %v states, described as %v; want %v",
				c.Output, c.Uncovered, described, want)
		}
		for _, gap := range c.Gaps {
			if !gap.Condition.Holds(gap.Run.Steps[len(gap.Run.Steps)-1].State) {
				t.Error("a trace does not end in its gap")
			}
		}
		if 0 < len(want) && len(want) < len(reachable) {
			seen["partly covered"]++
		}
	}
}

func TestAskingAboutSomeStates(t *testing.T) {
	seen := tally{}
	for seed := range uint64(100) {
		impl, spec := randomPair(seed)
		source := impl.lustre("impl", "") + spec.lustre("spec", "")
		if pair := load(t, source, "impl", "spec"); !simulates(impl, spec) || len(pair.Impl.State) < 3 {
			continue
		}
		low := circuit.Condition{{Slot: 2, Op: circuit.AtMost, Value: num.Int(int64(code(3)))}}
		want := slices.DeleteFunc(uncovered(impl, spec, 0), func(s int) bool { return s > 3 })
		seen[fmt.Sprint(len(want) > 0)]++
		for _, algorithm := range finiteAlgorithms() {
			c := check(t, source, refine.Options{
				Algorithm: algorithm, Coverage: map[int][]circuit.Condition{0: {low}},
			}).Coverage
			if len(c) != 1 || c[0].Uncovered.Int64() != int64(len(want)) {
				t.Errorf("seed %d, %s: %+v, want the states %v", seed, algorithm, c, want)
			}
		}
	}
	seen.require(t, "true", "false")
}

// An unbounded input that nothing reads sends the same question to the engines.
func TestEnginesAgreeWithTheDefinitions(t *testing.T) {
	seen := tally{}
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 2))
		spec := randomMachine(r, 1+r.IntN(7), 2, 0)
		impl := spec.clone()
		impl.addEdges(r, float64(r.IntN(3))/40)
		result := check(t, impl.lustre("impl", "; data: int")+spec.lustre("spec", "; data: int"), refine.Options{})
		if result.Algorithm != refine.Engines {
			t.Fatalf("seed %d was decided by %s", seed, result.Algorithm)
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { checkRelations(t, impl, spec, result) })
		seen[result.Containment.Verdict.String()]++
	}
	seen.require(t, "holds", "fails")
}

// equations writes random expressions over two Booleans, two integers and the inputs.
type equations struct{ *rand.Rand }

func (e equations) oneOf(options ...string) string { return options[e.IntN(len(options))] }

func (e equations) formula(depth int) string {
	if depth == 0 {
		return e.oneOf("a", "pre p", "pre q", "hidden")
	}
	switch e.IntN(3) {
	case 0:
		return "(" + e.number(depth-1) + e.oneOf(" < ", " <= ", " = ", " >= ") + e.number(depth-1) + ")"
	case 1:
		return fmt.Sprintf("(real(%s) / 2.0 %s real(%s) / 3.0)", e.number(0), e.oneOf("<", ">=", "<="), e.number(0))
	}
	return "(" + e.oneOf("", "not ") + e.formula(depth-1) + e.oneOf(" and ", " or ", " xor ") + e.formula(depth-1) + ")"
}

func (e equations) number(depth int) string {
	if depth == 0 {
		return e.oneOf("pre x", "pre y", "n", "1", "(-2)")
	}
	switch left, right := e.number(depth-1), e.number(depth-1); e.IntN(5) {
	case 0:
		return "(if " + e.formula(depth-1) + " then " + left + " else " + right + ")"
	case 1:
		return "(" + left + e.oneOf(" div ", " mod ") + e.oneOf("2", "3") + ")"
	case 2:
		return fmt.Sprintf("(if n = 0 then %s else %s div n)", right, left)
	default:
		return "(" + left + e.oneOf(" + ", " - ", " * ") + right + ")"
	}
}

func TestBDDsAgreeWithListingOnArithmetic(t *testing.T) {
	seen := tally{}
	for seed := range uint64(25) {
		e := equations{rand.New(rand.NewPCG(seed, 3))}
		node := fmt.Sprintf(`node NAME(a, hidden: bool; n: subrange [-1, 1] of int) returns (p: bool; x: int);
var q: bool; y: int;
let
  p = OUTPUT; q = hidden -> %s; x = 0 -> (%s) mod 5 - 2; y = n -> 3 * ((%s) mod 4);
  assert true -> a or %s;
tel
`, e.formula(2), e.number(2), e.number(2), e.formula(1))
		output := "false -> " + e.formula(2)
		looser := fmt.Sprintf("if true -> %s then (%s) else slack", e.formula(1), e.oneOf(output, output, "a"))
		source := strings.NewReplacer("NAME", "impl", "OUTPUT", output).Replace(node) +
			strings.ReplaceAll(strings.NewReplacer("NAME(", "spec(slack, ", "OUTPUT", looser).Replace(node),
				"hidden", e.oneOf("hidden", "own"))
		var summaries []string
		for _, algorithm := range finiteAlgorithms() {
			r := check(t, source, refine.Options{Algorithm: algorithm})
			summary := fmt.Sprint(r.ImplStates, r.SpecStates, r.Containment, r.Simulation, r.Receptive)
			for _, c := range r.Coverage {
				summary += fmt.Sprint(" uncovered ", c.Uncovered)
			}
			if r.Counterexample != nil {
				summary += fmt.Sprint(" length ", r.Counterexample.Impl.Length())
			}
			summaries = append(summaries, summary)
			seen[r.Simulation.Verdict.String()]++
		}
		if len(slices.Compact(summaries)) > 1 {
			t.Errorf("seed %d: %q\n%s", seed, summaries, source)
		}
	}
	seen.require(t, "holds", "fails")
}
