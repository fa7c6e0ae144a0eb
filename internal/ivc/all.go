package ivc

// All MIVCs, in the manner of MARCO (Liffiton et al., "Fast, flexible MUS
// enumeration"; for cores, Ghassabani, Whalen and Gacek, "Efficient Generation
// of All Minimal Inductive Validity Cores"). A map solver proposes removals that
// hit every known core and hold no known cut. Each is minimal, so an invalid one
// is a minimal cut set, and a valid one yields a new core.
//
// Cores are not minimised as they come: the cuts, which must all be found
// anyway, prove them minimal. So that MIVCs appear early, the removals that
// would do so are tried first.

import (
	"context"
	"fmt"
	"slices"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/solver/sat"
	"github.com/lustrace/lustrace/internal/ts"
)

// All finds every MIVC and every minimal cut set. It stops early at limit MIVCs,
// if that is positive. If set, found is called once with each MIVC, as soon as
// it is proved minimal.
func (a *Analysis) All(ctx context.Context, limit int, found func(ts.Set)) error {
	if err := a.Approximate(ctx); err != nil {
		return err
	}
	shown := map[*core]bool{}
	show := func() (goOn bool) {
		for _, c := range a.cores {
			if c.isMinimal() && !shown[c] && (limit <= 0 || len(shown) < limit) {
				shown[c] = true
				if found != nil {
					found(c.Elements)
				}
			}
		}
		return limit <= 0 || len(shown) < limit
	}
	m := newSeedMap(&a.evidence, ctx.Err)
	var err error
	if show() {
		err = a.search(ctx, func(asked questions) (ts.Set, bool) {
			if kept, found := a.nextMust(asked); found {
				return kept, true
			}
			return m.next(asked)
		}, func(got answer) bool {
			m.record(got)
			return show()
		})
	}
	a.complete = a.complete || m.exhausted()
	if !show() && !a.Complete() {
		a.reason = fmt.Sprintf("stopped at %d cores", limit)
	}
	return err
}

// seedMap is a formula whose models are the removals not yet decided.
type seedMap struct {
	*evidence
	sat     *sat.Solver
	removed []sat.Lit             // by element
	pending map[*question]sat.Lit // excludes a question, for as long as it is open
	// aimed counts the removals that were meant to test an element of a core.
	aimed map[aim]int
}

type aim struct {
	core    *core
	element int
}

func newSeedMap(e *evidence, poll func() error) *seedMap {
	m := &seedMap{
		evidence: e, sat: sat.New(poll), removed: make([]sat.Lit, e.all.Len()),
		pending: map[*question]sat.Lit{}, aimed: map[aim]int{},
	}
	for _, c := range e.cores {
		m.sat.Add(m.literals(c.Elements, true)...)
	}
	for _, cut := range e.cuts {
		m.sat.Add(m.literals(cut.Elements, false)...)
	}
	return m
}

func (m *seedMap) literals(elements ts.Set, removed bool) []sat.Lit {
	var lits []sat.Lit
	for element := range elements.All {
		if m.removed[element] == 0 {
			m.removed[element] = m.sat.NewLit()
		}
		if removed {
			lits = append(lits, m.removed[element])
		} else {
			lits = append(lits, m.removed[element].Not())
		}
	}
	return lits
}

func (m *seedMap) record(got answer) {
	if got.Verdict == engine.Valid {
		m.sat.Add(m.literals(got.core.Elements, true)...)
	} else {
		m.sat.Add(m.literals(m.all.Minus(got.Satisfied), false)...)
	}
}

func (m *seedMap) exhausted() bool {
	m.sat.ClearTemporary()
	open, err := m.sat.Solve(nil)
	return !open && err == nil
}

// next returns a subset that is neither decided nor within one that was asked.
func (m *seedMap) next(asked questions) (kept ts.Set, found bool) {
	var assumptions []sat.Lit
	for _, q := range asked {
		if m.pending[q] == 0 {
			m.pending[q] = m.sat.NewLit()
			m.sat.Add(append(m.literals(m.all.Minus(q.kept), false), m.pending[q].Not())...)
		}
		assumptions = append(assumptions, m.pending[q])
	}
	for q, guard := range m.pending {
		if !slices.Contains(asked, q) {
			m.sat.Add(guard.Not())
			delete(m.pending, q)
		}
	}
	for _, c := range m.cores {
		for element := range c.doubted.All {
			rest := c.Elements.Without(element)
			if open, _ := m.sat.Solve(append(m.literals(rest, false), assumptions...)); !open {
				continue
			}
			// A valid superset says nothing of the core, so in the end ask of it alone.
			m.aimed[aim{c, element}]++
			if m.aimed[aim{c, element}] > 1 {
				return rest, true
			}
			return m.largestKept(), true
		}
	}
	if open, _ := m.sat.Solve(assumptions); open {
		return m.largestKept(), true
	}
	return ts.Set{}, false
}

// largestKept puts back every removed element of the model that completes no core.
func (m *seedMap) largestKept() ts.Set {
	var removal []int
	for element, lit := range m.removed {
		if lit != 0 && m.sat.Value(lit) {
			removal = append(removal, element)
		}
	}
	kept := m.all.Minus(ts.SetOf(removal...))
	for _, element := range removal {
		if larger := kept.With(element); m.coreWithin(larger) == nil {
			kept = larger
		}
	}
	return kept
}
