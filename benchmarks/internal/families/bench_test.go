package families_test

import (
	"fmt"
	"testing"

	"github.com/lustrace/lustrace/benchmarks/internal/families"
	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/ivc"
	"github.com/lustrace/lustrace/internal/solver/smt"
	"github.com/lustrace/lustrace/internal/ts"
)

// The sizes for the benchmarks that solve nothing, and for those that do.
const large, small = 1000, 12

func eachFamily(b *testing.B, n int, run func(b *testing.B, text string)) {
	for _, family := range families.All() {
		if family.Fails || family.Name == "voters" { // PDR alone does not prove those
			continue
		}
		b.Run(fmt.Sprintf("%s=%d", family.Name, n), func(b *testing.B) {
			b.ReportAllocs()
			run(b, family.Generate(n))
		})
	}
}

func reduce(system *ts.System) *machine.Machine {
	return machine.Reduced(system, system.AllElements(), []*ts.Term{system.Properties[0].Holds})
}

func BenchmarkLoad(b *testing.B) {
	eachFamily(b, large, func(b *testing.B, text string) {
		data := []byte(text)
		b.SetBytes(int64(len(data)))
		for b.Loop() {
			load(b, data)
		}
	})
}

func BenchmarkLower(b *testing.B) {
	eachFamily(b, large, func(b *testing.B, text string) {
		model := load(b, []byte(text))
		for b.Loop() {
			lower(b, model)
		}
	})
}

func BenchmarkReduce(b *testing.B) {
	eachFamily(b, large, func(b *testing.B, text string) {
		system := compile(b, text)
		for b.Loop() {
			reduce(system)
		}
	})
}

// BenchmarkQuery has a fresh solver encode and decide the step of a 1-induction.
func BenchmarkQuery(b *testing.B) {
	backend := func(terms *ts.Builder) smt.Solver { return smt.Embedded(terms, func() error { return nil }) }
	eachFamily(b, 100, func(b *testing.B, text string) {
		reduced := reduce(compile(b, text))
		for b.Loop() {
			path := reduced.FromAnywhere(ts.NewBuilder(), backend)
			_, err := path.Check(path.Constraint(0), path.Goal(0, 0), path.Constraint(1), path.B.Not(path.Goal(1, 0)))
			if err != nil {
				b.Fatal(err)
			}
			path.Close()
		}
	})
}

func BenchmarkBMC(b *testing.B) {
	const depth = 8
	eachFamily(b, small, func(b *testing.B, text string) {
		system := compile(b, text)
		for b.Loop() {
			result := expect(b, engine.Unknown, system, engine.Options{Engines: engine.BMC, MaxDepth: depth})
			if result.SafeSteps != depth {
				b.Fatalf("BMC stopped after %d steps", result.SafeSteps)
			}
		}
	})
}

func BenchmarkPDR(b *testing.B) {
	eachFamily(b, small, func(b *testing.B, text string) {
		system := compile(b, text)
		for b.Loop() {
			expect(b, engine.Valid, system, engine.Options{Engines: engine.PDR})
		}
	})
}

func BenchmarkApproximateCore(b *testing.B) {
	benchmarkCores(b, func(a *ivc.Analysis) (bool, error) {
		err := a.Approximate(b.Context())
		return a.Approximated(), err
	})
}

func BenchmarkMust(b *testing.B) {
	benchmarkCores(b, func(a *ivc.Analysis) (bool, error) {
		err := a.Must(b.Context())
		return a.MustBounds().Exact(), err
	})
}

func BenchmarkAllCores(b *testing.B) {
	benchmarkCores(b, func(a *ivc.Analysis) (bool, error) {
		err := a.All(b.Context(), 0, func(ts.Set) {})
		return a.Complete(), err
	})
}

// benchmarkCores times a search, from a proof that is at hand.
func benchmarkCores(b *testing.B, search func(*ivc.Analysis) (complete bool, err error)) {
	eachFamily(b, small, func(b *testing.B, text string) {
		system := compile(b, text)
		proof := expect(b, engine.Valid, system, engine.Options{}).Proof
		for b.Loop() {
			complete, err := search(ivc.New(system, []int{0}, []*engine.Proof{proof}, engine.Options{}))
			if !complete || err != nil {
				b.Fatalf("the search did not finish: %v", err)
			}
		}
	})
}
