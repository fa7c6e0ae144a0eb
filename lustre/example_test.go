package lustre_test

import (
	"fmt"
	"log"

	"github.com/lustrace/lustrace/lustre"
)

func ExampleParse() {
	model, err := lustre.Parse("edge.lus", []byte(`
node edge(x: bool) returns (rises: bool);
var brief: bool;
let
  rises = x and not pre x;
  brief = true -> not (rises and pre rises);
  --%PROPERTY brief;
tel`), lustre.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(model.System().Elements(), model.System().Properties(), len(model.Warnings()))
	// Output: [rises brief] [brief] 1
}
