package qualify

import (
	"github.com/lustrace/lustrace/internal/lustre/flat"
	"github.com/lustrace/lustrace/internal/mutation/qualify/sim"
)

// Place is an operator in the source.
type Place struct {
	Line, Column int
	Operator     string
	// Variable is the one that the operator helps to define. It is empty in an assertion.
	Variable string
}

// Locate returns the place of a node, such as an observation point.
func (c *Campaign) Locate(id flat.ID) Place {
	nodes := c.graph.Nodes
	at := c.model.Source().Position(nodes[id].At)
	place := Place{Line: at.Line, Column: at.Column, Operator: nodes[id].Op.String()}
	for seen := map[flat.ID]bool{}; nodes[id].Variable() == "" && len(c.graph.Readers[id]) > 0 && !seen[id]; {
		seen[id] = true
		for _, reader := range c.graph.Readers[id] {
			id = reader
			if !seen[reader] && nodes[reader].Op != flat.Delay { // else it may be a condact's own memory
				break
			}
		}
	}
	place.Variable = nodes[id].Variable()
	return place
}

// locateMasking reruns the first test that activates a living mutant, and
// returns the operator that stopped the error nearest to an observed signal.
func (c *Campaign) locateMasking(machine *sim.Machine, m *Mutant) *Place {
	reached := make([]bool, len(c.graph.Nodes))
	machine.Run(c.recording, m.patch, sim.Probes{Reached: reached}, 1<<m.activated.First())
	nearest, distance := flat.None, flat.Unreachable
	// Only from the statement on: within it, the error may have met dead ends too.
	seen := make([]bool, len(reached))
	for work := append([]flat.ID(nil), m.statement...); len(work) > 0; work = work[1:] {
		if !reached[work[0]] {
			continue
		}
		for _, reader := range c.graph.Readers[work[0]] {
			if !reached[reader] && c.distances[reader] < distance {
				nearest, distance = reader, c.distances[reader]
			} else if !seen[reader] {
				seen[reader], work = true, append(work, reader)
			}
		}
	}
	if nearest == flat.None {
		return nil
	}
	return new(c.Locate(nearest))
}
