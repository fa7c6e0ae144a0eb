package vacuity

import (
	"context"
	"fmt"
	"slices"

	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/mutation/judge"
)

// Signals changes and frees each signal of the design that a goal names, and
// returns for each goal the faults that it does not notice. A Boolean is
// flipped, and any other scalar is stuck.
func (c *Checker) Signals(ctx context.Context, goals []judge.Goal) ([]Result, error) {
	faults, err := mutation.Enumerate(c.base.Model, c.base.Lowered.System,
		mutation.Options{Operators: []mutation.Operator{mutation.Flip, mutation.StuckAt, mutation.Free}})
	if err != nil {
		return nil, err
	}
	named := make([][]*syntax.Var, len(goals))
	for i, goal := range goals {
		named[i] = c.formula(goal.Property).Signals
	}
	faults = slices.DeleteFunc(faults, func(m *mutation.Mutant) bool {
		return m.Has(mutation.StuckAt) && signalOf(m).Type.Kind == types.Bool ||
			!slices.ContainsFunc(named, func(signals []*syntax.Var) bool {
				return slices.Contains(signals, signalOf(m))
			})
	})
	verdicts, err := judge.New(c.base, goals, judge.Options{
		Engines: c.engines, Limit: c.limit, KillsOnly: true,
	}).Decide(ctx,
		faults)
	results := make([]Result, len(goals))
	for i, goal := range goals {
		for k, verdict := range verdicts {
			switch {
			case !slices.Contains(named[i], signalOf(faults[k])) || slices.Contains(verdict.KilledBy, goal.Property):
			case slices.Contains(verdict.Undecided, goal.Property):
				results[i].Unchecked = verdict.Reason
			default:
				results[i].Findings = append(results[i].Findings, unnoticed(faults[k]))
			}
		}
	}
	return results, err
}

func signalOf(m *mutation.Mutant) *syntax.Var { return m.Changes[0].Signal() }

func unnoticed(m *mutation.Mutant) Finding {
	change, name := m.Changes[0], signalOf(m).Name.Text
	finding := Finding{Kind: ChangedSignal, Expression: name, Span: change.Equation.Span}
	switch change.Operator {
	case mutation.Flip:
		finding.Message = fmt.Sprintf("A changed signal goes unnoticed: the property still holds with %s flipped.",
			name)
	case mutation.StuckAt:
		finding.Message = fmt.Sprintf("A changed signal goes unnoticed: the property still holds with %s stuck at %s.",
			name, change.Replacement)
	default:
		finding.Kind = FreedSignal
		finding.Message = fmt.Sprintf(
			"A freed signal goes unnoticed: the property still holds with any values for %s.", name,
		)
	}
	return finding
}
