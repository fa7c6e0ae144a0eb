// Package influence finds the signals that a reader of a counterexample needs
// to see. Nothing here bears on a verdict.
package influence

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts"
)

// Influence says what determines each variable of a system that lacks some elements.
type Influence struct {
	system      *ts.System
	Removed     ts.Set
	definitions []*ts.Definition // nil for an input or a freed variable
	Freed       []bool
	// constraints lists, for a variable with no definition, the asserted conjuncts that
	// mention it. Models made from contracts define most signals that way.
	constraints map[int32][]*ts.Term
}

// New returns the influences in a system without the removed elements.
func New(system *ts.System, removed ts.Set) *Influence {
	f := &Influence{system, removed, system.DefinitionsByVar(), make([]bool, len(system.Vars)), map[int32][]*ts.Term{}}
	for v, d := range f.definitions {
		if d != nil && f.lacks(d.Element) {
			f.definitions[v], f.Freed[v] = nil, true
		}
	}
	var asserted []*ts.Term
	for _, a := range system.Assertions {
		if !f.lacks(a.Element) {
			asserted = append(asserted, a.Holds)
		}
	}
	for seen := map[*ts.Term]bool{}; len(asserted) > 0; asserted = asserted[1:] {
		switch t := asserted[0]; {
		case seen[t]:
		case t.Op == ts.OpAnd:
			asserted = append(asserted, t.Args...)
		case t.Op == ts.OpVar && f.definitions[t.Index] != nil:
			asserted = append(asserted, f.definitions[t.Index].Value)
		default:
			f.addConstraint(t)
		}
		seen[asserted[0]] = true
	}
	return f
}

func (f *Influence) lacks(element int) bool { return element != ts.Fixed && f.Removed.Has(element) }

func (f *Influence) addConstraint(conjunct *ts.Term) {
	for t := range ts.Subterms(conjunct) {
		if t.Op == ts.OpVar && f.definitions[t.Index] == nil {
			f.constraints[t.Index] = append(f.constraints[t.Index], conjunct)
		}
	}
}

// Read marks the variables that a formula depends on, on any trace.
func (f *Influence) Read(formula *ts.Term) []bool {
	marked := make([]bool, len(f.system.Vars))
	var walker ts.Walker
	for pending := []*ts.Term{formula}; len(pending) > 0; pending = pending[1:] {
		walker.Walk(pending[0], func(t *ts.Term) {
			if t.IsVariable() && !marked[t.Index] {
				marked[t.Index], pending = true, append(pending, f.constraints[t.Index]...)
				if d := f.definitions[t.Index]; d != nil {
					pending = append(pending, d.Value)
				}
			}
		})
	}
	return marked
}

// DynamicSlice holds the variables that fix the values of some terms on one trace.
type DynamicSlice struct {
	*Influence
	trace  *ts.Trace
	cursor *ts.Cursor

	During, Before []bool // by variable: it is read from step 0 on, or at step -1
	Functions      map[string]bool
	size           int
	leads          []lead
}

// lead is a constraint on a variable that the slice reads at a step.
type lead struct {
	constraint *ts.Term
	step       int
}

// Decisive slices a formula at the last step of a trace. It adds what shows how
// the trace departs from the removed elements and then, while there is room,
// the nearest constraints.
func (f *Influence) Decisive(formula *ts.Term, trace *ts.Trace) *DynamicSlice {
	const room, mostLeads = 20, 50 // constraints soon tie every signal to every other
	n := len(f.system.Vars)
	s := &DynamicSlice{
		Influence: f, trace: trace, cursor: trace.Cursor(),
		During: make([]bool, n), Before: make([]bool, n), Functions: map[string]bool{},
	}
	s.add(formula, len(trace.Steps)-1)
	if !f.Removed.Empty() {
		s.addDepartures()
	}
	for i := 0; i < min(len(s.leads), mostLeads) && s.size < room; i++ {
		s.add(s.leads[i].constraint, s.leads[i].step)
	}
	return s
}

// addDepartures adds each removed definition or assertion at the last step that breaks it.
func (s *DynamicSlice) addDepartures() {
	addIfBroken := func(t *ts.Term, isBroken func(step int) bool) bool {
		for step := range slices.Backward(s.trace.Steps) {
			s.cursor.Seek(step)
			if isBroken(step) {
				s.add(t, step)
				return true
			}
		}
		return false
	}
	for _, d := range s.system.Definitions {
		differs := func(step int) bool { return !s.cursor.Value(d.Value).Equal(s.trace.Steps[step][d.Var]) }
		if s.lacks(d.Element) && addIfBroken(d.Value, differs) {
			s.During[d.Var] = true
		}
	}
	for _, a := range s.system.Assertions {
		if s.lacks(a.Element) {
			addIfBroken(a.Holds, func(int) bool { return !s.cursor.Holds(a.Holds) })
		}
	}
}

// add follows a term back from a step.
func (s *DynamicSlice) add(root *ts.Term, step int) {
	var visitedAt ts.Memo[int]
	for now := []*ts.Term{root}; len(now) > 0; step-- {
		s.cursor.Seek(step)
		var earlier []*ts.Term
		for ; len(now) > 0; now = now[1:] {
			t := now[0]
			if at, visited := visitedAt.Get(t); visited && at == step {
				continue
			}
			visitedAt.Set(t, step)
			switch t.Op {
			case ts.OpVar:
				now = s.mark(t.Index, step, now)
			case ts.OpPre:
				earlier = s.mark(t.Index, step-1, earlier)
			case ts.OpApply:
				s.Functions[t.Func.Name], now = true, append(now, t.Args...)
			default:
				now = append(now, deciders(t, s.cursor)...)
			}
		}
		now = earlier
	}
}

// mark adds a variable at a step, and appends its definition to the terms that are pending there.
func (s *DynamicSlice) mark(v int32, step int, pending []*ts.Term) []*ts.Term {
	if step < 0 {
		s.Before[v] = true
		return pending
	}
	if !s.During[v] {
		s.During[v] = true
		s.size++
		for _, constraint := range s.constraints[v] {
			s.leads = append(s.leads, lead{constraint, step})
		}
	}
	if d := s.definitions[v]; d != nil {
		return append(pending, d.Value)
	}
	return pending
}

// deciders returns enough of a term's arguments to fix its value: only the
// taken branch of an if, and only one false operand of a false conjunction.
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
