package ivc

import (
	"slices"

	"github.com/lustrace/lustrace/internal/ts"
)

// Once all minimal cut sets are known, the MIVCs need no solver: they are the minimal
// sets that meet each. Cuts that share no element make independent choices.

// MostListed bounds a list of MIVCs, which can grow as the product of the choices.
const MostListed = 20_000

// listMIVCs returns cores that are proved minimal, smallest first, and whether those are all.
func (e *evidence) listMIVCs() (mivcs []ts.Set, all bool) {
	switch groups := e.choices(); {
	case groups == nil && (len(e.groups) > 0 || !e.isComplete()):
		mivcs = e.minimalCores()
	case fitsList(groups):
		mivcs, all = product(e.must, groups), true
	default:
		mivcs = specimens(e.must, groups)
	}
	slices.SortFunc(mivcs, ts.Set.Compare)
	return mivcs, all
}

func (e *evidence) minimalCores() (mivcs []ts.Set) {
	for _, c := range e.cores {
		if c.isMinimal() {
			mivcs = append(mivcs, c.Elements)
		}
	}
	return mivcs
}

func fitsList(groups [][]ts.Set) bool {
	count := 1
	for _, group := range groups {
		count = min(count*len(group), MostListed+1)
	}
	return count <= MostListed
}

// specimens returns a few MIVCs, among which each alternative appears.
func specimens(must ts.Set, groups [][]ts.Set) []ts.Set {
	longest := slices.MaxFunc(groups, func(a, b []ts.Set) int { return len(a) - len(b) })
	mivcs := make([]ts.Set, len(longest))
	for i := range mivcs {
		mivcs[i] = must
		for _, group := range groups {
			mivcs[i] = mivcs[i].Union(group[i%len(group)])
		}
	}
	return mivcs
}

func product(must ts.Set, groups [][]ts.Set) []ts.Set {
	mivcs := []ts.Set{must}
	for _, group := range groups {
		var longer []ts.Set
		for _, mivc := range mivcs {
			for _, alternative := range group {
				longer = append(longer, mivc.Union(alternative))
			}
		}
		mivcs = longer
	}
	return mivcs
}

func (e *evidence) choices() [][]ts.Set {
	if !e.isComplete() {
		return nil
	}
	if e.factors == nil { // complete evidence gets no new cut
		e.factors = new(factorize(e.groups))
	}
	return *e.factors
}

// factorize returns the ways to meet each independent group of cuts, or nil if a group has too many.
func factorize(all []ts.Set) (groups [][]ts.Set) {
	for _, cuts := range connected(all) {
		var alternatives []ts.Set
		if !hittingSets(cuts, ts.Set{}, ts.Set{}, &alternatives) {
			return nil
		}
		slices.SortFunc(alternatives, ts.Set.Compare)
		groups = append(groups, alternatives)
	}
	slices.SortFunc(groups, func(a, b []ts.Set) int { return a[0].List()[0] - b[0].List()[0] })
	return groups
}

// connected groups the sets that share elements, directly or through others.
func connected(sets []ts.Set) (groups [][]ts.Set) {
	joined, owners := ts.NewGroups(len(sets)), map[int]int{}
	for i, set := range sets {
		for element := range set.All {
			if owner, seen := owners[element]; seen {
				joined.Join(i, owner)
			}
			owners[element] = i
		}
	}
	places := map[int]int{}
	for i, set := range sets {
		place, seen := places[joined.Find(i)]
		if !seen {
			place, groups = len(groups), append(groups, nil)
			places[joined.Find(i)] = place
		}
		groups[place] = append(groups[place], set)
	}
	return groups
}

// hittingSets appends the minimal sets that meet each cut, hold the chosen elements and lack the
// barred. It reports whether they fit in MostListed. This is the MMCS of Murakami and Uno,
// "Efficient Algorithms for Dualizing Large-Scale Hypergraphs".
func hittingSets(cuts []ts.Set, chosen, barred ts.Set, found *[]ts.Set) (fits bool) {
	var needed, options ts.Set
	var telling []ts.Set // a cut that is met twice says nothing more
	meetsAll := true
	for _, cut := range cuts {
		met := cut.Intersect(chosen)
		if met.Len() < 2 {
			telling = append(telling, cut)
		}
		switch {
		case met.Len() == 1:
			needed = needed.Union(met)
		case met.Empty() && (meetsAll || cut.Minus(barred).Len() < options.Len()):
			meetsAll, options = false, cut.Minus(barred)
		}
	}
	switch {
	case !needed.Equal(chosen):
		return true
	case meetsAll:
		*found = append(*found, chosen)
		return len(*found) <= MostListed
	}
	for element := range options.All {
		if !hittingSets(telling, chosen.With(element), barred, found) {
			return false
		}
		barred = barred.With(element)
	}
	return true
}
