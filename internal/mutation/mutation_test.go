package mutation_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/ts/num"
)

func enumerate(t *testing.T, text string, options mutation.Options) []*mutation.Mutant {
	t.Helper()
	model, err := lustre.Load("m.lus", []byte(text), "top")
	if err != nil {
		t.Fatal(err)
	}
	lowered, err := model.Lower(lustre.SourceElements)
	if err != nil {
		t.Fatal(err)
	}
	mutants, err := mutation.Enumerate(model, lowered.System, options)
	if err != nil {
		t.Fatal(err)
	}
	return mutants
}

func TestOperators(t *testing.T) {
	for _, c := range []struct {
		operator mutation.Operator
		y, want  string
	}{
		{mutation.Arithmetic, "int; let y = 2 * n - -n;", "2 * n + -n | 2 + n | n"},
		{mutation.Relational, "bool; let y = n < 3;", "n <= 3 | n > 3"},
		{mutation.Boolean, "bool; let y = not a or a;", "not a and a | a"},
		{mutation.Constant, "int; let y = n div 1;", "2"},
		{mutation.Constant, "subrange [0, 1] of int; let y = if a then 0 else 1;", "1 | 0"},
		{mutation.Enum, "mode; let y = off;", "low | high"},
		{mutation.Condition, "int; let y = if a then n else 0;", "not a | true | false"},
		{mutation.Initial, "int; let y = 0 -> n + 5;", "1 | -1"},
		{mutation.DropPre, "int; let y = 0 -> pre y + pre n;", "n"},
		{mutation.AddPre, "int; let y = n + n;", "n -> pre n"},
		{mutation.Dead, "int; let y = n;", "n -> pre y"},
		{mutation.StuckAt, "bool; let y = a;", "false | true"},
		{mutation.Free, "int; let y = n;", "value"},
	} {
		declared, body, _ := strings.Cut(c.y, ";")
		text := "type mode = enum {off, low, high}; node top(a: bool; n: int) returns (y: " +
			declared + "); var p, q: bool;" +
			body + " q = n + 1 > 2; p = q or y = pre y; --%PROPERTY p;\ntel"
		var got []string
		for _, m := range enumerate(t, text, mutation.Options{Operators: []mutation.Operator{c.operator}}) {
			got = append(got, m.Changes[0].Replacement)
		}
		if strings.Join(got, " | ") != c.want {
			t.Errorf("%s of %q: got %q, want %q", c.operator, c.y, got, c.want)
		}
	}
}

const awkward = `type mode = enum {off, on}; type pair = struct {n: subrange [0, 3] of int; m: mode};
const K = 2;
node tick() returns (n: int); let n = 0 -> pre n + 1; tel
node late (* ( let *) (x: int) returns (y: int); let y = 0 -> pre x; tel
node both(x: int) returns (y, z: int); let y, z = (late(x), late(x + tick())); tel
node top(a: bool; r: real; list: int[2]) returns (outlet: int; p: pair; s: real);
let
  outlet = late(outlet) + condact(a, late(list[1]), 0) + K*late(outlet) - -1 -- let
    + pre (0 -> list[0] mod K);
  p = pair {n = if a then 3 else 0; m = on};
  s = if both(outlet) = (1, 2) then r / 2.0 else 0.5;
  assert(not a) or r > 0.0;
tel
node above(a: bool) returns (y: int); var p: pair; s: real; let y, p, s = top(a, 1.0, [1, 2]); --%MAIN;
tel
node calm(a, choice: bool) returns (may: bool); let may = a and choice; tel`

