package lustre_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/tstest"
)

// A printed lemma is well typed, and means of a step what the term means of the one before.
func TestPrintedLemmasReadBack(t *testing.T) {
	const program = `type colour = enum { Red, Green, Blue };
node main(p: bool; i, j: int; x: real; c: colour) returns (ok: bool);
let ok = %s; --%%PROPERTY ok;
tel`
	lowered := lower(t, load(t, fmt.Sprintf(program, "true")), lustre.SourceElements)
	rapid.Check(t, func(t *rapid.T) {
		b := ts.NewBuilder()
		g := &tstest.Terms{T: t, B: b, Fractions: true, Flags: []*ts.Term{b.Pre(0, ts.Bool, nil)}}
		for v := 1; v <= 4; v++ {
			g.Numbers = append(g.Numbers, b.Pre(v, lowered.System.Vars[v].Sort, lowered.System.Vars[v].Range))
		}
		lemma := g.Formula(3)
		text := lowered.LemmaPrinter().Print(lemma)
		system := lower(t, load(t, fmt.Sprintf(program, text)), lustre.SourceElements).System
		cursor := evaluate(system, ts.Set{}, g.Pick(1000), 8).Cursor()
		for step := range 7 {
			cursor.Seek(step)
			printed := cursor.Holds(system.Properties[0].Holds)
			cursor.Seek(step + 1)
			if printed != cursor.Holds(lemma) {
				t.Fatalf("%s was printed as %s", lemma, text)
			}
		}
	})
}
