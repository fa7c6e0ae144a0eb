package refine_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// machine is a circuit as a table, with the definitions written plainly. State 0 is the start.
type machine struct {
	labels []label
	next   [][2][]int // by state and by the value of the input
}

type label struct {
	lamp  bool
	level int // 0 to 2
}

func randomMachine(r *rand.Rand, states, levels int, density float64) *machine {
	m := &machine{labels: make([]label, states+1), next: make([][2][]int, states+1)}
	for s := range m.next {
		m.labels[s] = label{r.IntN(2) == 0, r.IntN(levels)}
		for i := range 2 {
			if r.IntN(25) > 0 {
				m.next[s][i] = []int{1 + r.IntN(states)}
			}
		}
	}
	m.addEdges(r, density)
	return m
}

func (m *machine) addEdges(r *rand.Rand, density float64) {
	for s := range m.next {
		for i := range 2 {
			for to := 1; to < len(m.next); to++ {
				if r.Float64() < density && !slices.Contains(m.next[s][i], to) {
					m.next[s][i] = append(m.next[s][i], to)
				}
			}
		}
	}
}

func (m *machine) clone() *machine {
	c := &machine{labels: slices.Clone(m.labels)}
	for _, next := range m.next {
		c.next = append(c.next, [2][]int{slices.Clone(next[0]), slices.Clone(next[1])})
	}
	return c
}

// split adds a twin of a state, reached as it is. Unless it is a copy with
// another label, the two share the state's successors, which keeps the traces and
// makes the choice earlier.
func (m *machine) split(r *rand.Rand, relabel bool) {
	s, twin := 1+r.IntN(len(m.next)-1), len(m.next)
	m.labels, m.next = append(m.labels, m.labels[s]), append(m.next, m.clone().next[s])
	if relabel {
		m.labels[twin] = label{r.IntN(2) == 0, (m.labels[s].level + r.IntN(2)) % 3}
	}
	for i := range 2 {
		if all := m.next[s][i]; !relabel && len(all) > 1 {
			m.next[s][i], m.next[twin][i] = slices.Clone(all[:1]), slices.Clone(all[1:])
		}
	}
	for from := range m.next {
		for i := range 2 {
			if slices.Contains(m.next[from][i], s) {
				m.next[from][i] = append(m.next[from][i], twin)
			}
		}
	}
}

// randomPair gives specifications that are unrelated, looser, or earlier to choose.
func randomPair(seed uint64) (impl, spec *machine) {
	r := rand.New(rand.NewPCG(seed, 1))
	levels := 1 + r.IntN(3)
	impl = randomMachine(r, 1+r.IntN(6), levels, r.Float64()/4)
	if r.IntN(4) == 0 {
		return impl, randomMachine(r, 1+r.IntN(6), levels, r.Float64())
	}
	spec = impl.clone()
	for range r.IntN(5) {
		spec.split(r, r.IntN(3) > 0)
	}
	spec.addEdges(r, float64(r.IntN(3))/8)
	return impl, spec
}

// code is the value of the variable s in a state: an int with gaps, which BDDs must discover.
func code(state int) int { return state*state*7 - 20 }

