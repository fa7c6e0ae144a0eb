package sim

import (
	"math"
	"testing"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/flat"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/ts/num"
)

func TestWordsAreExact(t *testing.T) {
	values := []num.Rat{num.Int(1).Quo(num.Int(3)), num.Int(math.MaxInt64).Mul(num.Int(5))}
	for _, n := range []int64{0, 1, 2, 7, 1<<31 - 1, 1 << 31, 1 << 32, 1 << 61, 1<<62 - 1, 1 << 62, math.MaxInt64} {
		values = append(values, num.Int(n), num.Int(-n))
	}
	for op := flat.Neg; op <= flat.Mod; op++ {
		for _, x := range values {
			for _, y := range values {
				var p pool
				want := op.Compute(x, y)
				if got, fits := p.compute(op, p.put(x), p.put(y)); !fits ||
					!p.get(got).Equal(want) || !p.equal(got, p.put(want)) {
					t.Errorf("%v %v %v is %v, want %v", x, op, y, p.get(got), want)
				}
				if got := p.compare(p.put(x), p.put(y)); got != x.Cmp(y) {
					t.Errorf("%v against %v is %d", x, y, got)
				}
			}
		}
	}
}

// record runs a model on inputs that count up from each test's number. Its mutant has - for the first +.
func record(t *testing.T, text string, steps int) (*Machine, *Recording, *flat.Patch) {
	t.Helper()
	model, err := lustre.Load("m.lus", []byte(text), "")
	if err != nil {
		t.Fatal(err)
	}
	g, err := flat.Build(model.Tree(), flat.Options{ForTests: true, Points: nil})
	if err != nil {
		t.Fatal(err)
	}
	tests := make([]*Stimulus, Width)
	for i := range tests {
		tests[i] = &Stimulus{}
		for step := range steps {
			tests[i].Inputs = append(tests[i].Inputs, []num.Rat{num.Int(int64(i + step))})
		}
	}
	program := Compile(g, num.Exact)
	recording, err := program.Record(t.Context(), tests, nil)
	if err != nil {
		t.Fatal(err)
	}
	sum := model.Tree().Main().Node.Equations[0].Right.(*syntax.Binary)
	output, _ := g.Find("o")
	return program.NewMachine(output), recording, g.Patch(sum, &syntax.Binary{
		Meta: sum.Meta, Op: syntax.Sub, X: sum.X, Y: sum.Y,
	})
}

func TestARunAllocatesNothing(t *testing.T) {
	m, recording, patch := record(t, `node m(x: real) returns (o: bool); var s: real;
		let s = x / 3.0 + (0.5 -> pre s); o = s > 700.0; tel`, 30)
	var outcome Outcome
	if n := testing.AllocsPerRun(3, func() { outcome = m.Run(recording, patch, Probes{}, recording.All()) }); n > 0 {
		t.Errorf("a run allocates %v times", n)
	}
	// In test i the sum of 30 steps is (30 i + 435) / 3 + 0.5.
	if want := (Sighting{Lane: 56, Step: 29}); !outcome.Killed || outcome.Kill != want {
		t.Errorf("the outcome is %+v, want a kill at %+v", outcome, want)
	}
}

func TestANumberPastTheLimitEndsItsTest(t *testing.T) {
	m, recording, patch := record(t, `node m(x: int) returns (o: bool); var d, p: int;
		let d = 1 + (- 1); p = 1 -> pre p * pre p + d; o = p > 0; tel`, 100)
	outcome := m.Run(recording, patch, Probes{}, 1)
	if outcome.Killed || recording.Overflow != 0 || outcome.Overflow != 1 {
		t.Errorf("the outcome is %+v; overflow in the model %b", outcome, recording.Overflow)
	}
}
