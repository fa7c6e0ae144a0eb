package engine

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

// Whatever is assumed removes runs, and a proof says nothing of those. That is
// harmless while a choice remains: of inputs for the assertions, and of outputs
// for a promise. A dead end is a reachable step at which none does.
//
// viable.go computes, for each such duty, the steps at which it can be met. The
// duty is then assumed only there, and the engines are asked whether every step
// is one of those.

// Effort bounds the search for a dead end.
type Effort struct {
	Terms int // in a formula from which choices are eliminated
	Cases int // into which that may split
}

// DeadEnd is a run that cannot go on.
type DeadEnd struct {
	// Trace holds the steps before the one that cannot be taken. There may be none.
	Trace *ts.Trace
	// Promises lists those that cannot be kept for some inputs, and Loop says that
	// an algebraic loop has no solution for some. Otherwise no input is allowed at all.
	Promises []int
	Loop     bool
	// Inevitable says that no run at all is longer than Trace.
	Inevitable bool
}

// FindDeadEnd looks for a dead end in a system that has a first step. If it finds
// none, unknown says why there may still be one, or is empty.
func FindDeadEnd(
	ctx context.Context, system *ts.System, promises []ts.Promise, effort Effort, options Options,
) (found *DeadEnd, unknown string, err error) {
	options = options.withDefaults()
	opened, loops := openLoops(system)
	if len(opened.Assertions) == 0 {
		return nil, "", nil
	}
	duties := append(slices.Clip(promises), loops)
	e := newEliminator(opened, effort, options.backend(ctx.Err))
	allowed := e.allowedSteps(duties)
	kept := make([]*ts.Term, len(duties))
	for i, duty := range duties {
		kept[i] = e.keptSteps(duty)
	}
	goal := e.b.And(allowed, e.b.And(kept...))
	switch {
	case IsFatal(e.gaveUp):
		return nil, "", e.gaveUp
	case ctx.Err() != nil:
		return nil, work.Interruption(ctx), nil
	case e.gaveUp != nil:
		unknown = e.gaveUp.Error()
	}
	if goal.IsTrue() {
		return nil, unknown, nil
	}
	relaxed := relax(e.b, opened, allowed, duties, kept)
	results, err := decide(ctx, query{system: relaxed, kept: relaxed.AllElements(), goals: []*ts.Term{goal}}, options)
	if err != nil {
		return nil, "", err
	}
	if results[0].Verdict != Invalid {
		return nil, cmp.Or(results[0].Reason, unknown), nil
	}
	found = firstDeadEnd(results[0].Trace, goal, allowed, kept)
	found.Inevitable, err = endsWithin(system, len(found.Trace.Steps), options.backend(ctx.Err))
	return found, "", err
}

// Glance is the quick look that follows a proof. It returns nil unless one of the results is valid, and it
// finds a dead end. If there is not even a first step, that is Inevitable, and has no cause and no steps.
func Glance(
	ctx context.Context, system *ts.System, promises []ts.Promise, results []Result, options Options,
) (*DeadEnd, error) {
	has := func(verdict Verdict) bool {
		return slices.ContainsFunc(results, func(r Result) bool { return r.Verdict == verdict })
	}
	if !has(Valid) ||
		len(system.Assertions) == 0 && !slices.Contains(ts.DefinitionCuts(system.DefinitionsByVar()), true) {
		return nil, nil
	}
	if !has(Invalid) { // a counterexample is a trace
		satisfiable, known, err := Satisfiable(ctx, system, options)
		if known && !satisfiable {
			return &DeadEnd{Trace: &ts.Trace{}, Inevitable: true}, nil
		}
		if !satisfiable {
			return nil, err
		}
	}
	ctx, cancel := context.WithTimeout(ctx, 250*time.Millisecond)
	defer cancel()
	found, _, err := FindDeadEnd(ctx, system, promises, Effort{Terms: 400, Cases: 24}, options)
	return found, err
}

// openLoops turns one definition of each algebraic loop into an assertion, which its variable must meet.
func openLoops(system *ts.System) (*ts.System, ts.Promise) {
	cuts := ts.DefinitionCuts(system.DefinitionsByVar())
	var loops ts.Promise
	if !slices.Contains(cuts, true) {
		return system, loops
	}
	b := ts.NewBuilder()
	importer := ts.NewImporter(b)
	opened := *system
	opened.Definitions = nil
	opened.Assertions = slices.Clip(system.Assertions)
	for _, d := range system.Definitions {
		if !cuts[d.Var] {
			opened.Definitions = append(opened.Definitions, d)
			continue
		}
		v := system.Vars[d.Var]
		holds := b.Eq(b.Var(d.Var, v.Sort, v.Range), importer.Rewrite(d.Value))
		loops.Outputs = append(loops.Outputs, d.Var)
		loops.Assertions = append(loops.Assertions, len(opened.Assertions))
		opened.Assertions = append(opened.Assertions, ts.Assertion{Holds: holds, Element: d.Element})
	}
	return &opened, loops
}

// relax returns a system that assumes each assertion only where its duty can be met.
func relax(b *ts.Builder, system *ts.System, allowed *ts.Term, duties []ts.Promise, kept []*ts.Term) *ts.System {
	importer := ts.NewImporter(b)
	relaxed := *system
	relaxed.Assertions = slices.Clone(system.Assertions)
	weaken := func(i int, where *ts.Term) {
		if a := &relaxed.Assertions[i]; !where.IsTrue() {
			a.Holds = b.Implies(where, importer.Rewrite(a.Holds))
		}
	}
	for i := range relaxed.Assertions {
		weaken(i, allowed)
	}
	for d, duty := range duties {
		for _, i := range duty.Assertions {
			weaken(i, kept[d])
		}
	}
	return &relaxed
}

// firstDeadEnd cuts a trace before the first step that is not viable. The last duty is that of the loops.
func firstDeadEnd(trace *ts.Trace, viable, allowed *ts.Term, kept []*ts.Term) *DeadEnd {
	cursor := trace.Cursor()
	step := 0
	for cursor.Holds(viable) {
		step++
		cursor.Seek(step)
	}
	found := &DeadEnd{Trace: &ts.Trace{Before: trace.Before, Steps: trace.Steps[:step], Functions: trace.Functions}}
	for duty, holds := range kept {
		switch {
		case !cursor.Holds(allowed) || cursor.Holds(holds):
		case duty == len(kept)-1:
			found.Loop = true
		default:
			found.Promises = append(found.Promises, duty)
		}
	}
	return found
}

// endsWithin reports whether it is proved that no trace has more than some steps.
func endsWithin(system *ts.System, steps int, backend machine.Backend) (bool, error) {
	path := machine.New(system, system.AllElements(), ts.Set{}, nil).FromStart(ts.NewBuilder(), backend)
	defer path.Close()
	for k := range steps + 1 {
		path.Assert(path.Constraint(k))
	}
	longer, err := path.Check()
	if IsFatal(err) {
		return false, err
	}
	return !longer && err == nil, nil
}
