package refine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/ts"
)

// sideQuestion is the time for a question that the verdicts can do without,
// such as receptiveness, or whether a counterexample is a shortest one.
const sideQuestion = 5 * time.Second

// solveUnbounded hands refinement to the engines, as a property of the
// implementation. For a deterministic specification the two relations are the same.
func (a *analysis) solveUnbounded() (err error) {
	a.Result.Algorithm = Engines
	f := follow(*a.pair.Impl.System, a.pair, a.pair.Impl.Outputs)
	reason := ""
	if f.choice != "" {
		reason = a.notDeterministic(f.choice)
	} else {
		reason, err = a.prove(f)
	}
	if circuit.Obstructed(err) {
		reason, err = circuit.Reason(err), nil
	}
	a.Containment.Reason, a.Simulation.Reason = reason, reason
	if err == nil {
		err = a.proveReceptive()
	}
	if circuit.Obstructed(err) {
		a.Receptive.Reason, err = circuit.Reason(err), nil
	}
	return err
}

// simplifyStart rids a node of unbounded values before the start, if they
// provably make no difference. Lowering adds such values, as for the memory of a
// condact before its first tick. The proof is that the node with plain values
// follows the node itself on all its inputs and outputs, so that each simulates the other.
func (a *analysis) simplifyStart(node *circuit.Node) error {
	unbounded := func(leaf *ts.Term) bool { return !circuit.Few(circuit.RangeOf(leaf)) }
	before := func(leaf *ts.Term) bool { return leaf.Op == ts.OpPre && unbounded(leaf) }
	if !slices.ContainsFunc(node.Init.Free, before) || slices.ContainsFunc(node.Step.Free, unbounded) {
		return nil
	}
	twins, err := circuit.NewPair(node.Model, node.Model)
	if err != nil {
		return err
	}
	f := follow(*twins.Impl.System, twins, twins.Impl.Outputs)
	if f.choice != "" {
		return nil
	}
	ctx, cancel := context.WithTimeout(a.ctx, sideQuestion)
	defer cancel()
	results, err := engine.Verify(ctx, &f.system, []int{0}, a.Engines)
	if err == nil && results[0].Verdict == engine.Valid {
		node.AssumePlainStart()
	}
	return err
}

func (a *analysis) notDeterministic(choice string) string {
	return fmt.Sprintf("%s, so the specification must be deterministic, "+
		"but the observed signals do not fix its choice of %s", a.Unbounded, choice)
}

// prove records the verdicts, or returns why there are none.
func (a *analysis) prove(f *follower) (reason string, err error) {
	result, shortest, err := a.verify(a.ctx, f)
	switch {
	case err != nil:
		return "", err
	case result.Verdict == engine.Unknown:
		return result.Reason, a.ctx.Err()
	case result.Verdict == engine.Valid:
		a.Containment.Verdict, a.Simulation.Verdict = circuit.Holds, circuit.Holds
		satisfiable, known, err := engine.Satisfiable(a.ctx, a.pair.Impl.System, a.Engines)
		a.NoTrace = known && !satisfiable
		return "", err
	}
	refuted, err := a.refute(a.pair.Impl.StepsOf(result.Trace), result.Trace.Functions, f.guess == "")
	a.Shortest = refuted && shortest
	if !refuted {
		reason = a.notDeterministic(f.guess)
	}
	return reason, err
}

// verify decides a follower's property, and shortens a counterexample by BMC.
func (a *analysis) verify(ctx context.Context, f *follower) (result engine.Result, shortest bool, err error) {
	results, err := engine.Verify(ctx, &f.system, []int{0}, a.Engines)
	if err != nil {
		return result, false, err
	}
	result = results[0]
	if result.Verdict != engine.Invalid || len(result.Trace.Steps) == 1 {
		return result, true, nil
	}
	ctx, cancel := context.WithTimeout(ctx, sideQuestion)
	defer cancel()
	bounded := a.Engines
	bounded.Engines, bounded.MaxDepth = engine.BMC, len(result.Trace.Steps)-1
	results, err = engine.Verify(ctx, &f.system, []int{0}, bounded)
	if err != nil {
		return result, false, err
	}
	if results[0].Verdict == engine.Invalid {
		return results[0], true, nil
	}
	return result, results[0].SafeSteps >= bounded.MaxDepth, nil
}

// proveReceptive has the specification follow free inputs. With choices left
// open that would take a quantifier, unless assertions read the inputs alone.
func (a *analysis) proveReceptive() error {
	impl := a.pair.Impl
	environment, b := ts.System{Vars: impl.System.Vars}, ts.NewBuilder()
	for i, v := range impl.Inputs {
		if !v.IsBool() {
			environment.Assertions = append(environment.Assertions, ts.Assertion{
				Holds: b.Within(impl.Term(b, v), a.pair.Ranges[i]), Element: ts.Fixed,
			})
		}
	}
	f := follow(environment, a.pair, 0)
	choice := cmp.Or(f.choice, f.guess)
	if choice != "" && (limitsChoices(a.pair.Spec.Init) || limitsChoices(a.pair.Spec.Step)) {
		a.Receptive.Reason = fmt.Sprintf("%s, and the specification has both assertions and the choice of %s",
			a.Unbounded, choice)
		return nil
	}
	ctx, cancel := context.WithTimeout(a.ctx, sideQuestion)
	defer cancel()
	result, _, err := a.verify(ctx, f)
	if err != nil || result.Verdict == engine.Unknown {
		a.Receptive.Reason = result.Reason
		return err
	}
	if result.Verdict == engine.Invalid {
		steps := impl.StepsOf(result.Trace)
		last := len(steps) - 1
		refusal := &Refusal{Step: last, Inputs: steps[last].Inputs}
		if last > 0 {
			_, refusal.Run, err = a.pair.Spec.Along(a.ctx, steps[:last], 0)
			if err != nil {
				return err
			}
		}
		a.Refusal = refusal
	}
	a.Receptive.Verdict = circuit.VerdictOf(result.Verdict == engine.Valid)
	return nil
}

// limitsChoices reports whether it may depend on a choice, or on the state, that a phase takes an input.
func limitsChoices(p *circuit.Phase) (limits bool) {
	var walker ts.Walker
	for _, t := range append([]*ts.Term{p.Constraint}, p.Inputs...) {
		walker.Walk(t, func(t *ts.Term) {
			limits = limits || t.IsVariable() && (t.Op == ts.OpPre || !slices.Contains(p.Inputs, t))
		})
	}
	return limits
}
