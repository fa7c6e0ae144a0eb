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
	"github.com/lustrace/lustrace/internal/mutation/qualify"
)

// Reference is a model's runs on some tests.
type Reference struct {
	tests []*qualify.Test
	runs  []*lustre.Run
}

// New runs the model, and fails if a test breaks an assertion.
func New(ctx context.Context, model *lustre.Model, tests []*qualify.Test) (*Reference, error) {
	r := &Reference{tests: tests}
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

// Mutant is a loaded mutant, and its fate so far.
type Mutant struct {
	Fate

	built              *mutation.Built
	counterpart        func(name string) string
	outputs, statement []pair
}

// pair is a signal of the model, and the same one of a mutant.
type pair struct{ original, own instance.Leaf }

// Load builds a mutant of a model, of which some signals are observed.
func Load(model *lustre.Model, mutant *mutation.Mutant, observed []string) (*Mutant, error) {
	built, err := mutant.Build()
	if err != nil {
		return nil, err
	}
	m := &Mutant{Fate: Fate{Status: qualify.NotActivated}, built: built, counterpart: built.Counterparts()}
	originals, owns := map[string]instance.Leaf{}, map[string]instance.Leaf{}
	for leaf := range model.Tree().Leaves {
		originals[leaf.Name()] = leaf
	}
	changed := mutant.Changes[0].Equation
	for own := range built.Tree().Leaves {
		name := m.counterpart(own.Name())
		if original, found := originals[name]; found && changed != nil && original.Var.Equation == changed {
			m.statement = append(m.statement, pair{original, own})
		}
		owns[name] = own
	}
	for _, name := range observed {
		if own, found := owns[name]; found {
			m.outputs = append(m.outputs, pair{originals[name], own})
		}
	}
	return m, nil
}

// Run runs the mutant on each test in turn, unless it is killed already.
func (m *Mutant) Run(ctx context.Context, r *Reference) error {
	for i := 0; i < len(r.tests) && m.Status != qualify.Killed; i++ {
		run, err := m.simulate(ctx, r.tests[i], r.runs[i])
		if err != nil {
			return err
		}
		m.compare(r.tests[i], r.runs[i], run)
	}
	return nil
}

func (m *Mutant) compare(test *qualify.Test, original, run *lustre.Run) {
	faults := run.Faults()
	for step := 0; step < run.Length() && m.Status != qualify.Killed; step++ {
		differs := func(p pair) bool { return !original.Value(p.original, step).Equal(run.Value(p.own, step)) }
		switch at := slices.IndexFunc(m.outputs, differs); {
		case at >= 0:
			m.Fate = Fate{qualify.Killed, test, step, m.outputs[at].original.Name()}
		case len(faults) > 0 && faults[0].Step == step:
			m.Fate = Fate{qualify.Killed, test, step, string(faults[0].Kind)}
		case m.Test == nil && slices.ContainsFunc(m.statement, differs):
			m.Fate = Fate{Status: qualify.NotPropagated, Test: test}
		}
	}
}

// simulate gives the mutant the open values of the test and of the model's run,
// though it may have other names for them. Only a run tells which it reads.
func (m *Mutant) simulate(ctx context.Context, test *qualify.Test, original *lustre.Run) (*lustre.Run, error) {
	values := map[string]string{}
	for _, open := range slices.Concat(original.OpenValues(), test.OpenValues()) {
		values[open.Name] = open.Value
	}
	var given []lustre.OpenValue
	for {
		run, err := m.built.Simulate(ctx, test.Inputs, given)
		if err != nil {
			return nil, err
		}
		settled := true
		for _, open := range run.OpenValues() {
			name := open.Name
			if open.Cause == lustre.BeforeStart {
				name = m.counterpart(name)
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

// Fate is what a qualify.Mutant should say.
type Fate struct {
	Status qualify.Status
	Test   *qualify.Test
	Step   int
	Output string
}

// FateOf returns what a mutant does say.
func FateOf(m *qualify.Mutant) Fate { return Fate{m.Status, m.Test, m.Step, m.Output} }

// Agrees reports whether a mutant has the fate. Which assertion it breaks is not compared.
func (f Fate) Agrees(m *qualify.Mutant) bool {
	if f.Output == string(lustre.BrokenAssertion) && strings.HasPrefix(m.Output, "assert@") {
		f.Output = m.Output
	}
	return f == FateOf(m)
}
