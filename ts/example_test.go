package ts_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/lustrace/lustrace/engine"
	"github.com/lustrace/lustrace/ts"
)

func ExampleBuilder() {
	b := ts.NewBuilder()
	reset, count := b.Var("reset", ts.Bool()), b.Var("count", ts.Int())
	zero, one := b.Number(0, 1), b.Number(1, 1)
	b.Define(count, b.If(b.Or(b.First(), reset), zero, b.Add(b.Pre(count), one)))
	b.Property("natural", b.AtMost(zero, count))
	b.Property("small", b.Less(count, b.Number(3, 1)))
	system, err := b.System()
	if err != nil {
		log.Fatal(err)
	}
	results, err := engine.Verify(context.Background(), system, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	trace := results[1].Counterexample
	fmt.Println(system.Elements(), results[0].Verdict, results[1].Verdict)
	fmt.Println(trace.Value("count", trace.Len()-1).Cmp(big.NewRat(3, 1)) >= 0)
	// Output:
	// [count] valid invalid
	// true
}

func ExampleBuilder_System() {
	b := ts.NewBuilder()
	b.Define(b.Var("n", ts.Int()), b.Number(1, 2))
	_, err := b.System()
	fmt.Println(err)
	// Output: a definition has the wrong sort
}
