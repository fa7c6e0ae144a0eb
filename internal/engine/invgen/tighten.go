package invgen

import (
	"slices"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/solver/arith"
	"github.com/lustrace/lustrace/internal/solver/projection"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// The tightest bounds on some forms that are inductive together, with no constant
// guessed: strategy iteration, after Gawlitza and Monniaux, "Invariant Generation
// through Strategy Iteration in Succinctly Represented Control Flow Graphs".
//
// When a step leaves the bounds, each form that it takes too far is given that
// step's way through the conditions as its strategy. One linear program then finds
// the bounds at which the strategies settle, however many steps that would take.
// Only the solver's last answer, that no step leaves the bounds, is relied on.

// maxImprovements ends an iteration that functions or integers keep from settling.
const maxImprovements = 200

// unbounded stands for infinity in the linear programs.
var unbounded = num.Int(1 << 50)

// template is the guess "form <= limit".
type template struct {
	form  *ts.Term
	limit num.Rat
	// The strategy: under the constraints, the form's next value is next. There is none before any step.
	constraints []projection.Constraint
	next        *ts.Term
	fromStart   bool
}

type tightener struct {
	*generator
	projector *projection.Projector
	templates []*template
	known     []*ts.Term // the bounds of earlier loops
}

// tighten publishes bounds for each loop of the state.
func (g *generator) tighten(publish func([]*ts.Term) error) error {
	t := &tightener{generator: g, projector: projection.New(g.B)}
	for _, loop := range loopsOf(g.Transition) {
		if err := t.bound(formsOf(g.Transition, loop), publish); err != nil {
			return err
		}
	}
	return nil
}

func (t *tightener) bound(forms []*ts.Term, publish func([]*ts.Term) error) error {
	t.Restart() // the queries of other loops would only slow these
	t.templates = nil
	for _, form := range forms {
		t.templates = append(t.templates, &template{form: form}, &template{form: t.B.Neg(form)})
	}
	lemmas, err := t.settle()
	if err != nil {
		return err
	}
	t.known = append(t.known, lemmas...)
	return t.accept(lemmas, publish)
}

func (t *tightener) lemmas() (lemmas []*ts.Term) {
	for _, m := range t.templates {
		if m.next == nil {
			return []*ts.Term{t.B.False}
		}
		lemmas = append(lemmas, t.B.Compare(ts.OpLe, m.form, m.limit))
	}
	return lemmas
}

// settle returns inductive bounds, or none if they do not settle.
func (t *tightener) settle() ([]*ts.Term, error) {
	path := t.Start
	for range maxImprovements {
		lemmas := t.lemmas()
		escaped, err := t.escapes(path, lemmas)
		switch {
		case err != nil:
			return nil, err
		case escaped:
			t.improve(path)
			err = t.solveStrategies()
		case path == t.Start:
			path = t.Step
		default:
			return lemmas, nil
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// improve gives a new strategy to each template that a path's model breaks.
func (t *tightener) improve(path *machine.Path) {
	for _, m := range t.templates {
		next := path.At(1, m.form)
		if value := path.Model().Value(next); m.next == nil || value.Cmp(m.limit) > 0 {
			m.limit, m.fromStart = value, path == t.Start
			m.constraints, m.next = t.projector.Linearize(path.Model(), next, path.Constraint(0))
			if !m.fromStart {
				for _, lemma := range t.known {
					m.constraints = append(m.constraints, t.projector.Inequality(lemma))
				}
			}
			m.constraints = bearingOn(m.constraints, append(t.forms(), m.next))
		}
	}
}

func (t *tightener) forms() (forms []*ts.Term) {
	for _, m := range t.templates {
		forms = append(forms, m.form)
	}
	return forms
}

// bearingOn returns the constraints that are connected to some sums.
func bearingOn(constraints []projection.Constraint, sums []*ts.Term) (kept []projection.Constraint) {
	reached := map[*ts.Term]bool{}
	touches := func(sum *ts.Term) (found bool) {
		for unknown := range sum.Monomials {
			found = found || reached[unknown]
		}
		return found
	}
	for len(sums) > 0 {
		for _, sum := range sums {
			for unknown := range sum.Monomials {
				reached[unknown] = true
			}
		}
		sums = nil
		constraints = slices.DeleteFunc(constraints, func(c projection.Constraint) bool {
			if touches(c.Term) {
				kept, sums = append(kept, c), append(sums, c.Term)
				return true
			}
			return false
		})
	}
	return kept
}

// solveStrategies raises the limits as far as the strategies take them, and drops those that have no end.
func (t *tightener) solveStrategies() error {
	for len(t.templates) > 0 {
		p := t.program()
		if feasible, err := p.Maximize(p.objective, unbounded.Mul(num.Int(int64(len(t.templates))))); !feasible {
			return err
		}
		var kept []*template
		for i, m := range t.templates {
			if p.Vars[i].Value.Cmp(unbounded) < 0 {
				kept = append(kept, m)
			}
		}
		if len(kept) < len(t.templates) {
			t.templates = kept
			continue
		}
		for i, m := range t.templates {
			if p.Vars[i].Value.Cmp(m.limit) > 0 {
				m.limit = p.Vars[i].Value
			}
		}
		break
	}
	return nil
}

// program is a linear program whose first variables are the limits.
type program struct {
	arith.Solver
	objective arith.Sum
	unknowns  map[*ts.Term]int // of the strategy being stated
}

// program says that each limit is reached by its strategy, from some state within all the limits.
func (t *tightener) program() *program {
	p := &program{}
	p.Poll = t.poll
	p.Vars = make([]arith.Var, len(t.templates))
	minus := num.Int(-1)
	for i, m := range t.templates {
		p.objective = p.AddScaled(p.objective, num.Int(1), p.Single(i))
		p.Constraints = append(p.Constraints, arith.Constraint{Sum: p.Single(i), Bound: unbounded})
		p.unknowns = map[*ts.Term]int{}
		p.atMostZero(minus, m.next, p.Single(i))
		for _, c := range m.constraints {
			p.atMostZero(num.Int(1), c.Term, nil)
			if c.IsEquality() {
				p.atMostZero(minus, c.Term, nil)
			}
		}
		for j, other := range t.templates {
			if !m.fromStart {
				p.atMostZero(num.Int(1), other.form, p.AddScaled(nil, minus, p.Single(j)))
			}
		}
	}
	return p
}

// atMostZero states sign * term + sum <= 0.
func (p *program) atMostZero(sign num.Rat, term *ts.Term, sum arith.Sum) {
	for unknown, coef := range term.Monomials {
		index, found := p.unknowns[unknown]
		if !found {
			index = len(p.Vars)
			p.unknowns[unknown] = index
			p.Vars = append(p.Vars, arith.Var{})
			p.Constraints = append(p.Constraints, arith.Within(p.Single(index), unknown.Range)...)
		}
		sum = p.AddScaled(sum, coef.Mul(sign), p.Single(index))
	}
	p.Constraints = append(p.Constraints, arith.Constraint{Sum: sum, Bound: term.Offset().Mul(sign).Neg()})
}
