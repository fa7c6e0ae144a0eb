package circuit

import (
	"context"
	"time"

	"github.com/lustrace/lustrace/internal/solver/smt"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Verdict is the answer to a question of refinement.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota
	Holds
	Fails
)

func (v Verdict) String() string { return [...]string{"unknown", "holds", "fails"}[v] }

// VerdictOf returns Holds or Fails.
func VerdictOf(holds bool) Verdict {
	if holds {
		return Holds
	}
	return Fails
}

// Along asks a solver whether the node has a run on the inputs of some steps
// that shows their outputs too at the first matched ones. It returns the run if
// so. It is a second opinion, which it gives only on short runs of linear nodes.
func (n *Node) Along(ctx context.Context, steps []Step, matched int) (exists Verdict, run *Run, err error) {
	const longest, patience = 500, 2 * time.Second
	linear := true
	for _, p := range []*Phase{n.Init, n.Step} {
		p.Walk(func(t *ts.Term) { linear = linear && t.Op != ts.OpApply })
	}
	if !linear || len(steps) > longest {
		return Unknown, nil, nil
	}
	limited, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	b := ts.NewBuilder()
	path := n.machine.FromStart(b, func(b *ts.Builder) smt.Solver { return smt.Embedded(b, limited.Err) })
	defer path.Close()
	for k, step := range steps {
		pin := func(variables []Variable, values []num.Rat) {
			for i, v := range variables {
				t := path.Phase(k).Value(v.Index)
				path.Assert(b.Eq(path.At(k, t), b.Const(t.Sort, values[i])))
			}
		}
		path.Assert(path.Constraint(k))
		pin(n.Inputs, step.Inputs)
		if k < matched {
			pin(n.State[:n.Outputs], step.State)
		}
	}
	satisfiable, gaveUp := path.Check()
	if gaveUp != nil {
		return Unknown, nil, ctx.Err()
	}
	if !satisfiable {
		return Fails, nil, nil
	}
	trace := &ts.Trace{}
	for k := range steps {
		path.Record(k, trace)
	}
	n.machine.Complete(trace)
	run, err = n.Replay(ctx, n.StepsOf(trace), nil)
	return Holds, run, err
}
