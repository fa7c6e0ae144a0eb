package refine

import (
	"errors"
	"maps"
	"slices"

	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/ts"
)

// ask puts to a solver each question that is still open. It may be cut short
// and called again with another, so it records only whole answers.
func (a *analysis) ask(s circuit.Solver) error {
	a.ImplStates, a.SpecStates = s.States()
	a.NoTrace = a.ImplStates.Sign() == 0
	simulates, err := s.Simulates()
	if err != nil {
		return err
	}
	if a.Receptive.Verdict == circuit.Unknown {
		if err := a.askReceptive(s); err != nil {
			return err
		}
	}
	if !simulates {
		return a.explainFailure(s)
	}
	a.Simulation.Verdict, a.Containment.Verdict = circuit.Holds, circuit.Holds
	for _, output := range slices.Sorted(maps.Keys(a.Options.Coverage))[len(a.Result.Coverage):] {
		coverage, err := a.cover(s, output)
		if err != nil {
			return err
		}
		a.Result.Coverage = append(a.Result.Coverage, coverage)
		if a.Options.Drawing {
			a.Result.Drawing.mark(coverage)
		}
	}
	return nil
}

func (a *analysis) askReceptive(s circuit.Solver) error {
	refusal, err := s.Refusal()
	if err != nil {
		return err
	}
	if refusal != nil {
		found := &Refusal{Step: len(refusal.Steps), Inputs: refusal.Inputs}
		found.Run, err = a.replay(a.pair.Spec, refusal.Steps)
		if err != nil {
			return err
		}
		a.Refusal = found
	}
	a.Receptive.Verdict = circuit.VerdictOf(refusal == nil)
	return nil
}

// replay returns nil for no steps.
func (a *analysis) replay(node *circuit.Node, steps []circuit.Step) (*circuit.Run, error) {
	if len(steps) == 0 {
		return nil, nil
	}
	return node.Replay(a.ctx, steps, nil)
}

// explainFailure finds the play first, which stands if the search for a trace is cut short.
func (a *analysis) explainFailure(s circuit.Solver) error {
	if a.Play == nil {
		play := &Play{Complete: true}
		if err := a.unfold(s, play, nil, nil); err != nil {
			return err
		}
		a.Simulation.Verdict, a.Play = circuit.Fails, play
	}
	steps, err := s.Counterexample()
	if err != nil {
		return err
	}
	if steps == nil {
		a.Containment.Verdict = circuit.Holds
		return nil
	}
	a.Shortest = true
	_, err = a.refute(steps, nil, true)
	return err
}

// unfold adds the branches that begin with some steps of each node.
func (a *analysis) unfold(s circuit.Solver, play *Play, impl, spec []circuit.Step) error {
	var at circuit.Position
	if last := len(impl) - 1; last >= 0 {
		at = circuit.Position{Impl: impl[last].State, Spec: spec[last].State}
	}
	move, answers, err := s.Challenge(at, a.Shown+1)
	if err != nil {
		return err
	}
	impl = append(impl, move)
	for _, answer := range answers {
		if len(play.Branches) == a.Shown {
			play.Complete = false
			break
		}
		if err := a.unfold(s, play, impl, append(spec, answer)); err != nil {
			return err
		}
	}
	if len(answers) > 0 {
		return nil
	}
	var branch Branch
	branch.Impl, err = a.replay(a.pair.Impl, slices.Clone(impl))
	if err != nil {
		return err
	}
	branch.Spec, err = a.replay(a.pair.Spec, slices.Clone(spec))
	play.Branches = append(play.Branches, branch)
	return err
}

// refute records a counterexample to both relations, once it has replayed and
// a solver has had its say on whether the specification can follow it. Unless
// the caller is certain, that solver must confirm it.
func (a *analysis) refute(steps []circuit.Step, functions ts.Table, certain bool) (refuted bool, err error) {
	var branch Branch
	branch.Impl, err = a.pair.Impl.Replay(a.ctx, steps, functions)
	if err != nil {
		return false, err
	}
	spec, last := a.pair.Spec, len(steps)-1
	follows, _, err := spec.Along(a.ctx, steps, len(steps))
	switch {
	case err != nil || !certain && follows != circuit.Fails:
		return false, err
	case follows == circuit.Holds:
		return false, errors.New("the specification can follow a counterexample")
	}
	answers, run, err := spec.Along(a.ctx, steps, last)
	if answers == circuit.Fails && last > 0 {
		_, run, err = spec.Along(a.ctx, steps[:last], last)
	}
	if err != nil {
		return false, err
	}
	branch.Spec = run
	a.Containment.Verdict, a.Simulation.Verdict, a.Counterexample, a.Play = circuit.Fails, circuit.Fails, &branch, nil
	return true, nil
}
