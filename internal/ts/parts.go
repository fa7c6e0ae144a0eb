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

// IndependentParts groups terms so that no two groups share a subterm that binds.
func IndependentParts(terms []*Term, binds func(*Term) bool) (parts [][]*Term) {
	const unbound = -1
	leaders := FullSet(len(terms)).List()
	find := func(i int) int {
		for leaders[i] != i {
			leaders[i] = leaders[leaders[i]]
			i = leaders[i]
		}
		return i
	}
	var owners Memo[int] // of a subterm that has one that binds: the first term that holds it
	var claim func(t *Term, i int) bool
	claim = func(t *Term, i int) bool {
		if owner, seen := owners.Get(t); seen {
			if owner != unbound {
				leaders[find(i)] = find(owner)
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
		if _, placed := places[find(i)]; !placed {
			places[find(i)] = len(parts)
			parts = append(parts, nil)
		}
		place := places[find(i)]
		parts[place] = append(parts[place], t)
	}
	return parts
}
