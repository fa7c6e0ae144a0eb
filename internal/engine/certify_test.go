package engine

import (
	"context"
	"errors"
	"testing"

	"pgregory.net/rapid"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/tstest"
	"github.com/lustrace/lustrace/internal/work"
)

// The certifier is the last guard against a wrong "valid", so it is offered
// proofs of the whole system for parts of it, and for the wrong goal.
func TestCertifierAcceptsOnlyValidGoals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		system := tstest.System(t)
		graph := tstest.Explore(system)
		results, err := Verify(context.Background(), system, []int{0}, Options{Engines: PDR})
		if err != nil {
			t.Fatal(err)
		}
		offer := Proof{Facts: []*ts.Term{system.Properties[0].Holds, system.Properties[1].Holds}}
		if results[0].Proof != nil {
			offer.Lemmas = results[0].Proof.Lemmas
		}
		backend := Options{}.withDefaults().backend(context.Background().Err)
		for removed := range len(system.Elements) + 1 {
			kept := system.AllElements().Without(removed)
			c := newCertifier(system, kept, backend)
			for attempt := range 6 {
				p := attempt % 2
				offer.Depth = attempt / 2
				_, err := c.certify(system.Properties[p].Holds, offer)
				if err == nil && graph.Shortest(kept, p) > 0 || err != nil && !errors.Is(err, work.ErrInternal) {
					t.Fatalf("property %d on %v at depth %d: %v", p, kept, offer.Depth, err)
				}
			}
		}
	})
}
