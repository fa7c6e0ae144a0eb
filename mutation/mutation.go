// Package mutation says which faults in a model's design its properties would catch.
//
// A mutant is the model with one small fault, such as < for <=, or a signal stuck
// at a constant. It is killed if a valid property then fails. If none does, it
// either survives, which shows behaviour that no requirement forbids, or is
// equivalent to the model. Each of those answers is proved.
//
// docs/mutation.md lists the operators, and the short cuts that decide most mutants.
package mutation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	innerengine "github.com/lustrace/lustrace/internal/engine"
	innerlustre "github.com/lustrace/lustrace/internal/lustre"
	inner "github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/mutation/judge"
	"github.com/lustrace/lustrace/internal/mutation/variant"
	"github.com/lustrace/lustrace/lustre"
)

// Status is the fate of a mutant.
type Status string

// The statuses.
const (
	Killed     Status = "killed"
	Survived   Status = "survived"
	Equivalent Status = "equivalent"
	Unknown    Status = "unknown"
)

// Options configures [Judge]. The zero value tries every mutant against every valid property.
type Options struct {
	Properties []string
	// Operators names kinds of fault, such as "relational" or "flip".
	Operators []string
	// Limit is the time for the last attempt at one mutant. It is 10 seconds by default.
	Limit time.Duration
	Jobs  int
}

// Mutant is one fault, and what is proved of it.
type Mutant struct {
	ID       string // as lustrace mutate names it
	Element  string
	Line     int
	Operator string
	// Replacement stands in the place of Original. Long operands are left out of both.
	Original, Replacement string

	Status   Status
	KilledBy []string
}

// Judge proves a model's properties, and decides each mutant against the valid
// ones. It fails if none is valid. When the context ends, the rest are [Unknown].
func Judge(ctx context.Context, model *lustre.Model, options Options) ([]Mutant, error) {
	loaded, lowered := innerlustre.Handle(*model).Open()
	var faults inner.Options
	for _, name := range options.Operators {
		if !slices.Contains(inner.Operators(), inner.Operator(name)) {
			return nil, fmt.Errorf("no operator is called %q", name)
		}
		faults.Operators = append(faults.Operators, inner.Operator(name))
	}
	mutants, err := inner.Enumerate(loaded, lowered.System, faults)
	if err != nil {
		return nil, err
	}
	engines := innerengine.Options{Jobs: cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))}
	goals, err := prove(ctx, lowered, options.Properties, engines)
	if err != nil {
		return nil, err
	}
	judging := judge.Options{Engines: engines, Limit: options.Limit}
	verdicts, err := judge.New(variant.NewBase(loaded, lowered), goals, judging).Decide(ctx, mutants)
	var judged []Mutant
	for i, verdict := range verdicts {
		change := mutants[i].Changes[0]
		m := Mutant{
			ID:          mutants[i].ID,
			Element:     lowered.System.Elements[change.Element].Name,
			Line:        change.Line,
			Operator:    string(change.Operator),
			Original:    change.Original,
			Replacement: change.Replacement,
			Status:      Status(verdict.Status.String()),
		}
		for _, p := range verdict.KilledBy {
			m.KilledBy = append(m.KilledBy, lowered.System.Properties[p].Name)
		}
		judged = append(judged, m)
	}
	return judged, err
}

func prove(
	ctx context.Context, lowered *innerlustre.Lowered, names []string, engines innerengine.Options,
) (goals []judge.Goal, err error) {
	properties, err := lowered.Content().Choose(names)
	if err != nil {
		return nil, err
	}
	results, err := innerengine.Verify(ctx, lowered.System, properties, engines)
	for i, result := range results {
		if result.Verdict == innerengine.Valid {
			goals = append(goals, judge.Goal{Property: properties[i], Proof: result.Proof, Elapsed: result.Elapsed})
		}
	}
	if err == nil && goals == nil {
		err = errors.New("no property is valid, so none can kill a mutant")
	}
	return goals, err
}
