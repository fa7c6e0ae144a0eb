package engine

// The step case of k-induction (Sheeran, Singh and Stålmarck, "Checking Safety
// Properties Using Induction and a SAT-Solver"). Goals are assumed together,
// and those that fail are dropped until the rest support each other. There is
// no simple-path constraint: states are mostly infinite, and PDR covers the rest.

import (
	"errors"
	"slices"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/ts"
)

// kInduction starts again from depth 0 whenever there are new lemmas, since
// shallow proofs are cheaper to find, to check and to take cores of.
func (r *run) kInduction(t *task) error {
	for {
		lemmas := r.current().lemmas
		t.obsolete = func() bool { return r.current().lemmas > lemmas }
		err := r.deepen(t)
		if !errors.Is(err, errStopped) && !IsFatal(err) && t.await(t.obsolete) == nil {
			continue
		}
		if !errors.Is(err, errStopped) || r.team.ctx.Err() != nil {
			return err
		}
	}
}

func (r *run) deepen(t *task) error {
	path := r.machine.FromAnywhere(ts.NewBuilder(), r.backend(t.poll))
	defer path.Close()
	var seen knowledge
	var known []*ts.Term
	for k := 0; ; k++ {
		if err := r.checkLength(path, k); err != nil {
			return err
		}
		path.Assert(path.Constraint(k))
		for _, term := range known {
			path.Assert(path.At(k, term))
		}
		for _, term := range r.news(&seen, r.machine) {
			known = append(known, term)
			for step := range k + 1 {
				path.Assert(path.At(step, term))
			}
		}
		inductive, err := r.inductiveGoals(path, k)
		if err == nil {
			err = t.await(func() bool { return r.isSafeFor(k+1) || len(inductive) == 0 && t.obsolete() })
		}
		// The base case may have refuted, or given up on, a goal that the others leaned on.
		if err == nil && slices.ContainsFunc(inductive, func(goal int) bool { return !r.isBased(goal) }) {
			inductive, err = r.inductiveGoals(path, k)
		}
		if err == nil && len(inductive) > 0 {
			err = r.prove(inductive, k, nameKInduction)
		}
		if err != nil {
			return err
		}
	}
}

// inductiveGoals returns the most goals that, held at steps 0 to k-1, hold at k.
func (r *run) inductiveGoals(path *machine.Path, k int) ([]int, error) {
	goals := r.basedGoals()
	for len(goals) > 0 {
		var held []*ts.Term
		for _, goal := range goals {
			for step := range k {
				held = append(held, path.Goal(step, goal))
			}
		}
		// C_0 ∧ … ∧ C_k ∧ goals_0 ∧ … ∧ goals_k-1 ∧ ¬goals_k
		failing, err := failingGoals(path, k, goals, held...)
		if len(failing) == 0 {
			return goals, err
		}
		if r.thorough && k == 1 && err == nil {
			r.setInduction(failing, path.RecordFromState(k+1))
		}
		failing = slices.Clone(failing) // it may be a part of goals
		goals = slices.DeleteFunc(goals, func(goal int) bool { return slices.Contains(failing, goal) })
	}
	return nil, nil
}
