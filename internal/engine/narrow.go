package engine

import (
	"context"
	"slices"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Narrow puts back the elements of a cut that its counterexample can bear, with no
// solver: it runs the same inputs again, and keeps the values of what stays removed.
func (p *Prover) Narrow(ctx context.Context, cut Cut) Cut {
	definitions := p.system.DefinitionsByVar()
	var restore func(elements []int)
	restore = func(elements []int) {
		removed := cut.Elements.Minus(ts.SetOf(elements...))
		if ctx.Err() != nil || removed.Equal(cut.Elements) {
			return
		}
		if narrower, fails := p.rerun(cut.Trace(), removed, definitions); fails {
			cut = narrower
		} else if len(elements) > 1 {
			restore(elements[:len(elements)/2])
			restore(elements[len(elements)/2:])
		}
	}
	if all := cut.Elements.List(); len(all) > 1 && cut.Trace().Unread.Empty() {
		restore(all[:len(all)/2])
		restore(all[len(all)/2:])
	}
	return cut
}

// rerun computes a trace anew without some elements, and reports whether the goal still fails at its end.
func (p *Prover) rerun(earlier *ts.Trace, removed ts.Set, definitions []*ts.Definition) (cut Cut, fails bool) {
	q := query{system: p.system, kept: p.system.AllElements().Minus(removed)}
	var defined []int
	for _, d := range p.system.Definitions {
		if q.kept.Keeps(d.Element) {
			defined = append(defined, d.Var)
		}
	}
	trace := edited(earlier, nil)
	cursor := trace.Cursor()
	for step, row := range trace.Steps {
		cursor.Compute(step, defined, func(v int) num.Rat { return cursor.Value(definitions[v].Value) })
		if slices.ContainsFunc(row, func(value num.Rat) bool { return value.Bits() > longestRerun }) {
			return Cut{}, false
		}
	}
	if removed.Empty() || cursor.Holds(p.goal) {
		return Cut{}, false
	}
	satisfied, broken := q.confirm(trace, []*ts.Term{p.goal})
	return p.CutOf(Result{Trace: trace, Satisfied: satisfied}), broken[0]
}

// longestRerun bounds the bits of a number, since a product fed back would grow without end.
const longestRerun = 4096
