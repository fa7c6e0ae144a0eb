// Package plain qualifies a mutant the slow way: it loads the mutant's text, and
// runs it in the plain interpreter. Tests and benchmarks hold package qualify against it.
package plain

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/instance"
	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/qualify"
)

// Reference is a model's runs on some tests.
type Reference struct {
	model    *lustre.Model
	observed []string
	tests    []*qualify.Test
	runs     []*lustre.Run
}

// Fate is what qualify.Mutant should say.
type Fate struct {
	Status qualify.Status
	Test   *qualify.Test
	Step   int
	Output string
}

// New runs the model, and fails if a test breaks an assertion.
func New(ctx context.Context, model *lustre.Model, observed []string, tests []*qualify.Test) (*Reference, error) {
	r := &Reference{model: model, observed: observed, tests: tests}
	for _, test := range tests {
		run, err := model.Simulate(ctx, test.Inputs, test.OpenValues())
		if err != nil {
			return nil, err
		}
		if faults := run.Faults(); len(faults) > 0 {
			return nil, fmt.Errorf("test %s breaks line %d at step %d", test.Name, faults[0].Line, faults[0].Step)
		}
		r.runs = append(r.runs, run)
	}
	return r, nil
}

// pair is a signal of the model, and the same one of a mutant.
type pair struct{ original, own instance.Leaf }

// Decide runs a mutant on each test in turn, up to the first that kills it.
func (r *Reference) Decide(ctx context.Context, mutant *mutation.Mutant) (Fate, error) {
	built, err := mutant.Build()
	if err != nil {
		return Fate{}, err
	}
	counterpart := built.Counterparts()
	outputs, statement := r.pairs(built, mutant.Changes[0], counterpart)
	fate := Fate{Status: qualify.NotActivated}
	for i, test := range r.tests {
		run, err := simulate(ctx, built, counterpart, test, r.runs[i])
		if err != nil {
			return Fate{}, err
		}
		for step := range run.Length() {
			differs := func(p pair) bool { return !r.runs[i].Value(p.original, step).Equal(run.Value(p.own, step)) }
			if at := slices.IndexFunc(outputs, differs); at >= 0 {
				return Fate{qualify.Killed, test, step, outputs[at].original.Name()}, nil
			}
			if faults := run.Faults(); len(faults) > 0 && faults[0].Step == step {
				return Fate{qualify.Killed, test, step, string(faults[0].Kind)}, nil
			}
			if fate.Test == nil && slices.ContainsFunc(statement, differs) {
				fate = Fate{Status: qualify.NotPropagated, Test: test}
			}
		}
	}
	return fate, nil
}

func (r *Reference) pairs(built *mutation.Built, change *mutation.Change, counterpart func(string) string) (outputs, statement []pair) {
	originals := map[string]instance.Leaf{}
	for leaf := range r.model.Tree().Leaves {
		originals[leaf.Name()] = leaf
	}
	owns := map[string]instance.Leaf{}
	for own := range built.Tree().Leaves {
		name := counterpart(own.Name())
		if original, found := originals[name]; found && change.Equation != nil && original.Var.Equation == change.Equation {
			statement = append(statement, pair{original, own})
		}
		owns[name] = own
	}
	for _, name := range r.observed {
		if own, found := owns[name]; found {
			outputs = append(outputs, pair{originals[name], own})
		}
	}
	return outputs, statement
}

// simulate gives the mutant the open values of the test and of the model's run,
// though it may have other names for them. Only a run tells which it reads.
func simulate(ctx context.Context, built *mutation.Built, counterpart func(string) string, test *qualify.Test, original *lustre.Run) (*lustre.Run, error) {
	values := map[string]string{}
	for _, open := range slices.Concat(original.OpenValues(), test.OpenValues()) {
		values[open.Name] = open.Value
	}
	var given []lustre.OpenValue
	for {
		run, err := built.Simulate(ctx, test.Inputs, given)
		if err != nil {
			return nil, err
		}
		settled := true
		for _, open := range run.OpenValues() {
			name := open.Name
			if open.Cause == lustre.BeforeStart {
				name = counterpart(name)
			}
			if value, known := values[name]; known && open.Defaulted {
				settled, open.Value = settled && value == open.Value, value
				given = append(given, open)
			}
		}
		if settled {
			return run, nil
		}
	}
}

// Agrees reports whether a mutant has the fate. Which assertion it breaks is not compared.
func (f Fate) Agrees(m *qualify.Mutant) bool {
	if f.Output == string(lustre.BrokenAssertion) && strings.HasPrefix(m.Output, "assert@") {
		f.Output = m.Output
	}
	return f == Fate{m.Status, m.Test, m.Step, m.Output}
}