// lustre writes the machine as a node. It reads its choice only where it has one.
func (m *machine) lustre(name, extraInputs string) string {
	byState := func(variable string, value func(s int) string) string {
		var text strings.Builder
		for s := 2; s < len(m.next); s++ {
			fmt.Fprintf(&text, "if %s = %d then %s else ", variable, code(s), value(s))
		}
		return "(" + text.String() + value(1) + ")"
	}
	overTime := func(value func(targets []int) string) string {
		byInput := func(s int) string {
			return fmt.Sprintf("(if i then %s else %s)", value(m.next[s][1]), value(m.next[s][0]))
		}
		return byInput(0) + " -> " + byState("pre s", byInput)
	}
	next := overTime(func(targets []int) string {
		text := fmt.Sprint(code(1))
		for n, to := range targets {
			if n == 0 {
				text = fmt.Sprint(code(to))
			} else {
				text = fmt.Sprintf("(if %s_choice = %d then %d else %s)", name, n, code(to), text)
			}
		}
		return text
	})
	return fmt.Sprintf(`node %[1]s(i: bool; %[1]s_choice: subrange [0, %[2]d] of int%[3]s) returns (lamp: bool; level: subrange [0, 2] of int);
var s: int;
let
  s = %s;
  assert %s;
  lamp = %s;
  level = %s;
tel
`, name, len(m.next), extraInputs, next, overTime(func(targets []int) string { return fmt.Sprint(len(targets) > 0) }),
		byState("s", func(s int) string {
			return fmt.Sprint(m.labels[s].lamp)
		}), byState("s", func(s int) string { return fmt.Sprint(m.labels[s].level) }))
}

func (m *machine) reachable() []int {
	found := []int{0}
	for n := 0; n < len(found); n++ {
		for _, to := range slices.Concat(m.next[found[n]][0], m.next[found[n]][1]) {
			if !slices.Contains(found, to) {
				found = append(found, to)
			}
		}
	}
	return found
}

func (m *machine) receptive() bool {
	return !slices.ContainsFunc(m.reachable(), func(s int) bool {
		return len(m.next[s][0]) == 0 || len(m.next[s][1]) == 0
	})
}

// simulates is Milner's fixed point.
func simulates(impl, spec *machine) bool {
	related := map[[2]int]bool{{0, 0}: true}
	for a := 1; a < len(impl.next); a++ {
		for b := 1; b < len(spec.next); b++ {
			related[[2]int{a, b}] = impl.labels[a] == spec.labels[b]
		}
	}
	for changed := true; changed; {
		changed = false
		for pair := range related {
			for i := range 2 {
				for _, to := range impl.next[pair[0]][i] {
					if related[pair] &&
						!slices.ContainsFunc(spec.next[pair[1]][i], func(answer int) bool {
							return related[[2]int{to, answer}]
						}) {
						related[pair], changed = false, true
					}
				}
			}
		}
	}
	return related[[2]int{0, 0}]
}

// shortestEscape is the length of a shortest trace of impl that spec lacks, or 0, by the plain subset construction.
func shortestEscape(impl, spec *machine) int {
	type subset struct{ impl, specs int }
	layer := map[subset]bool{{0, 1}: true}
	seen := maps.Clone(layer)
	for length := 1; len(layer) > 0; length++ {
		next := map[subset]bool{}
		for at := range layer {
			for i := range 2 {
				for _, to := range impl.next[at.impl][i] {
					reached := subset{to, spec.after(at.specs, i, impl.labels[to])}
					if reached.specs == 0 {
						return length
					}
					if !seen[reached] {
						seen[reached], next[reached] = true, true
					}
				}
			}
		}
		layer = next
	}
	return 0
}

// after takes and gives sets of states as bits.
func (m *machine) after(states, input int, shown label) (reached int) {
	for s := range m.next {
		for _, to := range m.next[s][input] {
			if states>>s&1 == 1 && m.labels[to] == shown {
				reached |= 1 << to
			}
		}
	}
	return reached
}

// uncovered lists the reachable states in which some other value of an output (0 is lamp) keeps the simulation.
func uncovered(impl, spec *machine, output int) (states []int) {
	for _, s := range impl.reachable()[1:] {
		own := impl.labels[s]
		others := []label{{!own.lamp, own.level}}
		if output == 1 {
			others = []label{{own.lamp, (own.level + 1) % 3}, {own.lamp, (own.level + 2) % 3}}
		}
		mutant := impl.clone()
		if slices.ContainsFunc(others, func(other label) bool {
			mutant.labels[s] = other
			return simulates(mutant,
				spec)
		}) {
			states = append(states, s)
		}
	}
	return states
}
