package families

import "fmt"

// Properties has n counters with inputs and limits of their own and one reset, and a property that bounds each.
func Properties(n int) string {
	return fmt.Sprintf(`node counters(reset: bool%s) returns ();
var
%slet
%stel
`,
		repeat(n, "; up_<i>: bool"),
		repeat(n, "  count_<i>: int; ok_<i>: bool;\n"),
		repeat(n, `  count_<i> = 0 -> if reset then 0
    else if up_<i> and pre count_<i> < <i> then pre count_<i> + 1 else pre count_<i>;
  ok_<i> = count_<i> <= <i>;
  --%PROPERTY ok_<i>;
`))
}

// Failures has n counters with steps of their own and one input, and a property of each that fails at step 2.
func Failures(n int) string {
	return fmt.Sprintf(`node counters(up: bool) returns ();
var
%slet
%stel
`,
		repeat(n, "  count_<i>: int; ok_<i>: bool;\n"),
		repeat(n, `  count_<i> = 0 -> if up then pre count_<i> + <i> else 0;
  ok_<i> = count_<i> <= <i>;
  --%PROPERTY ok_<i>;
`))
}

// Instances calls a node n times, with one reset. The node's own property needs a lemma.
func Instances(n int) string {
	return fmt.Sprintf(`node debounce(raw, reset: bool) returns (stable: bool);
var count: int; sane: bool;
let
  count = 0 -> if reset or not raw then 0 else if pre count = 5 then 5 else pre count + 1;
  stable = count = 5;
  sane = count <> 9;
  --%%PROPERTY sane;
tel

node panel(reset: bool%s) returns (%sany: bool);
let
%s  any = stable_1;
tel
`,
		repeat(n, "; raw_<i>: bool"),
		repeat(n, "stable_<i>, "),
		repeat(n, "  stable_<i> = debounce(raw_<i>, reset);\n"))
}

// Memory is an array of n cells. A read gives what was just written there, or else what the cell held.
func Memory(n int) string {
	return fmt.Sprintf(`node memory(to, from: subrange [0, %[1]d] of int; value: int) returns (faithful: bool);
var cells: int[%[2]d];
let
  cells = [%[3]s0] -> (pre cells)[to := value];
  faithful = true -> if from = to then cells[from] = value else cells[from] = (pre cells)[from];
  --%%PROPERTY faithful;
tel
`, n-1, n, repeat(n-1, "0, "))
}
