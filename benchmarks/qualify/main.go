//go:build unix

// Command qualify measures the three pre-passes, and the plain interpreter on a
// sample of the same mutants. It writes Markdown, and fails if any two disagree.
//
//	go run ./benchmarks/qualify [flags] MODEL[:SIGNAL,...]...
//
// Signals, if given, are the ones observed. All times are CPU time on one core.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/mutation/variant"
	"github.com/lustrace/lustrace/internal/qualify"
	"github.com/lustrace/lustrace/internal/qualify/plain"
	"github.com/lustrace/lustrace/internal/qualify/random"
	"github.com/lustrace/lustrace/internal/qualify/sim"
)

type settings struct{ tests, steps, sample, few int }

// timed is a campaign and its cost.
type timed struct {
	*qualify.Campaign
	seconds float64
}

// experiment is all that is measured of one model.
type experiment struct {
	name     string
	model    *lustre.Model
	observed []string

	// bare has no mutant, so it costs the model's own runs, which every other campaign repeats.
	bare, few, none, weak, firm timed
	sample                      []*mutation.Mutant
	fates                       []plain.Fate
	drawing, plainModel, plain  float64
}

func main() {
	var s settings
	flag.IntVar(&s.tests, "tests", 1000, "random tests")
	flag.IntVar(&s.steps, "steps", 50, "steps in each")
	flag.IntVar(&s.sample, "sample", 20, "mutants for the plain interpreter")
	flag.IntVar(&s.few, "few", 300, "mutants in a small campaign, where fixed costs weigh more")
	flag.Parse()
	runtime.GOMAXPROCS(1)
	log.SetFlags(0)
	var done []*experiment
	for _, argument := range flag.Args() {
		e, err := measure(context.Background(), argument, s)
		if err != nil {
			log.Fatalf("%s: %v", argument, err)
		}
		done = append(done, e)
	}
	write(done)
}

func cpuSeconds() float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		log.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

// charge collects first, so that no work pays for the garbage of another.
func charge(account *float64, work func() error) error {
	runtime.GC()
	start := cpuSeconds()
	err := work()
	*account += cpuSeconds() - start
	return err
}

func measure(ctx context.Context, argument string, s settings) (*experiment, error) {
	path, signals, _ := strings.Cut(argument, ":")
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	e := &experiment{name: filepath.Base(path), observed: strings.FieldsFunc(signals, func(r rune) bool { return r == ',' })}
	if e.model, err = lustre.Load(path, text, ""); err != nil {
		return nil, err
	}
	lowered, err := e.model.Lower(lustre.SourceElements)
	if err != nil {
		return nil, err
	}
	if err := e.prepare(lowered, s); err != nil {
		return nil, err
	}
	generator := random.New(lowered.System, len(e.model.Inputs()))
	for done := 0; done < s.tests; done += sim.Width {
		var batch []*qualify.Test
		err := charge(&e.drawing, func() error {
			for i := done; i < min(done+sim.Width, s.tests); i++ {
				stimulus, err := generator.Test(ctx, 1, i, s.steps)
				if err != nil || len(stimulus.Inputs) < s.steps {
					return cmp.Or(err, fmt.Errorf("random test %d is short", i))
				}
				batch = append(batch, &qualify.Test{Name: fmt.Sprint(i), Stimulus: *stimulus})
			}
			return nil
		})
		if err := cmp.Or(err, e.run(ctx, batch)); err != nil {
			return nil, err
		}
	}
	return e, e.agree()
}

