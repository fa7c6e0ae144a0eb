package ivc

import (
	"slices"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/ts"
)

// evidence is all that is proved about a goal. No core contains another, and
// no cut does.
type evidence struct {
	all, slice ts.Set
	cores      []*core
	cuts       []Cut
	// complete says that every subset contains a core or misses a whole cut.
	complete bool
}

type core struct {
	engine.Core
	// doubted holds the elements without which it may still be a core.
	doubted ts.Set
}

func (c *core) isMinimal() bool { return c.doubted.Empty() }

// vouch clears the element that is all a cut takes from the core.
func (c *core) vouch(cut ts.Set) {
	if cut.Meets(c.doubted) {
		if shared := cut.Intersect(c.Elements); shared.Len() == 1 {
			c.doubted = c.doubted.Minus(shared)
		}
	}
}

// Cut is a set of elements, and the counterexample that appears when they are
// all removed. The trace satisfies every other element.
type Cut struct {
	Elements ts.Set
	Trace    *ts.Trace
}

func (e *evidence) addCore(found engine.Core) {
	if known := e.coreWithin(found.Elements); known != nil {
		if known.Elements.Equal(found.Elements) {
			known.Core = found // whose proof may have been cut down
		}
		return
	}
	c := &core{found, found.Elements}
	for _, cut := range e.cuts {
		c.vouch(cut.Elements)
	}
	e.cores = append(slices.DeleteFunc(e.cores, func(old *core) bool { return c.Elements.SubsetOf(old.Elements) }), c)
}

func (e *evidence) addCut(cut Cut) {
	if slices.ContainsFunc(e.cuts, func(known Cut) bool { return known.Elements.SubsetOf(cut.Elements) }) {
		return
	}
	for _, c := range e.cores {
		c.vouch(cut.Elements)
	}
	e.cuts = append(slices.DeleteFunc(e.cuts, func(old Cut) bool { return cut.Elements.SubsetOf(old.Elements) }), cut)
}

func (e *evidence) coreWithin(kept ts.Set) *core {
	for _, c := range e.cores {
		if c.Elements.SubsetOf(kept) {
			return c
		}
	}
	return nil
}

func (e *evidence) cutSets() []ts.Set {
	sets := make([]ts.Set, len(e.cuts))
	for i, cut := range e.cuts {
		sets[i] = cut.Elements
	}
	return sets
}

// verdict returns what the evidence says of a subset.
func (e *evidence) verdict(kept ts.Set) engine.Verdict {
	switch {
	case e.coreWithin(kept) != nil:
		return engine.Valid
	case slices.ContainsFunc(e.cuts, func(cut Cut) bool { return !cut.Elements.Meets(kept) }):
		return engine.Invalid
	}
	return engine.Unknown
}

// Complete reports whether MIVCs and Cuts list all that there are.
func (e *evidence) Complete() bool {
	return e.complete || e.coreWithin(e.MustBounds().Lower) != nil
}

// MIVCs returns the cores that are proved minimal, smallest first.
func (e *evidence) MIVCs() []engine.Core {
	var mivcs []engine.Core
	for _, c := range e.cores {
		if c.isMinimal() {
			mivcs = append(mivcs, c.Core)
		}
	}
	slices.SortFunc(mivcs, func(a, b engine.Core) int { return a.Elements.Compare(b.Elements) })
	return mivcs
}

// Cuts returns the cut sets that are proved minimal, smallest first.
func (e *evidence) Cuts() []Cut {
	var cuts []Cut
	for _, cut := range e.cuts {
		isSpare := func(element int) bool { return e.coreWithin(e.all.Minus(cut.Elements).With(element)) == nil }
		if !slices.ContainsFunc(cut.Elements.List(), isSpare) {
			cuts = append(cuts, cut)
		}
	}
	slices.SortFunc(cuts, func(a, b Cut) int { return a.Elements.Compare(b.Elements) })
	return cuts
}

// Without returns the counterexample that appears without a MUST element, and
// nil for any other.
func (e *evidence) Without(element int) *ts.Trace {
	for _, cut := range e.cuts {
		if cut.Elements.Equal(ts.SetOf(element)) {
			return cut.Trace
		}
	}
	return nil
}
