package analysis

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/source"
	"github.com/lustrace/lustrace/internal/mutation/judge"
	"github.com/lustrace/lustrace/internal/mutation/vacuity"
	"github.com/lustrace/lustrace/internal/mutation/variant"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

// VacuityQuestion is what vacuity is asked.
type VacuityQuestion struct {
	FailOn []string      // kinds of satisfaction, and report.DeadEnd
	Limit  time.Duration // for each check
}

// Vacuity decides the properties of a model, and says which hold for a hollow reason.
func (o *Options) Vacuity(ctx context.Context, path string, q VacuityQuestion) *report.Result {
	return o.run(ctx, "vacuity", path, func(ctx context.Context, j *job) error {
		goals, err := j.prove(ctx)
		if err != nil {
			return err
		}
		return j.checkVacuity(ctx, goals, q)
	})
}

// checkVacuity fills in the result's assertions, and the vacuity of every property.
func (j *job) checkVacuity(ctx context.Context, goals []*goal, q VacuityQuestion) error {
	r := j.result
	r.Options.FailOn = q.FailOn
	j.progress("checking for vacuity")
	for i := range r.Properties {
		r.Properties[i].Vacuity = &report.Vacuity{Findings: []report.VacuityFinding{}}
	}
	base, err := j.sourceBase()
	if err != nil {
		return err
	}
	checker := vacuity.NewChecker(base, j.engines, cmp.Or(q.Limit, judge.DefaultLimit))
	turn, end := work.Share(ctx, 0.5)
	defer end()
	if err := j.checkAssertions(turn, checker, base); err != nil {
		return err
	}
	goals = singleGoals(goals)
	if r.Assertions.Contradictory != nil {
		for _, g := range goals {
			g.property.Vacuous = new(true)
			g.property.Findings = append(g.property.Findings, report.VacuityFinding{
				Kind: string(vacuity.NoTrace), Satisfaction: report.Vacuous, Span: g.property.Span,
				Message: "The model has no trace, so any property would hold.",
			})
		}
		return nil
	}
	err = work.All(j.engines.Jobs, goals, func(g *goal) error {
		parts, err := checker.Parts(ctx, g.indices[0])
		if err != nil {
			return err
		}
		if len(parts.Findings) > 0 || parts.Unchecked == "" {
			g.property.Vacuous = new(len(parts.Findings) > 0)
		}
		return j.addFindings(ctx, base, g, parts)
	})
	if err != nil {
		return err
	}
	if goals, err = j.provedOn(ctx, base, goals); err != nil {
		return err
	}
	signals, err := checker.Signals(ctx, proved(goals))
	for i := 0; err == nil && i < len(signals); i++ {
		err = j.addFindings(ctx, base, goals[i], signals[i])
	}
	return err
}

// sourceBase returns the model with elements that are lines of the source, whatever --elements says.
func (j *job) sourceBase() (*variant.Base, error) {
	if j.needEquations() == nil {
		return variant.NewBase(j.model, j.lowered), nil
	}
	lowered, err := j.model.Lower(lustre.SourceElements)
	if err != nil {
		return nil, err
	}
	return variant.NewBase(j.model, lowered), nil
}

// provedOn returns the goals with proofs over the variables of a base. Another
// lowering has other variables, so there they are proved again, or left out.
func (j *job) provedOn(ctx context.Context, base *variant.Base, goals []*goal) (again []*goal, err error) {
	if base.Lowered == j.lowered {
		return goals, nil
	}
	results, err := engine.Verify(ctx, base.System, conjunction(goals).indices, j.engines)
	for i, result := range results {
		if g := goals[i]; result.Verdict == engine.Valid {
			again = append(again, &goal{property: g.property, indices: g.indices, proofs: []*engine.Proof{result.Proof}})
		} else {
			g.property.Unchecked = cmp.Or(g.property.Unchecked, result.Reason)
		}
	}
	return again, err
}