func (e *experiment) prepare(lowered *lustre.Lowered, s settings) error {
	if len(e.observed) == 0 {
		for _, leaf := range variant.NewBase(e.model, lowered).Outputs {
			e.observed = append(e.observed, leaf.Name())
		}
	}
	all, err := mutation.Enumerate(e.model, lowered.System, mutation.Options{Operators: qualify.Operators()})
	if err != nil {
		return err
	}
	few, _ := mutation.Stack(all, 1, s.few)
	e.sample, _ = mutation.Stack(all, 1, s.sample)
	for range e.sample {
		e.fates = append(e.fates, plain.Fate{Status: qualify.NotActivated})
	}
	start := func(t *timed, mutants []*mutation.Mutant, prepass qualify.Prepass) error {
		return charge(&t.seconds, func() (err error) {
			t.Campaign, err = qualify.New(e.model, mutants, qualify.Options{Observed: e.observed, Prepass: prepass})
			return err
		})
	}
	return errors.Join(start(&e.bare, nil, qualify.NoPrepass), start(&e.few, few, qualify.NoPrepass),
		start(&e.none, all, qualify.NoPrepass), start(&e.weak, all, qualify.Weak), start(&e.firm, all, qualify.Firm))
}

// run gives one batch to each method in turn, so that all meet the same load. Each drops a mutant once it is killed.
func (e *experiment) run(ctx context.Context, batch []*qualify.Test) error {
	for _, t := range []*timed{&e.bare, &e.few, &e.none, &e.weak, &e.firm} {
		if err := charge(&t.seconds, func() error { return t.Run(ctx, batch) }); err != nil {
			return err
		}
	}
	var reference *plain.Reference
	if err := charge(&e.plainModel, func() (err error) {
		reference, err = plain.New(ctx, e.model, e.observed, batch)
		return err
	}); err != nil {
		return err
	}
	return charge(&e.plain, func() error {
		for i, mutant := range e.sample {
			if e.fates[i].Status == qualify.Killed {
				continue
			}
			fate, err := reference.Decide(ctx, mutant)
			if err != nil {
				return err
			}
			if fate.Status == qualify.Killed || e.fates[i].Status == qualify.NotActivated {
				e.fates[i] = fate
			}
		}
		return nil
	})
}

func (e *experiment) agree() error {
	for i, m := range e.none.Mutants {
		fate := plain.Fate{Status: m.Status, Test: m.Test, Step: m.Step, Output: m.Output}
		if !fate.Agrees(e.weak.Mutants[i]) || !fate.Agrees(e.firm.Mutants[i]) {
			return fmt.Errorf("the pre-passes disagree on %s", m.ID)
		}
		sampled := slices.IndexFunc(e.sample, func(other *mutation.Mutant) bool { return other.ID == m.ID })
		if sampled >= 0 && !e.fates[sampled].Agrees(m) {
			return fmt.Errorf("%s is %s, but the interpreter says %s", m.ID, m.Status, e.fates[sampled].Status)
		}
	}
	return nil
}

func write(experiments []*experiment) {
	fmt.Println("| model | mutants | killed | making the tests | default | interpreter, estimated | ratio | small campaign | its ratio |")
	fmt.Println("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |")
	for _, e := range experiments {
		slow := func(t timed) float64 { return e.plainModel + e.plain/float64(len(e.sample))*float64(len(t.Mutants)) }
		killed := slices.DeleteFunc(slices.Clone(e.none.Mutants), (*qualify.Mutant).Alive)
		fmt.Printf("| %s | %d | %d | %.1f s | %.1f s | %.0f s | %.0f | %.2f s | %.0f |\n", e.name, len(e.none.Mutants), len(killed),
			e.drawing, e.none.seconds, slow(e.none), slow(e.none)/e.none.seconds, e.few.seconds, slow(e.few)/e.few.seconds)
	}
	fmt.Println("\n| model | pre-pass | pairs | already killed | saved | run | mutants settled | time | against weak |")
	fmt.Println("| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |")
	for _, e := range experiments {
		for i, t := range []timed{e.none, e.weak, e.firm} {
			pairs, own := t.Effort.Skipped+t.Effort.Spared+t.Effort.Run, t.seconds-e.bare.seconds
			fmt.Printf("| %s | %s | %d | %d | %d (%.1f%%) | %d | %d | %.2f s | %.2f |\n", e.name, [...]string{"none", "weak", "firm"}[i], pairs,
				t.Effort.Skipped, t.Effort.Spared, 100*float64(t.Effort.Spared)/float64(pairs), t.Effort.Run, t.Settled(), own, own/(e.weak.seconds-e.bare.seconds))
		}
	}
}
