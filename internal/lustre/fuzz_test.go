package lustre_test

import (
	"errors"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// kind2Seed uses most of the forms that only Kind 2 has.
const kind2Seed = `include "lib.lus"
type level = subrange [0, TOP] of int;
type hue = enum { Red, Blue };
type pair = { a: int; b: [bool, real] };
const free: int;
contract bounded(x: int) returns (y: int);
let
  const cap = TOP + 1;
  var was: int = 0 -> pre y;
  assume "small" x < cap;
  guarantee y >= was;
  mode up (require x > 0; ensure y > was;);
tel
function imported gain(x: int) returns (y: int);
node count(x: int) returns (y: int);
(*@contract import bounded(x) returns (y); *)
let y = (0 -> pre y) + (if x > 0 then 1 else 0); tel
node m(x: level; c: bool; h: hue; const k: int) returns (y: int; v: int^3);
var p: pair; z: int;
let
  y = merge(c; (activate count every c)(x); 0 when not c);
  v = [x, y, gain(k)];
  p = pair { a = v[1]; b = '(c, 1.5e1) };
  z = if h = Red then count(free) else p.a;
  check "grows" true -> y >= 0;
  check reachable z = 2 within 5;
  --%PROPERTY c xor not c;
tel`

// FuzzKind2 is FuzzLoad for Kind 2's dialect, with includes and every way of reading contracts.
func FuzzKind2(f *testing.F) {
	for i, seed := range slices.Concat([]string{kind2Seed}, validModels(f), sections(f, "kind2_diagnostics.lus")) {
		f.Add(seed, i%2 == 1, i%3 == 1)
	}
	read := func(path string) ([]byte, error) {
		if path == "lib.lus" {
			return []byte("const TOP = 3;"), nil
		}
		return nil, fs.ErrNotExist
	}
	f.Fuzz(func(t *testing.T, text string, compositional, modular bool) {
		model, err := lustre.Options{
			Dialect: lustre.Kind2, Compositional: compositional, Modular: modular, Read: read,
		}.Load("m.lus", []byte(text))
		if _, located := errors.AsType[lustre.Errors](err); located {
			_ = err.Error() // the excerpts must be there to cut
			return
		} else if err != nil {
			t.Fatalf("the error has no position: %v", err)
		}
		model.Warnings()
		model.Properties()
		_, err = model.Lower(lustre.SourceElements)
		if err == nil {
			_, err = model.Lower(lustre.ExpressionElements)
		}
		if err == nil {
			row := make([]num.Rat, len(model.Inputs()))
			_, err = model.Simulate(t.Context(), [][]num.Rat{row, row}, nil)
		}
		if err != nil && !strings.Contains(err.Error(), "the limit of") {
			t.Fatal(err)
		}
	})
}
