package machine

import "github.com/lustrace/lustrace/internal/ts"

// Phase is one step as a function of the state and the inputs. In its terms,
// every "pre" is a latch and every other variable is an input.
type Phase struct {
	// Constraint holds exactly of the steps that the model allows.
	Constraint *ts.Term
	Goals      []*ts.Term

	*equations
	// latches replaces some "pre" variables, by index.
	latches  map[int32]*ts.Term
	rewriter *ts.Rewriter
	values   []*ts.Term
}

func newPhase(e *equations, latches map[int32]*ts.Term, goals []*ts.Term) *Phase {
	p := &Phase{equations: e, latches: latches, values: make([]*ts.Term, len(e.vars))}
	p.rewriter = ts.NewRewriter(e.b, p.leaf)
	p.Goals = p.rewriter.RewriteAll(goals)
	p.Constraint = p.constraint()
	return p
}

// Term translates a term of the system. Like Value, it may add to the machine,
// which no other goroutine may then be using.
func (p *Phase) Term(t *ts.Term) *ts.Term { return p.rewriter.Rewrite(t) }

// Value returns variable v at this step, which is its latch at the next.
func (p *Phase) Value(v int) *ts.Term {
	if p.values[v] == nil {
		p.values[v] = p.apply(v, p.rules[v])
	}
	return p.values[v]
}

func (p *Phase) apply(v int, rules []rule) *ts.Term {
	if len(rules) == 0 {
		return p.b.Var(v, p.vars[v].Sort, p.vars[v].Range)
	}
	value := p.literal(rules[0].value)
	if rules[0].guard.IsTrue() {
		return value
	}
	return p.b.Ite(rules[0].guard, value, p.apply(v, rules[1:]))
}

func (p *Phase) literal(l literal) *ts.Term {
	t := p.Term(l.term)
	if l.negated {
		return p.b.Not(t)
	}
	return t
}

func (p *Phase) leaf(t *ts.Term) *ts.Term {
	switch t.Op {
	case ts.OpFirst:
		return p.b.Bool(p.first)
	case ts.OpVar:
		return p.Value(int(t.Index))
	}
	if latch, replaced := p.latches[t.Index]; replaced {
		return latch
	}
	return p.b.Pre(int(t.Index), t.Sort, p.declared[t.Index].Range)
}

func (p *Phase) constraint() *ts.Term {
	var all []*ts.Term
	for _, c := range p.conditions {
		all = append(all, p.b.Implies(c.guard, p.literal(c.holds)))
	}
	for v, rules := range p.rules {
		if demoted, isLoop := p.demoted[v]; isLoop {
			all = append(all, p.b.Eq(p.Value(v), p.apply(v, demoted)))
		}
		if r := p.vars[v].Range; len(rules) > 0 && !r.Covers(rules[0].value.term.Range) {
			all = append(all, p.b.Within(p.Value(v), r))
		}
	}
	return p.b.And(all...)
}
