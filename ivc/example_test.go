package ivc_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lustrace/lustrace/ivc"
	"github.com/lustrace/lustrace/lustre"
)

func ExampleAll() {
	model, err := lustre.Load("../examples/asw2.lus", lustre.Options{})
	if err != nil {
		log.Fatal(err)
	}
	cores, err := ivc.All(context.Background(), model.System(), ivc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(cores.MIVCs), cores.Complete, cores.May)
	// Output: 2 true [a1_below a2_below]
}

func ExampleMinimal() {
	model, err := lustre.Load("../examples/asw.lus", lustre.Options{})
	if err != nil {
		log.Fatal(err)
	}
	core, err := ivc.Minimal(context.Background(), model.System(), ivc.Options{Properties: []string{"all_p"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(core.Elements, core.Minimal)
	// Output: [below doi_on d1] true
}
