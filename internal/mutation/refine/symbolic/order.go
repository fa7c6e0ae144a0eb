package symbolic

import (
	"cmp"
	"slices"

	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/ts"
)

// ordering places variables that occur together close together. It starts from
// the order of discovery, and improves it by Aloul, Markov and Sakallah's FORCE:
// each variable moves to the mean of the centres of the groups that it is in.
type ordering struct {
	names  []string
	ids    map[string]int
	groups [][]int
}

func variableOrder(pair *circuit.Pair) []string {
	o := &ordering{ids: map[string]int{}}
	nodes := []*circuit.Node{pair.Impl, pair.Spec}
	for slot := range max(len(pair.Impl.State), len(pair.Spec.State)) {
		for _, n := range nodes {
			if slot < len(n.State) {
				o.group(n, []int{o.id(n.State[slot].Name)}, n.Step.State[slot], n.Init.State[slot])
			}
		}
	}
	for _, n := range nodes {
		for _, p := range []*circuit.Phase{n.Step, n.Init} {
			for i, t := range p.Inputs {
				o.group(n, []int{o.id(n.Inputs[i].Name)}, t)
			}
			for _, conjunct := range conjuncts(p.Constraint) {
				o.group(n, nil, conjunct)
			}
		}
	}
	var names []string
	for _, id := range o.improved() {
		names = append(names, o.names[id])
	}
	return names
}

func conjuncts(t *ts.Term) []*ts.Term {
	if t.Op == ts.OpAnd {
		return t.Args
	}
	return []*ts.Term{t}
}

func (o *ordering) id(name string) int {
	id, found := o.ids[name]
	if !found {
		id = len(o.names)
		o.ids[name], o.names = id, append(o.names, name)
	}
	return id
}

func (o *ordering) group(n *circuit.Node, members []int, terms ...*ts.Term) {
	var walker ts.Walker
	for _, t := range terms {
		walker.Walk(t, func(t *ts.Term) {
			if t.IsVariable() {
				members = append(members, o.id(n.Vars[t.Index].Name))
			}
		})
	}
	slices.Sort(members)
	members = slices.Compact(members)
	if len(members) > 1 {
		o.groups = append(o.groups, members)
	}
}

// improved returns the order, of those that the rounds pass through, whose groups span least.
func (o *ordering) improved() (best []int) {
	const rounds = 60
	order, place := make([]int, len(o.names)), make([]int, len(o.names))
	for id := range order {
		order[id] = id
	}
	leastSpan := -1
	for range rounds {
		for at, id := range order {
			place[id] = at
		}
		pull, weight, span := make([]float64, len(order)), make([]float64, len(order)), 0
		for _, group := range o.groups {
			sum, low, high := 0, len(order), 0
			for _, id := range group {
				sum, low, high = sum+place[id], min(low, place[id]), max(high, place[id])
			}
			span += high - low
			size := float64(len(group))
			for _, id := range group { // a large group pulls less, since it cannot be short anyway
				pull[id] += float64(sum) / size / size
				weight[id] += 1 / size
			}
		}
		if leastSpan < 0 || span < leastSpan {
			best, leastSpan = slices.Clone(order), span
		}
		target := func(id int) float64 {
			if weight[id] == 0 {
				return float64(place[id])
			}
			return pull[id] / weight[id]
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(target(a), target(b)) })
	}
	return best
}
