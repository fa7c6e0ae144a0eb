package families

import "fmt"

// Timer counts n milliseconds to each second, and a thousand seconds to an alarm
// that the property forbids. The shortest counterexample has 1000 n steps.
func Timer(n int) string {
	return fmt.Sprintf(`node timer(run, reset: bool) returns (quiet: bool);
var ticks, seconds: int; carry: bool;
let
  carry = false -> run and pre ticks = %d - 1;
  ticks = 0 -> if reset or carry then 0 else if run then pre ticks + 1 else pre ticks;
  seconds = 0 -> if reset then 0 else if carry then pre seconds + 1 else pre seconds;
  quiet = seconds < 1000;
  --%%PROPERTY quiet;
tel
`, n)
}

// Voters has n voters in a row. Each takes the middle of three sensors with bounded
// errors, after offsets that draw the sensors together. The offsets need bounds
// that no constant of the model suggests.
func Voters(n int) string {
	return fmt.Sprintf(`node middle(a, b, c: real) returns (m: real);
let
  m = if (a > b) = (b > c) then b else if (a > b) = (c > a) then a else c;
tel

node limit(x, most: real) returns (y: real);
let
  y = if x > most then most else if x < -most then -most else x;
tel

node offset(sensor, voted: real) returns (o: real);
let
  o = 0.0 -> 0.9 * pre o + 0.05 * limit(pre sensor - pre voted, 0.5);
tel

node voter(signal, e1, e2, e3: real) returns (voted: real);
var s1, s2, s3: real;
let
  s1 = signal + limit(e1, 0.2) - offset(s1, voted);
  s2 = signal + limit(e2, 0.2) - offset(s2, voted);
  s3 = signal + limit(e3, 0.2) - offset(s3, voted);
  voted = middle(s1, s2, s3);
tel

node voters(value_0: real%[2]s) returns (close: bool);
var
%[3]slet
%[4]s  close = true%[5]s;
  --%%PROPERTY close;
tel
`, n,
		repeat(n, "; a_<i>, b_<i>, c_<i>: real"),
		repeat(n, "  value_<i>: real;\n"),
		repeat(n, "  value_<i> = voter(value_<i-1>, a_<i>, b_<i>, c_<i>);\n"),
		repeat(n, " and value_<i> - value_<i-1> <= 0.46"))
}
