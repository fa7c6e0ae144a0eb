package random

import (
	"math/rand/v2"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

type gateID int32

// gate is a term that knows its readers.
type gate struct {
	*ts.Term
	args, readers []gateID
	// movable says that a value that the test may choose lies beneath it.
	movable bool
}

// circuit is one phase of a machine. A gate follows its arguments.
type circuit struct {
	phase         *machine.Phase
	gates         []gate
	ids           ts.Memo[gateID]
	constraint    gateID
	present, past []gateID // the leaves of this step, and of the one before
	exports       []gateID // by variable
}

func newCircuit(phase *machine.Phase) *circuit {
	c := &circuit{phase: phase}
	c.constraint = c.add(phase.Constraint)
	return c
}

// export adds a variable's value.
func (c *circuit) export(v int) {
	for len(c.exports) <= v {
		c.exports = append(c.exports, 0)
	}
	c.exports[v] = c.add(c.phase.Value(v))
}

func (c *circuit) add(t *ts.Term) gateID {
	if id, made := c.ids.Get(t); made {
		return id
	}
	args := make([]gateID, len(t.Args))
	for i, arg := range t.Args {
		args[i] = c.add(arg)
	}
	id := gateID(len(c.gates))
	c.gates = append(c.gates, gate{Term: t, args: args})
	c.ids.Set(t, id)
	for _, arg := range args {
		c.gates[arg].readers = append(c.gates[arg].readers, id)
	}
	switch t.Op {
	case ts.OpVar:
		c.present = append(c.present, id)
	case ts.OpPre:
		c.past = append(c.past, id)
	}
	return id
}

// release marks what is movable. At step 0 the past is, since an unguarded pre leaves it open.
func (c *circuit) release(past bool) {
	for id := range c.gates {
		g := &c.gates[id]
		g.movable = g.Op == ts.OpVar || past && g.Op == ts.OpPre
		for _, arg := range g.args {
			g.movable = g.movable || c.gates[arg].movable
		}
	}
}

// state is a circuit's values. It forgets only those that a changed leaf affects.
type state struct {
	*circuit
	ts.Evaluator
	random *rand.Rand
	values []num.Rat // of the leaves
	moves  int       // that the repair of this step has left
}

func (c *circuit) newState(random *rand.Rand) *state {
	s := &state{circuit: c, random: random, values: make([]num.Rat, len(c.gates))}
	s.Call = ts.Table{}.Call
	s.Leaf = func(leaf *ts.Term) num.Rat {
		id, _ := c.ids.Get(leaf)
		return s.values[id]
	}
	return s
}

func (s *state) set(leaf gateID, value num.Rat) {
	s.forget(leaf)
	s.values[leaf] = value
}

func (s *state) forget(id gateID) {
	if s.ForgetOne(s.gates[id].Term) {
		for _, reader := range s.gates[id].readers {
			s.forget(reader)
		}
	}
}

func (s *state) holds(id gateID) bool { return s.Holds(s.gates[id].Term) }

func (s *state) value(id gateID) num.Rat { return s.Value(s.gates[id].Term) }

// taken returns the branch that an "if" has now.
func (s *state) taken(g *gate) gateID {
	if s.holds(g.args[0]) {
		return g.args[1]
	}
	return g.args[2]
}
