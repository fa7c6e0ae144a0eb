package ivc

// The metrics of Ghassabani et al., "Proof-Based Coverage Metrics for Formal
// Verification". MODEL-Cov is the union of MayBounds over the single properties.

import "github.com/lustrace/lustrace/internal/ts"

// Bounds says that a set holds all of Lower, and nothing outside Upper.
type Bounds struct{ Lower, Upper ts.Set }

// Exact reports whether the set is known.
func (b Bounds) Exact() bool { return b.Lower.Equal(b.Upper) }

// Union returns the bounds of the union of two sets.
func (b Bounds) Union(other Bounds) Bounds {
	return Bounds{b.Lower.Union(other.Lower), b.Upper.Union(other.Upper)}
}

// Slice returns the backward slice, the paper's baseline.
func (a *Analysis) Slice() ts.Set { return a.whole(a.inquiry.slice) }

// MustBounds bounds MUST-Cov: the elements in every MIVC.
func (a *Analysis) MustBounds() Bounds { return a.wholeBounds(a.inquiry.mustBounds()) }

// MayBounds bounds MAY-Cov: the elements in some MIVC, which are also those in some minimal cut set.
func (a *Analysis) MayBounds() Bounds { return a.wholeBounds(a.inquiry.mayBounds()) }

// Complete reports whether Cuts lists all that there are, so that every class is known.
func (a *Analysis) Complete() bool { return a.inquiry.isComplete() }

// Cuts returns the cut sets that are proved minimal, smallest first.
func (a *Analysis) Cuts() []ts.Set { return a.wholeSets(a.inquiry.minimalCuts()) }

// MIVCs returns cores that are proved minimal, smallest first, and whether those are all.
// Of a complete analysis they are, unless there are too many to list.
func (a *Analysis) MIVCs() (mivcs []ts.Set, all bool) {
	mivcs, all = a.inquiry.listMIVCs()
	return a.wholeSets(mivcs), all
}

// Choices returns, of a complete analysis, groups of alternatives: each MIVC is
// MUST and one set of every group. It is nil if a group is too long to list.
func (a *Analysis) Choices() (groups [][]ts.Set) {
	for _, group := range a.inquiry.choices() {
		groups = append(groups, a.wholeSets(group))
	}
	return groups
}

// Core returns the MIVC that Minimal chooses, if that is known, and else the smallest core so far.
func (a *Analysis) Core() (core ts.Set, minimal bool) {
	core, minimal = a.inquiry.bestCore()
	return a.whole(core), minimal
}

// Approximated reports whether Approximate has run to its end.
func (a *Analysis) Approximated() bool { return a.inquiry.shrunk }

// Reason says why an answer is not complete, if a question was left undecided.
func (a *Analysis) Reason() string { return a.inquiry.reason }

// Classes sorts the elements by their part in the proofs of a goal. One in none of the sets is in no MIVC.
type Classes struct {
	Must      ts.Set // in every MIVC
	May       ts.Set // in some, but not in all
	Undecided ts.Set
}

// Classes returns what is proved of each element.
func (a *Analysis) Classes() Classes {
	must, may := a.MustBounds(), a.MayBounds()
	optional := may.Lower.Minus(must.Upper)
	return Classes{Must: must.Lower, May: optional, Undecided: may.Upper.Minus(must.Lower).Minus(optional)}
}
