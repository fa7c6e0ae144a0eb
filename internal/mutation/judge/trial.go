package judge

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/mutation/variant"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

// trial is the work on one mutant. What it has proved lasts from one round to the next.
type trial struct {
	*Judge
	*Verdict
	mutant *mutation.Mutant
	done   bool // more time would change nothing

	kill, difference *evidence
	equivalent       bool
	strays           bool // some variable is known to differ from the model's on some run
}

// evidence is a run of the mutant, and the stimulus that it came from.
type evidence struct {
	stimulus *variant.Stimulus
	trace    *ts.Trace
	property int // that it breaks, if it is a kill
}

// attempt is one round of a trial.
type attempt struct {
	*trial
	variant *variant.Variant
	runner  *variant.Runner // nil where there is no simulation
}

func (t *trial) attempt(ctx context.Context, limit time.Duration) error {
	defer func(start time.Time) { t.Spent += time.Since(start) }(time.Now())
	v, err := t.base.Of(t.mutant)
	if err != nil { // it is past a limit of the front end that the model is just within
		t.Reason, t.done = "the mutant cannot be built: "+firstLine(err), true
		return nil
	}
	a := &attempt{trial: t, variant: v}
	stages := []func(context.Context) error{a.askProperties, a.askMiter}
	if !t.options.Naive {
		if err := a.useCores(ctx); err != nil {
			return err
		}
		a.runner = v.Runner()
		stages = []func(context.Context) error{a.simulate, a.askShadow, a.useInvariants, a.askProperties, a.askMiter}
	}
	turn, end := context.WithTimeout(ctx, limit)
	defer end()
	for _, stage := range stages {
		if err := stage(turn); err != nil {
			return err
		}
	}
	t.done = turn.Err() == nil || len(t.Undecided) == 0 && !t.needsDifference()
	return a.conclude(ctx)
}

func (t *trial) needsDifference() bool {
	return t.kill == nil && t.difference == nil && !t.equivalent && !t.options.KillsOnly
}

// conclude gives the status that the evidence proves, once the interpreter agrees.
func (a *attempt) conclude(ctx context.Context) (err error) {
	status := Unknown
	switch {
	case a.Status != Unknown:
		return nil
	case a.kill != nil:
		status = Killed
		a.Witness, err = a.replayKill(ctx)
	case len(a.Undecided) > 0 || a.options.KillsOnly:
	case a.equivalent:
		status = Equivalent
	case a.difference != nil:
		status = Survived
		a.Witness, err = a.replayDifference(ctx)
	}
	if err != nil && !errors.Is(err, work.ErrInternal) { // out of time, or a number outgrew its limit
		a.Reason, a.done = "its trace cannot be replayed: "+firstLine(err), ctx.Err() == nil
		return nil
	}
	a.Status = status
	if status != Unknown {
		a.difference = nil
		if a.kill != nil { // it stays killed, but the trace need not be kept
			a.kill = &evidence{}
		}
	}
	return err
}

func (t *trial) settle(property int, method Method) {
	t.Undecided = slices.DeleteFunc(t.Undecided, func(p int) bool { return p == property })
	t.Method = max(t.Method, method)
}

func (t *trial) fails(e *evidence, method Method) {
	t.settle(e.property, method)
	t.KilledBy = append(t.KilledBy, e.property)
	slices.Sort(t.KilledBy)
	if t.kill == nil {
		t.kill = e
	}
}

// useCores clears the properties whose proof the change leaves whole.
func (a *attempt) useCores(ctx context.Context) error {
	for _, property := range slices.Clone(a.Undecided) {
		if a.variant.ChangedProperties[property] {
			continue
		}
		// Each stack changes another set of elements, so a question about it would serve no other.
		spared, err := a.memory.spares(ctx, property, a.variant.Changed, len(a.mutant.Changes) == 1)
		if err != nil {
			return err
		}
		if spared {
			a.settle(property, ByCore)
		}
	}
	return nil
}

// simulate tries the stimuli that have killed other mutants, and then those that told others apart.
func (a *attempt) simulate(context.Context) error {
	if a.runner == nil {
		return nil
	}
	for _, stimulus := range a.memory.killers.Recent() {
		if len(a.Undecided) > 0 {
			a.run(stimulus, BySimulation)
		}
	}
	for _, stimulus := range a.memory.separators.Recent() {
		if a.needsDifference() {
			a.run(stimulus, BySimulation)
		}
	}
	a.strays = a.strays || a.runner.Strayed
	return nil
}

