package random

import (
	"context"
	"errors"
	"slices"

	"github.com/lustrace/lustrace/internal/solver/smt"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// solve asks for values of the movable leaves that satisfy the constraint. So
// that the step stays random, each keeps its value unless that is part of a conflict.
func (s *state) solve(ctx context.Context) (solved bool, err error) {
	b := ts.NewBuilder()
	rewriter := ts.NewRewriter(b, func(leaf *ts.Term) *ts.Term {
		if id, _ := s.ids.Get(leaf); !s.gates[id].movable {
			return b.Const(leaf.Sort, s.values[id])
		}
		return b.Leaf(leaf)
	})
	var leaves []gateID
	var wishes []*ts.Term
	for id := range s.constraint + 1 { // its gates come first
		switch g := &s.gates[id]; {
		case g.Op == ts.OpApply && g.Func.Kind == ts.Uninterpreted: // a random test gives no rows
			rewriter.Replace(g.Term, b.Const(g.Sort, num.Rat{}))
		case g.IsVariable() && g.movable:
			leaves, wishes = append(leaves, id), append(wishes, b.Eq(b.Leaf(g.Term), b.Const(g.Sort, s.values[id])))
		}
	}
	solver := smt.Embedded(b, ctx.Err)
	defer solver.Close()
	solver.Assert(rewriter.Rewrite(s.gates[s.constraint].Term))
	solved, err = solver.Check()
	if solved {
		solved, err = grant(solver, wishes)
	}
	if errors.Is(err, smt.ErrUndecided) {
		return false, nil
	} else if !solved {
		return false, err
	}
	model := solver.Model()
	for _, id := range leaves {
		s.set(id, model.Value(b.Leaf(s.gates[id].Term)))
	}
	return s.holds(s.constraint), nil // the solver only guesses at a product
}

// grant solves with as many of the wishes as it easily can.
func grant(solver smt.Solver, wishes []*ts.Term) (solved bool, err error) {
	for {
		solved, err = solver.Check(wishes...)
		if solved || err != nil || len(wishes) == 0 {
			return solved, err
		}
		asked := len(wishes)
		wishes = slices.DeleteFunc(wishes, solver.Needed)
		if len(wishes) == asked {
			wishes = nil
		}
	}
}
