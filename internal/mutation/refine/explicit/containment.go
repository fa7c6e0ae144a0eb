package explicit

// Trace containment by the forward antichain algorithm. The search pairs a
// state of the implementation with all states that the specification may be in
// after the same trace, and fails when that set is empty. A smaller set fails
// whenever a larger one does, so each state keeps only its minimal sets.
// Breadth first, a set gives way only to one that was found no later, so the
// first failure is a shortest one.

import "slices"

type subset struct {
	via    Edge // of the implementation, which is now in via.To
	specs  []int32
	parent int
}

// Escape returns a shortest path of impl whose trace spec does not have, or nil.
func Escape(space *Space, impl, spec *Graph) ([]Edge, error) {
	queue := []subset{{specs: []int32{Start}}}
	antichains := make([][][]int32, len(impl.Edges))
	var next []int32
	work := 0
	for i := 0; i < len(queue); i++ {
		for _, move := range impl.Edges[queue[i].via.To] {
			next = spec.follow(next[:0], queue[i].specs, move.Letter, impl.Labels[move.To])
			if len(next) == 0 {
				return pathOf(queue, subset{via: move, parent: i}), nil
			}
			chain := antichains[move.To]
			for range 1 + (len(next)+len(chain))/StepsPerState { // large sets and chains cost more
				work++
				if err := space.Check(work, "steps of the subset search"); err != nil {
					return nil, err
				}
			}
			if slices.ContainsFunc(chain, func(old []int32) bool { return within(old, next) }) {
				continue
			}
			specs := slices.Clone(next)
			antichains[move.To] = append(slices.DeleteFunc(chain, func(old []int32) bool {
				return within(specs, old)
			}), specs)
			queue = append(queue, subset{move, specs, i})
		}
	}
	return nil, nil
}

// follow appends, in order, the states with a label that some states reach on a letter.
func (g *Graph) follow(into, from []int32, letter, label int32) []int32 {
	for _, v := range from {
		for _, e := range g.Edges[v].On(letter) {
			if g.Labels[e.To] == label {
				into = append(into, e.To)
			}
		}
	}
	slices.Sort(into)
	return slices.Compact(into)
}

// within reports whether one sorted set is part of another.
func within(part, whole []int32) bool {
	for _, v := range whole {
		if len(part) == 0 || part[0] < v {
			break
		}
		if part[0] == v {
			part = part[1:]
		}
	}
	return len(part) == 0
}

func pathOf(queue []subset, last subset) (path []Edge) {
	for at := last; at.via.To != Start; at = queue[at.parent] {
		path = append(path, at.via)
	}
	slices.Reverse(path)
	return path
}