// run takes from a stimulus whatever it shows.
func (a *attempt) run(stimulus *variant.Stimulus, method Method) {
	a.runner.Run(stimulus, func(step variant.Step) bool {
		for i := len(a.Undecided) - 1; i >= 0; i-- {
			if step.Fails(a.Undecided[i]) {
				a.fails(&evidence{stimulus, step.Trace(), a.Undecided[i]}, method)
				a.memory.killers.Promote(stimulus)
			}
		}
		if step.Differs && a.needsDifference() {
			a.difference, a.Method = &evidence{stimulus: stimulus, trace: step.Trace()}, max(a.Method, method)
			a.memory.separators.Promote(stimulus)
		}
		return len(a.Undecided) > 0 || a.needsDifference()
	})
}

// askShadow tries to prove that a mutant that has never strayed never will.
func (a *attempt) askShadow(ctx context.Context) error {
	if a.strays || !a.needsDifference() {
		return nil
	}
	shadow := a.variant.Shadow()
	if shadow == nil {
		return nil
	}
	// A mutant may stray only after thousands of steps, and its properties still need their turn.
	ctx, end := work.Share(ctx, 0.5)
	defer end()
	result, method, err := a.ask(ctx, shadow, nil)
	switch result.Verdict {
	case engine.Valid:
		a.equivalent, a.Undecided, a.Method = true, nil, max(a.Method, method)
	case engine.Invalid:
		a.strays = true
		a.run(a.variant.Stimulus(result.Trace), ByEngine)
	}
	return err
}

// ask decides a system's only property.
func (a *attempt) ask(ctx context.Context, system *ts.System, hints []*ts.Term) (engine.Result, Method, error) {
	if !a.options.Naive && system.Properties[0].Holds.IsTrue() {
		return engine.Result{Verdict: engine.Valid}, ByCore, nil
	}
	result, err := engine.NewProver(system, []int{0}, a.oneCore).Decide(ctx, ts.Set{}, 1, []*engine.Proof{
		{Lemmas: hints},
	})
	return result, ByEngine, err
}

// useInvariants tries the lemmas that proved the model and other mutants.
func (a *attempt) useInvariants(ctx context.Context) error {
	for _, property := range slices.Clone(a.Undecided) {
		proof, err := engine.NewProver(a.variant.System, []int{property}, a.oneCore).Reuse(ctx,
			ts.Set{}, a.memory.proof(property))
		if err != nil {
			return err
		}
		if proof != nil {
			a.settle(property, ByInvariant)
			a.memory.learn(property, proof)
		}
	}
	return nil
}

func (a *attempt) askProperties(ctx context.Context) error {
	if len(a.Undecided) == 0 {
		return nil
	}
	asked := slices.Clone(a.Undecided)
	results, err := engine.Verify(ctx, a.variant.System, asked, a.oneCore)
	for i, result := range results {
		switch result.Verdict {
		case engine.Valid:
			a.settle(asked[i], ByEngine)
			a.memory.learn(asked[i], result.Proof)
		case engine.Invalid:
			stimulus := a.variant.Stimulus(result.Trace)
			a.fails(&evidence{stimulus, result.Trace, asked[i]}, ByEngine)
			a.memory.killers.Promote(stimulus)
		default:
			a.Reason = result.Reason
		}
	}
	return err
}

// askMiter decides whether a mutant that no property kills differs from the model.
func (a *attempt) askMiter(ctx context.Context) error {
	if len(a.Undecided) > 0 || !a.needsDifference() {
		return nil
	}
	if a.variant.FeedsLoop() {
		a.Reason = "no property kills it, but it feeds an algebraic loop, " +
			"so its runs cannot be compared with the model's"
		return nil
	}
	miter := a.variant.Miter()
	result, method, err := a.ask(ctx, miter.System, miter.Equalities)
	a.Method, a.Reason = max(a.Method, method), result.Reason
	switch result.Verdict {
	case engine.Valid:
		a.equivalent = true
	case engine.Invalid:
		trace := untilFailure(result.Trace, miter.Properties[0].Holds)
		a.difference = &evidence{stimulus: miter.Stimulus(trace), trace: trace}
		a.memory.separators.Promote(a.difference.stimulus)
	}
	return err
}

// untilFailure cuts a trace after the first step at which a formula is false.
func untilFailure(trace *ts.Trace, holds *ts.Term) *ts.Trace {
	cursor, steps := trace.Cursor(), 1
	for ; steps < len(trace.Steps) && cursor.Holds(holds); steps++ {
		cursor.Seek(steps)
	}
	return &ts.Trace{Before: trace.Before, Steps: trace.Steps[:steps], Functions: trace.Functions}
}
