package machine

import (
	"slices"

	"github.com/lustrace/lustrace/internal/num"
	"github.com/lustrace/lustrace/internal/ts"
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
	phase = m.Init
	for k := range trace.Steps {
		row = trace.Steps[k]
		cursor.Seek(k)
		clear(computed)
		for v := range row {
			compute(v)
		}
		phase = m.Step
	}
}
