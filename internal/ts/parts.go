package ts

// Conjuncts returns the different formulas, none a conjunction, that t is the conjunction of.
func (t *Term) Conjuncts() (conjuncts []*Term) {
	seen := map[*Term]bool{}
	for pending := []*Term{t}; len(pending) > 0; pending = pending[1:] {
		switch next := pending[0]; {
		case seen[next] || next.IsTrue():
		case next.Op == OpAnd:
			pending = append(pending, next.Args...)
		default:
			conjuncts = append(conjuncts, next)
		}
		seen[pending[0]] = true
	}
	return conjuncts
}

// Groups is a partition of the numbers below its length, as a union-find forest.
type Groups []int

// NewGroups puts each number in a group of its own.
func NewGroups(n int) Groups { return FullSet(n).List() }

// Find returns the member that stands for i's group.
func (g Groups) Find(i int) int {
	for g[i] != i {
		g[i] = g[g[i]]
		i = g[i]
	}
	return i
}

// Join merges two groups.
func (g Groups) Join(i, j int) { g[g.Find(i)] = g.Find(j) }

// IndependentParts groups terms so that no two groups share a subterm that binds.
func IndependentParts(terms []*Term, binds func(*Term) bool) (parts [][]*Term) {
	const unbound = -1
	groups := NewGroups(len(terms))
	var owners Memo[int] // of a subterm that has one that binds: the first term that holds it
	var claim func(t *Term, i int) bool
	claim = func(t *Term, i int) bool {
		if owner, seen := owners.Get(t); seen {
			if owner != unbound {
				groups.Join(i, owner)
			}
			return owner != unbound
		}
		bound := binds(t)
		for _, arg := range t.Args {
			bound = claim(arg, i) || bound
		}
		if bound {
			owners.Set(t, i)
		} else {
			owners.Set(t, unbound)
		}
		return bound
	}
	for i, t := range terms {
		claim(t, i)
	}
	places := map[int]int{} // in parts, by leader
	for i, t := range terms {
		if _, placed := places[groups.Find(i)]; !placed {
			places[groups.Find(i)] = len(parts)
			parts = append(parts, nil)
		}
		place := places[groups.Find(i)]
		parts[place] = append(parts[place], t)
	}
	return parts
}
