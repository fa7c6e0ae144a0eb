package mutation_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lustrace/lustrace/lustre"
	"github.com/lustrace/lustrace/mutation"
)

func ExampleJudge() {
	model, err := lustre.Parse("alarm.lus", []byte(`
node alarm(level: int) returns (on: bool);
var warns: bool;
let
  on = level >= 10;
  warns = level > 10 => on;
  --%PROPERTY warns;
tel`), lustre.Options{})
	if err != nil {
		log.Fatal(err)
	}
	mutants, err := mutation.Judge(context.Background(), model, mutation.Options{Operators: []string{"relational"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range mutants {
		fmt.Println(m.Replacement, m.Status)
	}
	// Output:
	// level > 10 survived
	// level <= 10 killed
}
