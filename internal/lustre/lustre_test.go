package lustre_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/limit"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

func TestMainNode(t *testing.T) {
	const plain = "node first() returns (); let tel node second() returns (); let tel function f() returns ();"
	marked := strings.Replace(plain, "let", "let --%MAIN ", 1)
	for _, c := range [][3]string{
		{plain, "", "second"},
		{marked, "", "first"},
		{marked, "second", "second"},
		{plain, "secnd", "m.lus:1:1: the file has no node secnd; did you mean second?"},
		{"", "", "m.lus:1:1: the file has no node"},
	} {
		model, err := lustre.Load("m.lus", []byte(c[0]), c[1])
		got, _, _ := strings.Cut(fmt.Sprint(err), "\n")
		if err == nil {
			got = model.Main()
		}
		if got != c[2] {
			t.Errorf("main %q of %q: got %s, want %s", c[1], c[0], got, c[2])
		}
	}
}

// The expected names are those that JKind 4.6.1 gives.
func TestCalleePropertyNames(t *testing.T) {
	const text = `
node f(a: int) returns (b: int); var p: bool; let b = a; p = a > 0; --%PROPERTY p;
tel
node g(a: int) returns (b: int); let b = f(a) + f(1); assert f(a + 1) > 0; tel
node m(x: int; c: bool) returns (y: int);
let
  y = f(f(x)) + f(x) + g(x) + f(1) + condact(c, f(x), 0) + condact(c, g(x), 0) + condact(true, f(x), 0);
  assert f(x + 2) > 0;
tel`
	want := "f~0.p f~1.p f~2.p f~3.p f~condact~0.p~clocked_property g~0.f~0.p " +
		"g~condact~0.f~clocked~0.p~clocked_property g~condact~0.f~clocked~1.p~clocked_property"
	model := load(t, text)
	var names []string
	for _, property := range lower(t, model, lustre.SourceElements).System.Properties {
		names = append(names, property.Name)
	}
	if got := strings.Join(names, " "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	run, err := model.Simulate(t.Context(), [][]num.Rat{{num.Int(0), num.Bool(false)}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := run.Failures(0); !slices.Equal(got, []int{1, 2, 5}) { // the assertion's call is f~0
		t.Errorf("the properties %v fail", got)
	}
}

func TestPropertyText(t *testing.T) {
	model := load(t, `node m(x, i: bool) returns (a, b, c: bool);
let
  -- Not this one.

  -- The valve shall
  --   stay shut.
  a = x; -- Nor this.
  b = x;
  -- Nor this.
  c = x;
  --%PROPERTY a;
  --%PROPERTY b;
  (** REQ-3:
    * no alarm. **)
  --%PROPERTY c; --%PROPERTY i;
tel`)
	want := []lustre.Property{
		{Name: "a", Node: "m", Line: 11, Text: "The valve shall stay shut."},
		{Name: "b", Node: "m", Line: 12},
		{Name: "c", Node: "m", Line: 15, Text: "REQ-3: no alarm."},
		{Name: "i", Node: "m", Line: 15},
	}
	if got := model.Properties(); !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}

// Whether a formula holds at step 0 for all open values says what is shared there.
func TestValuesBeforeStart(t *testing.T) {
	const model = `type hue = enum { Red, Blue };
node delay(a: subrange [0, 1] of int) returns (b: int); let b = pre a; tel
node m(x, z: int; s: subrange [0, 1] of int; h: hue; c: bool) returns (y: int; p: bool);
let y = x; p = %s; --%%PROPERTY p;
tel`
	for formula, want := range map[string]bool{
		"pre (x + z) = pre x + pre z":                 true,
		"pre 5 = 5":                                   true,
		"pre y = pre x":                               false,
		"delay(s) = pre s":                            true,
		"pre pre x = pre (pre x + 0)":                 true,
		"pre pre x = pre x":                           false,
		"pre pre s <= 1":                              true,
		"pre pre h = Red or pre pre h = Blue":         true,
		"pre (x -> z) = pre (x -> z)":                 false,
		"pre (0 -> 1) <= 1":                           false,
		"pre (s -> s) <= 1":                           true,
		"delay(0 -> 1) <= 1":                          true,
		"condact(c, delay(s), 0) <= 1":                true,
		"c => condact(c, delay(s), 0) = pre s":        false,
		"pre (if c then x else x) = pre x":            true,
		"pre (c and x > 0) = (pre c and pre (x > 0))": true,
	} {
		for _, elements := range granularities() {
			system, always := lower(t, load(t, fmt.Sprintf(model, formula)), elements).System, true
			for seed := range 100 {
				trace := evaluate(system, ts.Set{}, seed, 1)
				if _, err := system.Satisfied(trace); err == nil {
					always = always && trace.Cursor().Holds(system.Properties[0].Holds)
				}
			}
			if always != want {
				t.Errorf("%s always holds at granularity %d: got %v", formula, elements, always)
			}
		}
	}
}

func TestReplayJudgesTheTrace(t *testing.T) {
	lowered := lower(t, load(t, `node m(s: subrange [0, 9] of int) returns (half: int; p: bool);
let half = s - half; p = pre s < 3; assert s <> 2; --%PROPERTY p;
tel`), lustre.SourceElements)
	row := func(s, half int64) []num.Rat { return []num.Rat{num.Int(s), num.Int(half), num.Bool(false)} }
	for _, c := range []struct {
		before, step []num.Rat
		removed      ts.Set
		want         string
	}{
		{row(3, 0), row(4, 2), ts.Set{}, "refutes: true"},
		{row(1, 0), row(4, 2), ts.Set{}, "refutes: false"},
		{row(1, 0), row(4, 2), ts.SetOf(1), "refutes: true"},
		{row(3, 0), row(4, 1), ts.Set{}, "half is in an algebraic loop"},
		{row(3, 0), row(2, 1), ts.Set{}, "the assertion is false"},
		{row(3, 0), row(2, 5), ts.SetOf(0, 2), "refutes: true"},
		{row(3, 0), row(10, 5), ts.Set{}, "s is 10, which is not in subrange [0, 9] of int"},
		{row(10, 0), row(4, 2), ts.Set{}, "pre s is 10"},
		{row(3, 0), nil, ts.Set{}, "does not have the model's 3 variables"},
	} {
		run, err := lowered.Replay(t.Context(), &ts.Trace{Before: c.before, Steps: [][]num.Rat{c.step}}, c.removed)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint("refutes: ", run.Refutes(0))
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%v then %v: got %s, want %s", c.before, c.step, got, c.want)
		}
	}
}

func TestSimulate(t *testing.T) {
	model := load(t, "node m() returns (x, y: int); let x = pre x * pre x; y = 0 -> pre y; tel")
	run, err := model.Simulate(t.Context(), make([][]num.Rat, 2), nil)
	if err != nil {
		t.Fatal(err)
	}
	want := []lustre.OpenValue{{Name: "x", Step: -1, Value: "0", Cause: lustre.BeforeStart, Defaulted: true}}
	if got := run.OpenValues(); !slices.Equal(got, want) {
		t.Errorf("the open values are %+v", got)
	}
	for value, want := range map[string]string{"1/2": `"1/2" is no value of int`, "2": "limit of 25000 digits"} {
		_, err := model.Simulate(t.Context(), make([][]num.Rat, 99), []lustre.OpenValue{
			{Name: "x", Step: -1, Value: value},
		})
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("from %s: got %v, want %s", value, err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := model.Simulate(ctx, make([][]num.Rat, 1), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled: got %v", err)
	}
}

func TestInputParse(t *testing.T) {
	inputs := load(t, "type e = enum { A, B, Up, UP }; node m(b: bool; s: "+
		"subrange [0, 9] of int; r: real; v: e) returns (); let tel").Inputs()
	for i, cases := range []map[string]string{
		{"TRUE": "1", "0": "0", "2": "", "yes": ""},
		{"09": "9", "3.0": "3", "10": "", "0.5": "", "0x1": "", "": ""},
		{"-1/3": "-1/3", "010/4": "5/2", "2.5e-3": "1/400", "1/0": "", "1e999999999": "", "1_0": "", "inf": ""},
		{"B": "1", "b": "1", "1": "", "Up": "2", "UP": "3", "up": ""},
	} {
		for text, want := range cases {
			value, err := inputs[i].Parse(text)
			if (err != nil) != (want == "") || err == nil && value.String() != want {
				t.Errorf("%q as %s: got %v, %v", text, inputs[i].Type, value, err)
			}
		}
	}
}

func TestEncodings(t *testing.T) {
	const text = "-- é\nconst c =\n\t(* é *) oops;"
	const want = "m.lus:3:10: unknown name oops\n\t(* é *) oops;\n\t        ^"
	var little, big []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
		little, big = append(little, byte(unit), byte(unit>>8)), append(big, byte(unit>>8), byte(unit))
	}
	for name, data := range map[string]string{
		"UTF-8":           text,
		"byte-order mark": "\uFEFF" + text,
		"CRLF":            strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(text, "\n", "\r"),
		"Latin-1":         strings.ReplaceAll(text, "é", "\xe9"),
		"UTF-16LE":        string(little),
		"UTF-16BE":        string(big),
		"unmarked UTF-16": string(little[2:]),
	} {
		if _, err := lustre.Load("m.lus", []byte(data), ""); fmt.Sprint(err) != want {
			t.Errorf("%s: got\n%v", name, err)
		}
	}
}

func TestLongLineIsClipped(t *testing.T) {
	padding := strings.Repeat(" ", 500)
	_, err := lustre.Load("m.lus", []byte("const c ="+padding+"(*\x1b*)oops"+padding+";"), "")
	lines := strings.Split(fmt.Sprint(err), "\n")
	if shown := []rune(lines[1]); len(shown) > 200 || slices.Contains(shown, '\x1b') ||
		!strings.HasPrefix(string(shown[len(lines[2])-1:]), "oops") {
		t.Errorf("got\n%v", err)
	}
}

// chain writes format for each number from 1 to n, with that number and the one before.
func chain(n int, format string) string {
	var text strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, format, i, i-1)
	}
	return text.String()
}

func TestLimits(t *testing.T) {
	node := func(e string) string { return "node n0(x: int) returns (y: int); let y = " + e + "; tel\n" }
	const caller = "node n%[1]d(x: int) returns (y: int); let y = "
	deep := limit.Nesting + 1
	for _, c := range []struct{ name, text, want string }{
		{"thousands deep", node(strings.Repeat("if x > 0 then x else (", 5000) +
			"x" + strings.Repeat(")", 5000)), "<nil>"},
		{"file", strings.Repeat(" ", limit.FileSize+1), "larger than the limit"},
		{"tokens", node(strings.Repeat("(", limit.Tokens)), "limit of 2000000 tokens"},
		{"parentheses", node(strings.Repeat("(", deep)), "nesting is deeper"},
		{"left chain", node(strings.Repeat("x + ", deep) + "x"), "nesting is deeper"},
		{"right chain", node(strings.Repeat("x -> ", deep) + "x"), "nesting is deeper"},
		{"array type", "type t = int" + strings.Repeat("[1]", deep) + ";", "nesting is deeper"},
		{"deep type", "type t = int" + strings.Repeat("[1]", limit.TypeDepth+1) + ";", "type is nested deeper"},
		{"pre", node(strings.Repeat("pre ", limit.PreDepth+1) + "x"), "pre is nested deeper"},
		{"literal", node(strings.Repeat("9", limit.Digits+1)), "literal is longer"},
		{"squared constants", "const c0 = 10;" + chain(40, "const c%[1]d = c%[2]d * c%[2]d;") +
			node("c40"), "limit of 10000 digits"},
		{"squared divisor", "const c0 = 10;" + chain(40, "const c%[1]d = c%[2]d * c%[2]d;") +
			node("x div c40"), "limit of 10000 digits"},
		{"doubled records", "type t0 = int;" +
			chain(70, "type t%[1]d = struct { a: t%[2]d; b: t%[2]d };"), "limit of 100000 scalars"},
		{"doubled calls", node("x") + chain(40, caller+"n%[2]d(x) + n%[2]d(x + 1); tel\n"), "after inlining"},
		{"variables", "node m(a, b, c, d, e, f: int[100000]) returns (); let tel", "limit of 500000 scalar variables"},
		{"names", node("x") + chain(5000, caller+"n%[2]d(x); tel\n"), "names of the model's variables"},
		{"terms", "node m(a: int[100000]; i: int) returns (y: int); let y = 0" +
			chain(20, " + a[i + %[1]d + %[2]d]") + "; tel", "different terms"},
		{"operations", "node m(a: int[999]) returns (b: int[999]); let b = a" +
			strings.Repeat("[0 := 0]", 9000) + "; tel", "scalar operations"},
	} {
		t.Run(c.name, func(t *testing.T) {
			model, err := lustre.Load("m.lus", []byte(c.text), "")
			if err == nil {
				_, err = model.Lower(lustre.SourceElements)
			}
			if got := fmt.Sprint(err); !strings.Contains(got, c.want) {
				t.Errorf("got %.300s, want %s", got, c.want)
			}
		})
	}
}

// FuzzLoad checks that any text gives a located error, or a model that every pass accepts.
func FuzzLoad(f *testing.F) {
	for _, seed := range slices.Concat(validModels(f), sections(f,
		"diagnostics.lus"), sections(f, "kind2_diagnostics.lus"), []string{pump, prelude}) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		diagnose(t, lustre.Auto, text)
		model, err := lustre.Options{}.Load("m.lus", []byte(text))
		if err != nil {
			return
		}
		if model.Dialect() == lustre.JKind {
			requireRoundTrip(t, parse(t, text))
		}
		model.Properties()
		_, err = model.Lower(lustre.ExpressionElements)
		if err == nil {
			row := make([]num.Rat, len(model.Inputs()))
			_, err = model.Simulate(t.Context(), [][]num.Rat{row, row}, nil)
		}
		if err != nil && !strings.Contains(err.Error(), "the limit of") {
			t.Fatal(err)
		}
	})
}
