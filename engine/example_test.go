package engine_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/lustrace/lustrace/engine"
	"github.com/lustrace/lustrace/lustre"
)

func ExampleVerify() {
	model, err := lustre.Parse("timer.lus", []byte(`
node timer() returns (n: int);
let
  n = 0 -> pre n + 1;
  assert n < 5;
  check "bounded" n < 10;
  check "short" n < 2;
tel`), lustre.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	results, err := engine.Verify(ctx, model.System(), engine.Options{})
	cancel()
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range results {
		fmt.Println(r.Property, r.Verdict, r.Counterexample != nil)
	}
	// Output:
	// bounded valid false
	// short invalid true
}
