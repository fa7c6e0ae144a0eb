package random

import (
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// movesPerGate bounds a repair. Past it, the solver is likely to be the quicker.
const movesPerGate = 4

// repair changes leaves until the constraint holds, and reports whether it does.
// Each move follows a wrong value down to a leaf, by random choices.
func (s *state) repair() bool {
	for s.moves = movesPerGate * len(s.gates); s.moves > 0 && !s.holds(s.constraint); {
		s.want(s.constraint, true)
	}
	return s.holds(s.constraint)
}

// anyMovable returns the index of one of a gate's movable arguments.
func (s *state) anyMovable(g *gate) (chosen int) {
	seen := 0
	for i, arg := range g.args {
		if s.gates[arg].movable {
			seen++
			if s.random.IntN(seen) == 0 {
				chosen = i
			}
		}
	}
	return chosen
}

// want moves a formula towards a truth value.
func (s *state) want(id gateID, truth bool) {
	g := &s.gates[id]
	s.moves--
	if s.moves < 0 || !g.movable || s.holds(id) == truth {
		return
	}
	switch {
	case g.IsVariable():
		s.set(id, num.Bool(truth))
	case g.Op == ts.OpNot:
		s.want(g.args[0], !truth)
	case g.Op == ts.OpAnd && truth:
		for _, arg := range g.args {
			if !s.holds(arg) {
				s.want(arg, true)
			}
		}
	case g.Op == ts.OpAnd || g.Op == ts.OpIff:
		s.flip(g.args[s.anyMovable(g)])
	case g.Op == ts.OpIte && s.switches(g):
	case g.Op == ts.OpIte:
		s.want(s.taken(g), truth)
	case g.IsComparison():
		s.aim(g.args[0], s.target(g, truth))
	}
}

func (s *state) flip(id gateID) { s.want(id, !s.holds(id)) }

// switches sometimes makes an "if" take its other branch, and always if the one that it has cannot move.
func (s *state) switches(g *gate) bool {
	if s.gates[s.taken(g)].movable && s.random.IntN(4) > 0 {
		return false
	}
	s.flip(g.args[0])
	return true
}

// target returns a number near the bound of a comparison that gives it a truth value.
func (s *state) target(g *gate, truth bool) num.Rat {
	slack := s.random.Int64N(3)
	if !truth {
		slack++
	}
	switch {
	case g.Op == ts.OpEq && truth:
		slack = 0
	case g.Op == ts.OpEq:
		slack *= 1 - 2*int64(s.random.IntN(2))
	case (g.Op == ts.OpLe) == truth:
		slack = -slack
	}
	return g.Value.Add(num.Int(slack))
}

// aim moves a number towards a value.
func (s *state) aim(id gateID, target num.Rat) {
	g := &s.gates[id]
	s.moves--
	if s.moves < 0 || !g.movable {
		return
	}
	switch gap := target.Sub(s.value(id)); {
	case g.IsVariable():
		if g.Sort == ts.Int && gap.Sign() > 0 {
			target = target.Ceil()
		} else if g.Sort == ts.Int {
			target = target.Floor()
		}
		s.set(id, g.Range.Nearest(target))
	case g.Op == ts.OpIte && s.switches(g):
	case g.Op == ts.OpIte:
		s.aim(s.taken(g), target)
	case g.Op == ts.OpSum:
		i := s.anyMovable(g)
		s.aim(g.args[i], s.value(g.args[i]).Add(gap.Quo(g.Coefs[i])))
	case g.Op == ts.OpFloor:
		s.aim(g.args[0], target)
	case g.Op == ts.OpApply: // it has no inverse at hand, so guess
		if arg := g.args[s.anyMovable(g)]; s.gates[arg].Sort != ts.Bool {
			s.aim(arg, num.Int(s.random.Int64N(21)-10))
		}
	}
}
