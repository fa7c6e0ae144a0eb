package analysis

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/ivc"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

// goal is a valid property, or the conjunction of several, whose cores are sought.
type goal struct {
	*ivc.Analysis
	property *report.Property // nil for a conjunction
	indices  []int            // in the system's properties
	proofs   []*engine.Proof
	parts    []*goal // of a conjunction, if they are pursued beside it

	found  []ts.Set // the MIVCs that enumerate has announced
	nondet ivc.Bounds
	spent  time.Duration
}

// stage is one piece of work on one goal. If cut short, it may be run again.
type stage func(context.Context, *goal) error

// prove decides the properties, and returns a goal for each valid one.
func (j *job) prove(ctx context.Context) ([]*goal, error) {
	j.listElements()
	results, err := j.verify(ctx)
	var goals []*goal
	for i, result := range results {
		if result.Verdict == engine.Valid {
			goals = append(goals, &goal{property: &j.result.Properties[i], indices: j.chosen[i : i+1], proofs: []*engine.Proof{result.Proof}})
		}
	}
	return goals, err
}

func conjunction(goals []*goal) *goal {
	all := &goal{}
	for _, g := range goals {
		all.indices, all.proofs = append(all.indices, g.indices...), append(all.proofs, g.proofs...)
	}
	return all
}

// pursue brings every goal to its first core, and then through each stage, so
// that at the time limit all have the cheap answers.
func (j *job) pursue(ctx context.Context, goals []*goal, stages ...stage) error {
	j.progress("reading cores off the proofs")
	begin := func(g *goal) error {
		defer g.charge(time.Now())
		g.Analysis = ivc.New(j.system, g.indices, g.proofs, j.engines)
		g.nondet.Upper = g.Slice()
		g.adopt()
		return g.Approximate(ctx)
	}
	alone := len(goals)
	if alone > 0 && goals[alone-1].parts != nil { // the conjunction waits for its parts
		alone--
	}
	err := work.All(j.engines.Jobs, goals[:alone], begin)
	if err == nil {
		err = work.All(1, goals[alone:], begin)
	}
	var pending []task
	for _, run := range stages {
		for _, g := range goals {
			number := len(pending) + 1
			pending = append(pending, task{g, func(ctx context.Context, g *goal) error {
				j.progress("seeking cores, step %d of %d: %s", number, len(stages)*len(goals), g.name())
				g.adopt()
				return run(ctx, g)
			}})
		}
	}
	for err == nil && len(pending) > 0 && ctx.Err() == nil {
		pending, err = takeTurns(ctx, pending)
	}
	return err
}

type task struct {
	goal *goal
	work stage
}

// takeTurns runs each task for a share of the time left, so that a hard one
// cannot starve the rest. It returns those whose share ran out.
func takeTurns(ctx context.Context, tasks []task) (unfinished []task, err error) {
	const mostShares = 3 // thinner ones would let no task finish
	for i := 0; i < len(tasks) && err == nil && ctx.Err() == nil; i++ {
		t, start := tasks[i], time.Now()
		turn, end := work.Share(ctx, 1/float64(min(len(tasks)-i, mostShares)))
		if err = t.work(turn, t.goal); turn.Err() != nil {
			unfinished = append(unfinished, t)
		}
		end()
		t.goal.charge(start)
	}
	return unfinished, err
}

func (g *goal) name() string {
	if g.property == nil {
		return "all properties together"
	}
	return g.property.Name
}

func (g *goal) charge(since time.Time) { g.spent += time.Since(since) }

func findMust(ctx context.Context, g *goal) error    { return g.Must(ctx) }
func findMinimal(ctx context.Context, g *goal) error { return g.Minimal(ctx) }

// enumerate returns the stage that finds all MIVCs, or limit of them if that is
// positive. If set, announce is called once with each.
func enumerate(limit int, announce func(*goal, ts.Set)) stage {
	return func(ctx context.Context, g *goal) error {
		err := g.All(ctx, limit, func(mivc ts.Set) {
			if !slices.ContainsFunc(g.found, mivc.Equal) && (limit == 0 || len(g.found) < limit) {
				if g.found = append(g.found, mivc); announce != nil {
					announce(g, mivc)
				}
			}
		})
		if err == nil && g.Complete() {
			return g.Minimal(ctx) // needs no solving now, and picks the same core as on any other run
		}
		return err
	}
}

func (g *goal) mivcs() []ts.Set {
	var sets []ts.Set
	for _, core := range g.MIVCs() {
		sets = append(sets, core.Elements)
	}
	return sets
}

// whyIncomplete says what kept a goal from its answer.
func (g *goal) whyIncomplete(ctx context.Context) string {
	if ctx.Err() != nil {
		return work.Interruption(ctx)
	}
	return cmp.Or(g.Reason(), "a question was left undecided")
}
