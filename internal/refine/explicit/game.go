package explicit

// Simulation as a game, solved as in "Computing Simulations on Finite and
// Infinite Graphs" by Henzinger, Henzinger and Kopke. A position is a pair of
// states. A challenge is a step of the implementation, put to a state of the
// specification, and it counts the positions that still answer it: this is the
// algorithm's table of |post(w') ∩ sim(u)|. A position is lost once one of its
// challenges has no answer left. Each is lost once, so a run is linear in the
// size of the game. Only the positions that play can reach are built.

import (
	"errors"
	"slices"
)

// lists holds a list of numbers for each of some keys.
type lists struct{ starts, items []int32 }

func newLists() lists { return lists{starts: []int32{0}} }

func (l *lists) of(key int32) []int32 { return l.items[l.starts[key]:l.starts[key+1]] }
func (l *lists) keys() int32          { return int32(len(l.starts) - 1) }
func (l *lists) add(item int32)       { l.items = append(l.items, item) }
func (l *lists) endList()             { l.starts = append(l.starts, int32(len(l.items))) }

// inverse lists the keys of each item, of n.
func (l *lists) inverse(n int) lists {
	inverse := lists{starts: make([]int32, n+1), items: make([]int32, len(l.items))}
	for _, item := range l.items {
		inverse.starts[item+1]++
	}
	for i := range n {
		inverse.starts[i+1] += inverse.starts[i]
	}
	next := slices.Clone(inverse.starts)
	for key := range l.keys() {
		for _, item := range l.of(key) {
			inverse.items[next[item]] = key
			next[item]++
		}
	}
	return inverse
}

type position struct{ impl, spec int32 }

// opening is the position of the two starts.
const opening int32 = 0

type game struct {
	impl, spec *Graph
	positions  []position
	// challenges lists those of a position, in the order of the implementation's edges.
	challenges, askers lists
	answers, answered  lists

	lost []bool
	left []int32 // by challenge, the answers not lost
	// losses is the lost positions in order. The first settled are counted in left.
	losses  []int32
	settled int
	// vital marks positions that the specification cannot win the opening without.
	vital []bool
	// partners, if set, counts the positions left to each state of the
	// implementation. Every state is reachable, so its last is vital too.
	partners []int32
}

// newGame pairs states whose labels are in the same class.
func newGame(space *Space, impl, spec *Graph, class func(label int32) int32) (*game, error) {
	type challenge struct {
		spec int32
		Edge
	}
	const what = "moves between pairs of states"
	g := &game{impl: impl, spec: spec, positions: []position{{}}, challenges: newLists(), answers: newLists()}
	positions, challenges, work := map[position]int32{{}: opening}, map[challenge]int32{}, 0
	for p := 0; p < len(g.positions); p++ {
		at := g.positions[p]
		for _, move := range impl.Edges[at.impl] {
			work++
			if err := space.Check(work, what); err != nil {
				return nil, err
			}
			c, found := challenges[challenge{at.spec, move}]
			if found {
				g.challenges.add(c)
				continue
			}
			challenges[challenge{at.spec, move}] = g.answers.keys()
			g.challenges.add(g.answers.keys())
			for _, answer := range spec.Edges[at.spec].On(move.Letter) {
				if class(impl.Labels[move.To]) != class(spec.Labels[answer.To]) {
					continue
				}
				next := position{move.To, answer.To}
				id, found := positions[next]
				if !found {
					id = int32(len(g.positions))
					positions[next], g.positions = id, append(g.positions, next)
				}
				g.answers.add(id)
				work++
				if err := space.Check(work, what); err != nil {
					return nil, err
				}
			}
			g.answers.endList()
		}
		g.challenges.endList()
	}
	g.askers, g.answered = g.challenges.inverse(len(challenges)), g.answers.inverse(len(g.positions))
	g.lost, g.vital, g.left = make([]bool, len(g.positions)), make([]bool, len(g.positions)), make([]int32, len(challenges))
	g.vital[opening] = true
	g.reset()
	return g, nil
}

