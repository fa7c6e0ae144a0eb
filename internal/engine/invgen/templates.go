package invgen

import (
	"cmp"
	"slices"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Which forms are worth a bound. The numeric latches fall into loops, each of
// latches that feed one another. A loop is bounded after those that feed it.

// maxLoopForms keeps the linear programs small.
const maxLoopForms = 24

// loopsOf returns the loops that have a real latch, sources first. Thresholds serve integers well enough.
func loopsOf(t *machine.Transition) (loops [][]*ts.Term) {
	// This is Tarjan's algorithm, on the terms and with an edge from each latch to its next value.
	var stack []*ts.Term
	var order ts.Memo[int] // of the first visit, or finished
	const finished = 1 << 30
	var visit func(term *ts.Term) (lowest int)
	visit = func(term *ts.Term) (lowest int) {
		if known, seen := order.Get(term); seen {
			return known
		}
		own := len(stack)
		order.Set(term, own)
		stack, lowest = append(stack, term), own
		for _, next := range numericSources(t, term) {
			lowest = min(lowest, visit(next))
		}
		if lowest < own {
			return lowest
		}
		members := slices.Clone(stack[own:])
		stack = stack[:own]
		for _, member := range members {
			order.Set(member, finished)
		}
		latches := slices.DeleteFunc(members, func(m *ts.Term) bool { return m.Op != ts.OpPre })
		if slices.ContainsFunc(latches, func(latch *ts.Term) bool { return latch.Sort == ts.Real }) {
			loops = append(loops, latches)
		}
		return finished
	}
	for _, latch := range t.Latches {
		if latch.Sort != ts.Bool {
			visit(latch)
		}
	}
	return loops
}

// numericSources returns the numbers that flow into a number, and not the conditions that choose among them.
func numericSources(t *machine.Transition, term *ts.Term) []*ts.Term {
	switch term.Op {
	case ts.OpPre:
		return []*ts.Term{t.Step.At(1, term)}
	case ts.OpIte:
		return term.Args[1:]
	case ts.OpApply:
		if term.Func.Kind == ts.Uninterpreted {
			return nil
		}
	}
	return term.Args
}

// formsOf returns what to bound in a loop: its latches, the next values that are
// linear in the state, their total and, for a pair, their difference.
func formsOf(t *machine.Transition, loop []*ts.Term) []*ts.Term {
	b := t.B
	var carried []*ts.Term // what the state comes down to: a model often keeps x's increment apart from x
	covered := map[*ts.Term]bool{}
	for _, latch := range loop {
		next := t.Step.At(1, latch)
		if next.Op == ts.OpSum && len(next.Args) > 1 && !slices.ContainsFunc(next.Args, isNoLatch) {
			form, _ := b.Form(next)
			carried = append(carried, b.Scale(unitScale(form), form))
			for _, arg := range next.Args {
				covered[arg] = true
			}
		}
	}
	for _, latch := range loop {
		if !covered[latch] {
			carried = append(carried, latch)
		}
	}
	slices.SortFunc(carried, ts.ByID)
	forms := slices.Clone(carried)
	if len(carried) > 2 {
		total := carried[0]
		for _, form := range carried[1:] {
			total = b.Add(total, form)
		}
		forms = append(forms, total)
	}
	if len(carried) == 2 {
		forms = append(forms, b.Sub(carried[1], carried[0]), b.Add(carried[1], carried[0]))
	}
	return forms[:min(len(forms), maxLoopForms)]
}

func isNoLatch(t *ts.Term) bool { return t.Op != ts.OpPre }

// unitScale makes the largest coefficient of a sum 1, so that like sums have like signs and sizes.
func unitScale(sum *ts.Term) num.Rat {
	return slices.MaxFunc(sum.Coefs, func(a, b num.Rat) int { return cmp.Or(a.Abs().Cmp(b.Abs()), a.Cmp(b)) }).Inv()
}
