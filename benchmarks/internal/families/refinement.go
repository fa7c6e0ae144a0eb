package families

import (
	"fmt"
	"strings"
)

// Ring is a counter modulo n, a multiple of 4, that steps or jumps. Its lamp is
// lit in one of four phases. The specification follows only the phase, demands
// the lamp in two phases, and in the others lets it do what was chosen for it or
// be dark. So some states are covered and some are not.
func Ring(n int) string {
	return fmt.Sprintf(`node impl(jump: bool) returns (lamp: bool);
var count: int;
let
  count = 0 -> (if jump then 3 * pre count + 1 else pre count + 1) mod %d;
  lamp = count mod 4 = 0;
tel

node spec(jump, allow, use: bool) returns (lamp: bool);
var phase: int;
let
  phase = 0 -> (if jump then 3 * pre phase + 1 else pre phase + 1) mod 4;
  lamp = phase = 0 or phase >= 2 and use and (false -> pre allow);
tel
`, n)
}

// Arbiter passes a token round n clients. Each client's request waits until the
// token comes, and is then granted for two steps. The specification allows a
// grant at any step when the token is there or has just left, and demands only the first.
func Arbiter(n int) string {
	var requests, spares, grants, tokens, impl, spec []string
	for i := range n {
		requests, spares = append(requests, fmt.Sprint("r", i)), append(spares, fmt.Sprint("spare", i))
		grants, tokens = append(grants, fmt.Sprint("g", i)), append(tokens, fmt.Sprint("t", i))
		token := fmt.Sprintf("  t%d = %t -> pre t%d;\n", i, i == 0, (i+n-1)%n)
		impl = append(impl, token+fmt.Sprintf("  g%d = twice(served(r%[1]d, t%[1]d));\n", i))
		spec = append(spec,
			token+fmt.Sprintf("  g%d = served(r%[1]d, t%[1]d) or spare%[1]d and (false -> pre t%[1]d);\n", i))
	}
	list := func(names []string) string { return strings.Join(names, ", ") + ": bool" }
	return fmt.Sprintf(`node served(request, token: bool) returns (now: bool);
var waits: bool;
let
  now = token and (request or (false -> pre waits));
  waits = not token and (request or (false -> pre waits));
tel

node twice(once: bool) returns (grant: bool);
let
  grant = once or (false -> pre once);
tel

node impl(%s) returns (%s);
var %s;
let
%stel

node spec(%[1]s; %[5]s) returns (%[2]s);
var %[3]s;
let
%[6]stel
`, list(requests), list(grants), list(tokens), strings.Join(impl, ""), list(spares), strings.Join(spec, ""))
}