// reset starts a run: only positions with an unanswerable challenge are lost.
func (g *game) reset() {
	clear(g.lost)
	g.losses, g.settled = g.losses[:0], 0
	for c := range g.answers.keys() {
		if g.left[c] = int32(len(g.answers.of(c))); g.left[c] == 0 {
			g.loseAskers(c)
		}
	}
}

func (g *game) lose(p int32) {
	if !g.lost[p] {
		g.lost[p], g.losses = true, append(g.losses, p)
	}
}

func (g *game) loseAskers(challenge int32) {
	for _, p := range g.askers.of(challenge) {
		g.lose(p)
	}
}

// settle draws the consequences of the losses, oldest first, so that positions
// are lost in the order of their shortest plays. It reports whether the
// specification still wins, and stops as soon as a vital position is lost.
func (g *game) settle() bool {
	for ; g.settled < len(g.losses); g.settled++ {
		p := g.losses[g.settled]
		if g.vital[p] || g.partners != nil && g.partners[g.positions[p].impl] == 1 {
			return false
		}
		g.countPartner(p, -1)
		for _, c := range g.answered.of(p) {
			if g.left[c]--; g.left[c] == 0 {
				g.loseAskers(c)
			}
		}
	}
	return true
}

func (g *game) countPartner(p, change int32) {
	if g.partners != nil {
		g.partners[g.positions[p].impl] += change
	}
}

// undo takes back all but the first n losses, which must have been settled.
func (g *game) undo(n int) {
	for _, p := range g.losses[n:g.settled] {
		g.countPartner(p, 1)
		for _, c := range g.answered.of(p) {
			g.left[c]++
		}
	}
	for _, p := range g.losses[n:] {
		g.lost[p] = false
	}
	g.losses, g.settled = g.losses[:n], n
}

// Simulation is the solved game between two graphs.
type Simulation struct {
	Holds bool
	game  *game
}

// Simulate decides whether spec simulates impl. A yes is checked against the definition.
func Simulate(space *Space, impl, spec *Graph) (*Simulation, error) {
	g, err := newGame(space, impl, spec, func(label int32) int32 { return label })
	if err != nil {
		return nil, err
	}
	s := &Simulation{Holds: g.settle(), game: g}
	if s.Holds && !s.isSimulation() {
		return nil, errors.New("the relation found is no simulation")
	}
	return s, nil
}

// Related returns the relation that a simulation which Holds has found, as a test.
func (s *Simulation) Related() func(impl, spec int32) bool {
	won := make(map[position]bool, len(s.game.positions))
	for p, at := range s.game.positions {
		won[at] = !s.game.lost[p]
	}
	return func(impl, spec int32) bool { return won[position{impl, spec}] }
}

func (s *Simulation) isSimulation() bool {
	g, related := s.game, s.Related()
	for _, at := range g.positions {
		if !related(at.impl, at.spec) {
			continue
		}
		if g.impl.Labels[at.impl] != g.spec.Labels[at.spec] {
			return false
		}
		for _, move := range g.impl.Edges[at.impl] {
			if !slices.ContainsFunc(g.spec.Edges[at.spec].On(move.Letter), func(e Edge) bool { return related(move.To, e.To) }) {
				return false
			}
		}
	}
	return related(Start, Start)
}

// strategy returns, for the lost positions of a failed simulation, the move
// whose answers were all lost soonest, and those answers.
func (s *Simulation) strategy() func(position) (move Edge, answers []Edge) {
	g := s.game
	order, ids := make([]int, len(g.positions)), map[position]int32{}
	for p := range order {
		order[p] = len(g.positions) + 1
	}
	for i, p := range g.losses {
		order[p], ids[g.positions[p]] = i+1, p
	}
	lastLoss := func(challenge int32) (last int) {
		for _, p := range g.answers.of(challenge) {
			last = max(last, order[p])
		}
		return last
	}
	return func(at position) (move Edge, answers []Edge) {
		challenges := g.challenges.of(ids[at])
		best := slices.MinFunc(challenges, func(a, b int32) int { return lastLoss(a) - lastLoss(b) })
		move = g.impl.Edges[at.impl][slices.Index(challenges, best)]
		for _, p := range g.answers.of(best) {
			answers = append(answers, Edge{move.Letter, g.positions[p].spec})
		}
		return move, answers
	}
}
