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

type position struct{ impl, spec int32 }

// opening is the position of the two starts.
const opening int32 = 0

type game struct {
	impl, spec *Graph
	positions  []position
	numbers    *index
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
	moves, letters := 0, len(space.Letters.Rows)
	for _, edges := range impl.Edges {
		moves += len(edges)
	}
	g := &game{
		impl:       impl,
		spec:       spec,
		numbers:    newIndex(len(impl.Edges), len(spec.Edges), moves),
		challenges: newLists(),
		answers:    newLists(),
	}
	g.number(position{Start, Start})
	challenges := newIndex(len(impl.Edges), len(spec.Edges)*letters, moves)
	for p := 0; p < len(g.positions); p++ {
		at := g.positions[p]
		for _, move := range impl.Edges[at.impl] {
			column := int(at.spec)*letters + int(move.Letter)
			c, found := challenges.get(move.To, column)
			if !found {
				c = g.answers.keys()
				challenges.set(move.To, column, c)
				g.addAnswers(move, at.spec, class)
			}
			g.challenges.add(c)
			err := space.Check(len(g.challenges.items)+len(g.answers.items), "moves between pairs of states")
			if err != nil {
				return nil, err
			}
		}
		g.challenges.endList()
	}
	g.askers, g.answered = g.challenges.inverse(int(g.answers.keys())), g.answers.inverse(len(g.positions))
	g.lost = make([]bool, len(g.positions))
	g.vital = make([]bool, len(g.positions))
	g.left = make([]int32, g.answers.keys())
	g.vital[opening] = true
	g.reset()
	return g, nil
}

func (g *game) addAnswers(move Edge, from int32, class func(label int32) int32) {
	for _, answer := range g.spec.Edges[from].On(move.Letter) {
		if class(g.impl.Labels[move.To]) == class(g.spec.Labels[answer.To]) {
			g.answers.add(g.number(position{move.To, answer.To}))
		}
	}
	g.answers.endList()
}

// number adds a position if it is new.
func (g *game) number(at position) int32 {
	p, found := g.numbers.get(at.impl, int(at.spec))
	if !found {
		p, g.positions = int32(len(g.positions)), append(g.positions, at)
		g.numbers.set(at.impl, int(at.spec), p)
	}
	return p
}

// reset starts a run: only positions with an unanswerable challenge are lost.
func (g *game) reset() {
	clear(g.lost)
	g.losses, g.settled = g.losses[:0], 0
	for c := range g.answers.keys() {
		g.left[c] = int32(len(g.answers.of(c)))
		if g.left[c] == 0 {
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
			g.left[c]--
			if g.left[c] == 0 {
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

// Related tests the relation that a simulation which Holds has found.
func (s *Simulation) Related(impl, spec int32) bool {
	p, found := s.game.numbers.get(impl, int(spec))
	return found && !s.game.lost[p]
}

func (s *Simulation) isSimulation() bool {
	g, related := s.game, s.Related
	for _, at := range g.positions {
		if !related(at.impl, at.spec) {
			continue
		}
		if g.impl.Labels[at.impl] != g.spec.Labels[at.spec] {
			return false
		}
		for _, move := range g.impl.Edges[at.impl] {
			if !slices.ContainsFunc(g.spec.Edges[at.spec].On(move.Letter), func(e Edge) bool {
				return related(move.To,
					e.To)
			}) {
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
	order := make([]int, len(g.positions))
	for p := range order {
		order[p] = len(g.positions) + 1
	}
	for i, p := range g.losses {
		order[p] = i + 1
	}
	lastLoss := func(challenge int32) (last int) {
		for _, p := range g.answers.of(challenge) {
			last = max(last, order[p])
		}
		return last
	}
	return func(at position) (move Edge, answers []Edge) {
		challenges := g.challenges.of(g.number(at))
		best := slices.MinFunc(challenges, func(a, b int32) int { return lastLoss(a) - lastLoss(b) })
		move = g.impl.Edges[at.impl][slices.Index(challenges, best)]
		for _, p := range g.answers.of(best) {
			answers = append(answers, Edge{move.Letter, g.positions[p].spec})
		}
		return move, answers
	}
}
