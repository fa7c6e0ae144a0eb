package machine

import (
	"iter"
	"slices"
	"sync"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Record appends step k of the solver's model to a trace. It sets only what
// the machine leaves open; Complete does the rest.
func (p *Path) Record(k int, trace *ts.Trace) {
	vars, model := p.Phase(k).vars, p.Model()
	row := plainValues(vars)
	if len(trace.Steps) == 0 {
		trace.Before = plainValues(p.machine.system.Vars)
	}
	for _, leaf := range p.steps[k].inputs {
		switch {
		case leaf.Op == ts.OpVar:
			row[int(leaf.Index)%len(vars)] = model.Value(leaf)
		case p.fromStart:
			trace.Before[leaf.Index] = model.Value(leaf)
		}
	}
	trace.Steps = append(trace.Steps, row)
	for _, point := range model.Functions {
		_, listed := trace.Functions.Lookup(point.Func, point.Args)
		if _, fixed := point.Func.Compute(point.Args); !listed && !fixed {
			trace.Functions = append(trace.Functions, point)
		}
	}
}

func plainValues(vars []ts.Var) []num.Rat {
	row := make([]num.Rat, len(vars))
	for i, v := range vars {
		if v.Range != nil {
			row[i] = v.Range.Nearest(num.Rat{})
		}
	}
	return row
}

// Complete computes every defined variable of a recorded trace, with the given
// guarded elements switched on.
func (m *Machine) Complete(trace *ts.Trace, on ts.Set) {
	for range m.completion(trace, on) {
	}
}

// longestUnread bounds, in bits, a number that a counterexample holds only to be shown.
const longestUnread = 40_000

// CompleteFor is Complete for a counterexample to some goals. If a variable that
// neither they nor any constraint read grows too long, all such go into trace.Unread.
// The error is that of poll, which is called at each step.
func (m *Machine) CompleteFor(goals []*ts.Term, trace *ts.Trace, poll func() error) error {
	unread := sync.OnceValue(func() ts.Set {
		var defined []int
		for _, d := range m.system.Definitions {
			defined = append(defined, d.Var)
		}
		return ts.SetOf(defined...).Minus(m.system.Cone(m.system.AllElements(), goals, func(*ts.Term) {}))
	})
	for row := range m.completion(trace, ts.Set{}) {
		for v, value := range row {
			if value.Bits() > longestUnread && unread().Has(v) {
				row[v], trace.Unread = num.Rat{}, unread()
			}
		}
		if err := poll(); err != nil {
			return err
		}
	}
	return nil
}

// completion computes each row of a trace from the one before, and yields it.
func (m *Machine) completion(trace *ts.Trace, on ts.Set) iter.Seq[[]num.Rat] {
	guards := ts.Evaluator{Leaf: func(guard *ts.Term) num.Rat {
		return num.Bool(on.Has(int(guard.Index) - len(m.system.Vars)))
	}}
	cursor := trace.Cursor()
	read := cursor.Leaf
	computed := make([]bool, len(m.system.Vars))
	var phase *Phase
	var row []num.Rat
	compute := func(v int) {
		if computed[v] {
			return
		}
		computed[v] = true
		if i := slices.IndexFunc(phase.rules[v], func(r rule) bool { return guards.Holds(r.guard) }); i >= 0 {
			value := phase.rules[v][i].value
			if row[v] = cursor.Value(value.term); value.negated {
				row[v] = num.Bool(row[v].IsZero())
			}
		}
	}
	cursor.Leaf = func(leaf *ts.Term) num.Rat {
		if leaf.Op == ts.OpVar {
			compute(int(leaf.Index))
		}
		return read(leaf)
	}
	return func(yield func([]num.Rat) bool) {
		phase = m.Init
		for k := range trace.Steps {
			row = trace.Steps[k]
			cursor.Seek(k)
			clear(computed)
			for v := range row {
				compute(v)
			}
			if !yield(row) {
				return
			}
			phase = m.Step
		}
	}
}
