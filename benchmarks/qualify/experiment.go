//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/mutation/qualify"
	"github.com/lustrace/lustrace/internal/mutation/qualify/plain"
	"github.com/lustrace/lustrace/internal/mutation/qualify/random"
	"github.com/lustrace/lustrace/internal/mutation/variant"
)

// method is one way to run the tests on some mutants.
type method struct {
	prepass qualify.Prepass
	mutants []*mutation.Mutant

	*qualify.Campaign // the latest
	times             []time.Duration
}

func (m *method) median() time.Duration { return slices.Sorted(slices.Values(m.times))[len(m.times)/2] }

// experiment is all that is measured of one model.
type experiment struct {
	name     string
	model    *lustre.Model
	observed []string
	tests    []*qualify.Test
	drawing  time.Duration

	// bare has no mutant, so it costs the model's own runs, which every other method repeats.
	bare, few, none, weak, firm method
	interpreter                 interpreterCost
}

// interpreterCost is what the plain interpreter took for the model's own runs, and for a sample of mutants.
type interpreterCost struct {
	model, loading, running time.Duration
	mutants, pairs          int
}

// cpuTime collects first, so that no work pays for the garbage of another.
func cpuTime(work func() error) (time.Duration, error) {
	var before, after syscall.Rusage
	runtime.GC()
	err := errors.Join(syscall.Getrusage(syscall.RUSAGE_SELF, &before), work(), syscall.Getrusage(syscall.RUSAGE_SELF, &after))
	return time.Duration(after.Utime.Nano() + after.Stime.Nano() - before.Utime.Nano() - before.Stime.Nano()), err
}

func measure(ctx context.Context, argument string, s settings) (*experiment, error) {
	path, signals, _ := strings.Cut(argument, ":")
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	e := &experiment{name: filepath.Base(path), observed: strings.FieldsFunc(signals, func(r rune) bool { return r == ',' })}
	if e.model, err = (lustre.Options{}).Load(path, text); err != nil {
		return nil, err
	}
	lowered, err := e.model.Lower(lustre.SourceElements)
	if err != nil {
		return nil, err
	}
	if len(e.observed) == 0 {
		for _, leaf := range variant.NewBase(e.model, lowered).Outputs {
			e.observed = append(e.observed, leaf.Name())
		}
	}
	all, err := mutation.Enumerate(e.model, lowered.System, mutation.Options{Operators: qualify.Operators()})
	if err != nil {
		return nil, err
	}
	if e.drawing, err = cpuTime(func() error { return e.drawTests(ctx, lowered, s) }); err != nil {
		return nil, err
	}
	if err := e.runCampaigns(ctx, all, s); err != nil {
		return nil, err
	}
	if len(e.none.Mutants) == 0 {
		return nil, errors.New("the model has no mutant")
	}
	return e, e.interpret(ctx, s.sample)
}

func (e *experiment) drawTests(ctx context.Context, lowered *lustre.Lowered, s settings) error {
	generator := random.New(lowered.System, len(e.model.Inputs()))
	for i := range s.tests {
		stimulus, err := generator.Test(ctx, 1, i, s.steps)
		if err != nil {
			return err
		}
		if len(stimulus.Inputs) < s.steps {
			return fmt.Errorf("random test %d is short", i+1)
		}
		e.tests = append(e.tests, &qualify.Test{Name: strconv.Itoa(i + 1), Stimulus: *stimulus})
	}
	return nil
}

// runCampaigns has the methods take turns, so that all meet the same load.
func (e *experiment) runCampaigns(ctx context.Context, all []*mutation.Mutant, s settings) error {
	few, _ := mutation.Stack(all, 1, s.few)
	e.bare, e.few = method{prepass: qualify.NoPrepass}, method{prepass: qualify.NoPrepass, mutants: few}
	e.none, e.weak, e.firm = method{prepass: qualify.NoPrepass, mutants: all}, method{prepass: qualify.Weak, mutants: all}, method{prepass: qualify.Firm, mutants: all}
	for range s.runs {
		for _, m := range []*method{&e.bare, &e.few, &e.none, &e.weak, &e.firm} {
			took, err := cpuTime(func() (err error) {
				if m.Campaign, err = qualify.New(e.model, m.mutants, qualify.Options{Observed: e.observed, Prepass: m.prepass}); err != nil {
					return err
				}
				return m.Run(ctx, e.tests)
			})
			if err != nil {
				return err
			}
			m.times = append(m.times, took)
		}
	}
	for i, m := range e.none.Mutants {
		if fate := plain.FateOf(m); !fate.Agrees(e.weak.Mutants[i]) || !fate.Agrees(e.firm.Mutants[i]) {
			return fmt.Errorf("the pre-passes disagree on %s", m.ID)
		}
	}
	return nil
}

// interpret runs evenly spaced mutants the plain way, a batch of tests at a time, since all runs may not fit in memory.
func (e *experiment) interpret(ctx context.Context, size int) (err error) {
	cost, all := &e.interpreter, e.none.Mutants
	cost.mutants = min(size, len(all))
	sample, loaded := make([]*qualify.Mutant, cost.mutants), make([]*plain.Mutant, cost.mutants)
	if cost.loading, err = cpuTime(func() (err error) {
		for i := 0; i < len(sample) && err == nil; i++ {
			sample[i] = all[(2*i+1)*len(all)/(2*len(sample))]
			loaded[i], err = plain.Load(e.model, sample[i].Mutant, e.observed)
		}
		return err
	}); err != nil {
		return err
	}
	const batch = 50
	for tests := range slices.Chunk(e.tests, batch) {
		var reference *plain.Reference
		took, err := cpuTime(func() (err error) {
			reference, err = plain.New(ctx, e.model, tests)
			return err
		})
		if cost.model += took; err != nil {
			return err
		}
		took, err = cpuTime(func() (err error) {
			for i := 0; i < len(loaded) && err == nil; i++ {
				err = loaded[i].Run(ctx, reference)
			}
			return err
		})
		if cost.running += took; err != nil {
			return err
		}
	}
	for i, m := range sample {
		if cost.pairs += e.testsNeeded(m); !loaded[i].Agrees(m) {
			return fmt.Errorf("%s is %s, but the interpreter says %s", m.ID, m.Status, loaded[i].Status)
		}
	}
	return nil
}

// testsNeeded counts the tests up to the first that kills a mutant.
func (e *experiment) testsNeeded(m *qualify.Mutant) int {
	if m.Alive() {
		return len(e.tests)
	}
	return slices.Index(e.tests, m.Test) + 1
}

// interpreterTime estimates what a method's mutants would take. It scales by
// pairs, since a living mutant needs every test, and most killed ones very few.
func (e *experiment) interpreterTime(m *method) time.Duration {
	cost, pairs := e.interpreter, 0
	for _, mutant := range m.Mutants {
		pairs += e.testsNeeded(mutant)
	}
	return cost.model + cost.loading/time.Duration(cost.mutants)*time.Duration(len(m.Mutants)) + cost.running/time.Duration(cost.pairs)*time.Duration(pairs)
}
