package refine

import (
	"slices"

	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/mutation/refine/explicit"
	"github.com/lustrace/lustrace/internal/ts/num"
)

const (
	// mostDrawn is how many states a drawing can have and still be read.
	mostDrawn = 60
	// drawnSteps is how many of the last steps to a gap are drawn for a larger node.
	drawnSteps = 6
)

// Drawing is the implementation's graph or, if that is large, the ends of the runs to its gaps.
type Drawing struct {
	Whole bool
	// Vertices begins with the start.
	Vertices []Vertex
	Arrows   []Arrow
}

// Vertex is a state, and the outputs that it is known to be uncovered for.
type Vertex struct {
	State     []num.Rat
	Uncovered []int
}

// Arrow joins two vertices on some assignments to the inputs, or on Skipped steps.
type Arrow struct {
	From, To int
	Inputs   [][]num.Rat
	Skipped  int
}

// drawnStates starts the drawing, if one is wanted, and returns its states if it shows them all.
func (a *analysis) drawnStates() (states [][]num.Rat) {
	if !a.Options.Drawing {
		return nil
	}
	if a.Result.Drawing == nil {
		a.Result.Drawing = a.wholeGraph()
	}
	for _, v := range a.Result.Drawing.Vertices {
		if a.Result.Drawing.Whole {
			states = append(states, v.State)
		}
	}
	return states
}

func (a *analysis) wholeGraph() *Drawing {
	space := explicit.NewSpace(a.ctx, mostDrawn)
	listing, err := explicit.List(space, a.pair.Impl)
	if err != nil { // it is too large
		return &Drawing{Vertices: []Vertex{{}}}
	}
	d := &Drawing{Whole: true}
	for v, edges := range listing.Edges {
		d.Vertices = append(d.Vertices, Vertex{State: listing.State(int32(v))})
		for _, e := range edges {
			d.connect(v, int(e.To), space.Letters.Rows[e.Letter])
		}
	}
	return d
}

func (d *Drawing) connect(from, to int, inputs []num.Rat) {
	i := slices.IndexFunc(d.Arrows, func(a Arrow) bool { return a.From == from && a.To == to && a.Skipped == 0 })
	if i < 0 {
		i, d.Arrows = len(d.Arrows), append(d.Arrows, Arrow{From: from, To: to})
	}
	if !slices.ContainsFunc(d.Arrows[i].Inputs, func(row []num.Rat) bool {
		return slices.EqualFunc(row,
			inputs, num.Rat.Equal)
	}) {
		d.Arrows[i].Inputs = append(d.Arrows[i].Inputs, inputs)
	}
}

// mark shows an output's coverage.
func (d *Drawing) mark(c Coverage) {
	if d.Whole {
		for v, uncovered := range c.drawn {
			if uncovered {
				d.Vertices[v].Uncovered = append(d.Vertices[v].Uncovered, c.Output)
			}
		}
		return
	}
	for _, gap := range c.Gaps {
		end := &d.Vertices[d.addPath(gap.Run.Steps)]
		end.Uncovered = append(end.Uncovered, c.Output)
	}
}

// addPath adds the end of a run, and returns its last vertex.
func (d *Drawing) addPath(steps []circuit.Step) (at int) {
	first := max(len(steps)-drawnSteps, 0)
	for k := first; k < len(steps); k++ {
		same := func(v Vertex) bool { return slices.EqualFunc(v.State, steps[k].State, num.Rat.Equal) }
		to := slices.IndexFunc(d.Vertices, same)
		isNew := to < 0
		if isNew {
			to, d.Vertices = len(d.Vertices), append(d.Vertices, Vertex{State: steps[k].State})
		}
		if k > first || first == 0 {
			d.connect(at, to, steps[k].Inputs)
		} else if isNew {
			d.Arrows = append(d.Arrows, Arrow{To: to, Skipped: first + 1})
		}
		at = to
	}
	return at
}
