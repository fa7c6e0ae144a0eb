package random_test

import (
	"fmt"
	"testing"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/mutation/qualify"
	"github.com/lustrace/lustrace/internal/mutation/qualify/random"
)

func TestTestsRespectTheAssertions(t *testing.T) {
	const tests, steps = 20, 12
	for _, c := range []struct {
		name, body string
		length     int
		varies     bool
	}{
		{"none", "", steps, true},
		{"equalities", "assert x = y + 1000; assert y = (0 -> pre y + z); assert a = (x > 1010);", steps, true},
		{"narrow bounds", "assert 1000000 < x and x < y and y < 1000009; assert a => 2.0 * r > real(x);", steps, true},
		{"a contract", "assert true -> (if pre a then x > pre x + 500 else x = pre x - 77);", steps, true},
		{"only the solver", "assert 7919 * x - 104729 * y = 3 + 2 * z or (x > y and y > z and z > x);", steps, true},
		{"before step 0", "assert pre x = 41 -> x > pre x;", steps, true},
		{"a function", "assert f(x) + y > 300;", steps, true},
		{"dead ends", "assert true -> not (pre a and pre (x > y));", steps, true},
		{"three steps at most", "assert n < 3;", 3, true},
		{"no trace", "assert x > y and y > x;", 0, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			model, err := lustre.Load("m.lus", []byte(`function f(x: int) returns (y: int);
				node m(x, y, z: int; r: real; a: bool) returns (n: int); let n = 0 -> pre n + 1; `+c.body+` tel`), "")
			if err != nil {
				t.Fatal(err)
			}
			lowered, err := model.Lower(lustre.SourceElements)
			if err != nil {
				t.Fatal(err)
			}
			generator, seen, full := random.New(lowered.System, len(model.Inputs())), map[string]bool{}, 0
			for i := range tests {
				stimulus, err := generator.Test(t.Context(), 7, i, steps)
				if err != nil {
					t.Fatal(err)
				}
				if again, _ := generator.Test(t.Context(), 7, i, steps); fmt.Sprint(again) != fmt.Sprint(stimulus) {
					t.Fatalf("test %d is %v, and then %v", i, stimulus, again)
				}
				run, err := model.Simulate(t.Context(), stimulus.Inputs,
					(&qualify.Test{Stimulus: *stimulus}).OpenValues())
				if err != nil || len(run.Faults()) > 0 {
					t.Fatalf("test %v: %v, %v", stimulus, err, run.Faults())
				}
				seen[fmt.Sprint(stimulus.Inputs)] = true
				if run.Length() == c.length {
					full++
				}
			}
			if full < tests*9/10 || c.varies && len(seen) < tests {
				t.Errorf("of %d tests, %d have %d steps and %d are distinct", tests, full, c.length, len(seen))
			}
		})
	}
}