func (j *job) checkAssertions(ctx context.Context, checker *vacuity.Checker, base *variant.Base) error {
	room, err := checker.Assertions(ctx)
	if err != nil {
		return err
	}
	blocking := []string{}
	for element := range room.Blocking.All {
		blocking = append(blocking, base.Lowered.System.Elements[element].Name)
	}
	a := &report.Assertions{Reason: room.Reason}
	j.result.Assertions = a
	switch {
	case room.NoTrace:
		a.Contradictory = blocking
	case room.DeadEnd != nil && isUnmet(room.DeadEnd):
		a.Blocking = blocking
		a.Unmet = describeDeadEnd(base.Lowered, room.DeadEnd)
	case room.DeadEnd != nil:
		var asserted []*ts.Term
		for _, assertion := range base.System.Assertions {
			asserted = append(asserted, assertion.Holds)
		}
		a.Blocking = blocking
		a.DeadEnd, err = showRun(ctx, base, room.DeadEnd.Trace, asserted, func(s lustre.Stream) bool { return !s.Called })
	}
	return err
}

func (j *job) addFindings(ctx context.Context, base *variant.Base, g *goal, found vacuity.Result) error {
	v := g.property.Vacuity
	v.Unchecked = cmp.Or(v.Unchecked, found.Unchecked)
	for _, f := range found.Findings {
		satisfaction := map[vacuity.Kind]report.Satisfaction{vacuity.ChangedSignal: report.Diverse, vacuity.FreedSignal: report.Loose}[f.Kind]
		v.Findings = append(v.Findings, report.VacuityFinding{
			Kind: string(f.Kind), Satisfaction: cmp.Or(satisfaction, report.Vacuous), Message: f.Message, Expression: f.Expression, Span: j.spanOf(f.Span),
		})
	}
	for _, implication := range found.Implications {
		witness, err := showRun(ctx, base, implication.Witness, []*ts.Term{base.System.Properties[g.indices[0]].Holds},
			func(s lustre.Stream) bool { return slices.Contains(found.Named, s.Declared) })
		if err != nil {
			return err
		}
		v.Implications = append(v.Implications, report.Implication{Antecedent: implication.Antecedent, Span: j.spanOf(implication.Span), Witness: witness})
	}
	return nil
}

// showRun replays a trace, and keeps the inputs and those wanted signals that some terms depend on.
func showRun(ctx context.Context, base *variant.Base, trace *ts.Trace, about []*ts.Term, wanted func(lustre.Stream) bool) (*report.Trace, error) {
	run, err := base.Lowered.Replay(context.WithoutCancel(ctx), trace, ts.Set{}) // what was found in time is shown
	if err != nil {
		return nil, fmt.Errorf("a witness does not replay: %w", err)
	}
	read := base.Feeders(about)
	shown := &report.Trace{Length: run.Length(), Signals: []report.Signal{}, Open: openValues(run)}
	streams := base.Model.Streams()
	for i, found := range run.Signals() {
		signal := convertSignal(found)
		if signal.Unread = !read[signal.Name]; signal.Role == report.Input || !signal.Unread && wanted(streams[i]) {
			shown.Signals = append(shown.Signals, signal)
		}
	}
	if len(shown.Signals) == 0 { // the model has no input
		shown.Signals = append(shown.Signals, convertSignal(run.Signals()[0]))
	}
	return shown, nil
}

func (j *job) spanOf(s source.Span) report.Span {
	start, end := j.model.Source().Position(s.Start), j.model.Source().Position(s.End)
	return report.Span{Line: start.Line, Column: start.Column, EndLine: end.Line, EndColumn: end.Column}
}

// The time for one check of a report, and for all of them, since there vacuity is not the question asked.
const (
	reportedCheck  = 2 * time.Second
	reportedChecks = 20 * time.Second
)

// addSanityChecks adds vacuity to a report and, if asked, the comparison with mutants.
func (j *job) addSanityChecks(ctx context.Context, goals []*goal, mutate bool) error {
	goals = singleGoals(goals)
	if mutate && len(goals) > 0 {
		turn, end := work.Share(ctx, 0.9)
		defer end()
		mutants, all, err := j.chooseMutants(MutantOptions{})
		if err != nil {
			return err
		}
		if err := j.compareMutants(turn, goals, mutants, all, MutantOptions{}); err != nil {
			return err
		}
	}
	ctx, end := context.WithTimeout(ctx, reportedChecks)
	defer end()
	return j.checkVacuity(ctx, goals, VacuityQuestion{Limit: reportedCheck})
}
