package duality

import (
	"context"
	"slices"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/mutation/refine/explicit"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// pattern is the paper's mutation-pattern circuit: a graph whose states say
// whether the fault strikes. It reads those observed inputs that it needs.
type pattern struct {
	*explicit.Listing
	// letters gives the pattern's own letter for each of the pair's.
	letters map[int32]int32
}

// patternModel returns a pattern as a model of its own. Only a user's node needs
// the user's file, so the other patterns serve in either dialect.
func patternModel(p mutation.Pattern, file *lustre.Model) (alone *lustre.Model, err error) {
	if p.Kind != mutation.ByNode {
		file, err = lustre.Load("pattern", []byte("node none() returns (); let tel"), "")
		if err != nil {
			return nil, err
		}
	}
	alone, err = p.Alone(file)
	if err != nil {
		return nil, circuit.Mismatch(err.Error())
	}
	return alone, nil
}

// newPattern lists a model that patternModel made.
func newPattern(
	ctx context.Context, model *lustre.Model, pair *circuit.Pair, solver *explicit.Solver,
) (*pattern, error) {
	node, err := circuit.Load(model)
	if err != nil {
		return nil, err
	}
	var inputs, columns, outputs []int
	for _, v := range node.Vars {
		if v.Is(syntax.Output) {
			outputs = append(outputs, v.Index)
		}
	}
	probe := *node // with no input observed, its choices are the inputs that it reads
	probe.Vars = slices.Clone(node.Vars)
	probe.Observe(nil, outputs)
	for _, v := range probe.Choices() {
		if column := slices.Index(circuit.Names(pair.Impl.Inputs), v.Name); column >= 0 {
			inputs, columns = append(inputs, v.Index), append(columns, column)
			node.Offer(v, pair.Ranges[column])
		} else if slices.Contains(circuit.Names(pair.Impl.Vars), v.Name) {
			return nil, circuit.Mismatchf("the pattern reads %s, which is not an input of both nodes", v.Name)
		}
	}
	node.Observe(inputs, outputs)
	if err := node.CheckFinite(); err != nil {
		return nil, err
	}
	space, p := explicit.NewSpace(ctx, solver.Space.MaxStates), &pattern{letters: map[int32]int32{}}
	for _, letter := range solver.Alphabet {
		row := make([]num.Rat, len(columns))
		for i, column := range columns {
			row[i] = solver.Space.Letters.Rows[letter][column]
		}
		p.letters[letter] = space.Letters.ID(row)
	}
	p.Listing, err = explicit.List(space, node)
	return p, err
}

func (p *pattern) strikes(vertex int32) bool { return !p.State(vertex)[0].IsZero() }

// inject returns the steps of the controlled-fault circuit.
func (p *pattern) inject(f fault) func(from state, emit func(letter int32, to state)) error {
	return func(from state, emit func(letter int32, to state)) error {
		edges := p.Edges[from.pattern]
		for _, strikes := range []bool{false, true} {
			if !slices.ContainsFunc(edges, func(e explicit.Edge) bool { return p.strikes(e.To) == strikes }) {
				continue
			}
			err := f(from, strikes, func(letter int32, to state) {
				for _, e := range edges.On(p.letters[letter]) {
					to.pattern = e.To
					if p.strikes(e.To) == strikes {
						emit(letter, to)
					}
				}
			})
			if err != nil {
				return err
			}
		}
		return nil
	}
}
