package analysis

import "github.com/lustrace/lustrace/internal/ts"

// influence finds the variables behind a property's failure on a trace.
type influence struct {
	system      *ts.System
	definitions []*ts.Definition // by variable; nil for an input or a freed one
	freed       []bool
}

func newInfluence(system *ts.System, removed ts.Set) influence {
	f := influence{system, system.DefinitionsByVar(), make([]bool, len(system.Vars))}
	for v, d := range f.definitions {
		if d != nil && d.Element != ts.Fixed && removed.Has(d.Element) {
			f.definitions[v], f.freed[v] = nil, true
		}
	}
	return f
}

// read marks the variables that a formula depends on, on any trace.
func (f influence) read(formula *ts.Term) []bool {
	marked := make([]bool, len(f.system.Vars))
	var walker ts.Walker
	for pending := []*ts.Term{formula}; len(pending) > 0; pending = pending[1:] {
		walker.Walk(pending[0], func(t *ts.Term) {
			if t.IsVariable() && !marked[t.Index] {
				marked[t.Index] = true
				if d := f.definitions[t.Index]; d != nil {
					pending = append(pending, d.Value)
				}
			}
		})
	}
	return marked
}

// marks says of each variable whether it is read at some step, and before step 0.
type marks struct{ now, before []bool }

// decisive marks the variables that give a formula its value at the last step
// of a trace. It follows only the taken branch of an if, and only one false
// operand of a false conjunction: a dynamic slice.
func (f influence) decisive(formula *ts.Term, trace *ts.Trace) marks {
	marked := marks{make([]bool, len(f.system.Vars)), make([]bool, len(f.system.Vars))}
	cursor := trace.Cursor()
	var visitedAt ts.Memo[int]
	now := []*ts.Term{formula}
	for step := len(trace.Steps) - 1; step >= 0; step-- {
		cursor.Seek(step)
		var earlier []*ts.Term
		for ; len(now) > 0; now = now[1:] {
			t := now[0]
			if at, visited := visitedAt.Get(t); visited && at == step {
				continue
			}
			visitedAt.Set(t, step)
			if !t.IsVariable() {
				now = append(now, deciders(t, cursor)...)
				continue
			}
			if t.Op == ts.OpPre && step == 0 {
				marked.before[t.Index] = true
				continue
			}
			marked.now[t.Index] = true
			if d := f.definitions[t.Index]; d != nil && t.Op == ts.OpVar {
				now = append(now, d.Value)
			} else if d != nil {
				earlier = append(earlier, d.Value)
			}
		}
		now = earlier
	}
	return marked
}

// deciders returns enough of a term's arguments to fix its value.
func deciders(t *ts.Term, at *ts.Cursor) []*ts.Term {
	switch t.Op {
	case ts.OpIte:
		if at.Holds(t.Args[0]) {
			return t.Args[:2]
		}
		return []*ts.Term{t.Args[0], t.Args[2]}
	case ts.OpAnd:
		for i, arg := range t.Args {
			if !at.Holds(arg) {
				return t.Args[i : i+1]
			}
		}
	}
	return t.Args
}