func TestEveryMutantIsAModel(t *testing.T) {
	for _, name := range []string{"always", "once", "every:3", "window:2/3", "calm"} {
		pattern, err := mutation.ParsePattern(name)
		if err != nil || pattern.String() != name {
			t.Fatalf("%s reads as %v, %v", name, pattern, err)
		}
		singles := enumerate(t, awkward, mutation.Options{Pattern: pattern, Steps: 2})
		stacks, all := mutation.Stack(singles, 3, 100)
		if len(singles) < 100 || all || len(stacks) < 90 {
			t.Fatalf("%s: %d mutants and %d stacks", name, len(singles), len(stacks))
		}
		for _, m := range slices.Concat(singles, stacks) {
			model, err := lustre.Load("m.lus", m.Text(), "")
			if err != nil || model.Main() != "top" {
				t.Fatalf("%s under %s: %v\n%s", m.ID, name, err, m.Text())
			}
			for _, warning := range model.Warnings() {
				if warning.Kind != "unguarded-pre" {
					t.Errorf("%s under %s: %v", m.ID, name, warning)
				}
			}
		}
	}
}

// TestTiming runs y = n on n = 1, 2, 3..., with every new Boolean input true from step 1 and every new number 0.
func TestTiming(t *testing.T) {
	for _, c := range []struct {
		operator      mutation.Operator
		pattern, want string
	}{
		{mutation.Delay, "always", "1 1 1 2 3 4 5"},
		{mutation.Stutter, "always", "1 1 1 4 5 6 7"},
		{mutation.Noise, "always", "1 0 0 4 5 6 7"},
		{mutation.Permute, "always", "1 2 1 4 3 6 5"},
		{mutation.StuckAt, "once", "1 0 3 4 5 6 7"},
		{mutation.StuckAt, "every:3", "1 2 0 4 5 0 7"},
		{mutation.StuckAt, "window:2/4", "1 0 0 4 5 0 0"},
		{mutation.StuckAt, "high", "1 2 3 4 5 0 0"},
	} {
		pattern, _ := mutation.ParsePattern(c.pattern)
		text := "node high(n: int) returns (may: bool); let may = n > 5; " +
			"tel node top(n: int) returns (y: int); let y = n; tel"
		built, err := enumerate(t, text, mutation.Options{
			Operators: []mutation.Operator{c.operator}, Pattern: pattern, Steps: 2,
		})[0].Build()
		if err != nil {
			t.Fatal(err)
		}
		rows := make([][]num.Rat, 7)
		for step := range rows {
			for _, input := range built.Inputs() {
				rows[step] = append(rows[step], num.Bool(input.Type == "bool" && step > 0))
			}
			rows[step][len(rows[step])-1] = num.Int(int64(step + 1))
		}
		run, err := built.Simulate(t.Context(), rows, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(run.Signals()[len(built.Inputs())].Values, " "); got != c.want {
			t.Errorf("%s under %s: got %s, want %s", c.operator, c.pattern, got, c.want)
		}
	}
}

func TestStacksAreInDifferentEquations(t *testing.T) {
	singles := enumerate(t, "node top(a: bool) returns (x, y, z: bool); let x = a; y = a; z = a; tel",
		mutation.Options{Operators: []mutation.Operator{mutation.StuckAt}})
	for k, want := range map[int]int{1: 6, 2: 12, 3: 8, 4: 0} {
		if stacks, all := mutation.Stack(singles, k, 12); len(stacks) != want || !all {
			t.Errorf("%d faults: %d stacks, want all %d", k, len(stacks), want)
		}
	}
}

func TestCounterparts(t *testing.T) {
	text := `node f(x: bool) returns (y: bool); let y = x; tel
node top(a, b: bool) returns (y: bool); let y = if f(a) then f(b) else pre (a -> b); tel`
	built, err := enumerate(t, text, mutation.Options{Operators: []mutation.Operator{mutation.Condition}})[1].Build()
	if err != nil {
		t.Fatal(err)
	}
	arrow := func(column int) string { return fmt.Sprintf("pre arrow@2:%d", column) }
	moved := strings.Index(built.Source().Line(2), "->") + 1
	for name, want := range map[string]string{"y": "y", "f~0.y": "f~1.y", arrow(moved): arrow(79)} {
		if got := built.Counterparts()(name); got != want {
			t.Errorf("%s stands for %q, want %s", name, got, want)
		}
	}
}
