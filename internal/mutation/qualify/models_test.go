package qualify_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

// shapes gives the forms of each type, in which {kind} is an operand and {past
// kind} one that may read any variable. The first forms of each are atoms.
func shapes() map[string][]string {
	common := func(kind string) []string {
		forms := "(if {bool} then {K} else {K});({K} -> pre {past K});({K} -> pre {past K});(pre {past K});({K} -> {K})"
		return strings.Split(strings.ReplaceAll(forms, "K", kind), ";")
	}
	return map[string][]string{
		"bool": append(common("bool"), "({bool} and {bool})", "({bool} or {bool})",
			"({bool} xor {bool})", "({bool} => {bool})", "(not {bool})",
			"({int} < {int})", "({int} >= 2)", "({int} = {int})", "({real} <= {real})",
			"({pair} <> {pair})", "{pair}.on", "edge({bool})", "guess({int})"),
		"int": append(common("int"), "({int} + {int})", "({int} - {int})",
			"(3 * {int})", "({int} div 2)", "({int} mod 3)", "floor({real})", "{pair}.n",
			"sum({int})", "(sum(i) + sum(i))", "condact({bool}, sum({int}), {int})",
			"condact(true, gated({bool}, {int}), 1)",
			"[{int}, {int}, 4][2 - 1]", "[{int}, i][i := {int}][{int} + i]", "(4611686018427387903 * {int})"),
		"real": append(common("real"), "({real} + {real})", "({real} / 3.0)", "(- {real})", "real({int})"),
		"pair": append(common("pair"), "pair { on = {bool}; n = {int} }", "{pair}{n := {int}}"),
	}
}

const library = `type pair = struct { on: bool; n: int };
function guess(x: int) returns (y: bool);
node edge(x: bool) returns (y: bool); let y = x and not pre x; tel
node sum(x: int) returns (y: int); let y = x + (0 -> pre y); tel
node gated(c: bool; x: int) returns (y: int); let y = condact(c, sum(pre x), 0); tel
`

// randomModel writes a model with feedback, shared and clocked calls, unguarded
// pre, numbers past a machine word, and an assertion on its inputs.
func randomModel(seed uint64) string {
	random, forms := rand.New(rand.NewPCG(seed, 0)), shapes()
	hole := regexp.MustCompile(`\{(past )?(bool|int|real|pair)\}`)
	now := map[string][]string{"bool": {"a", "b", "true"}, "int": {"i", "s", "1"}, "real": {"r", "0.5"}, "pair": {"p"}}
	kinds := []string{"bool", "int", "real", "pair", "bool", "int", "bool"}
	random.Shuffle(len(kinds), func(i, j int) { kinds[i], kinds[j] = kinds[j], kinds[i] })
	all := map[string][]string{}
	var declarations, equations []string
	for i, kind := range kinds {
		all[kind] = append(all[kind], fmt.Sprint("v", i))
		declarations = append(declarations, fmt.Sprintf("v%d: %s", i, kind))
	}
	var expr func(kind string, depth int, past bool) string
	expr = func(kind string, depth int, past bool) string {
		if names := now[kind]; depth <= 0 {
			if past {
				names = all[kind]
			}
			return names[max(random.IntN(len(names)), random.IntN(len(names)))]
		}
		return hole.ReplaceAllStringFunc(forms[kind][random.IntN(len(forms[kind]))], func(text string) string {
			parts := hole.FindStringSubmatch(text)
			return expr(parts[2], depth-1-random.IntN(2), parts[1] != "")
		})
	}
	for i, kind := range kinds {
		equations = append(equations, fmt.Sprintf("  v%d = %s;\n", i, expr(kind, 3, false)))
		now[kind] = append(now[kind], fmt.Sprint("v", i))
	}
	assertion := []string{
		"true", "a => i > s", "true -> i >= pre i", "b = (" + all["int"][0] + " > 0) or a",
	}[random.IntN(4)]
	return fmt.Sprintf("%snode main(a, b: bool; i: int; s: subrange [1, 3] of int; "+
		"r: real; p: pair) returns (%s);\nvar %s;\nlet\n%s  assert %s;\ntel\n",
		library, strings.Join(declarations[5:], "; "), strings.Join(declarations[:5],
			"; "), strings.Join(equations, ""), assertion)
}
