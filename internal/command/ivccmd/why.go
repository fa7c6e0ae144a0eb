package ivccmd

import (
	"context"
	"errors"
	"slices"

	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/command/goal"
	"github.com/lustrace/lustrace/internal/ivc"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/suggest"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/influence"
	"github.com/lustrace/lustrace/internal/work"
)

func findElements(j *command.Job, wanted []string) ([]int, error) {
	if len(wanted) == 0 {
		return nil, nil
	}
	names := j.System.Names(j.System.AllElements())
	var elements []int
	for _, name := range wanted {
		element := slices.Index(names, name)
		if element < 0 {
			return nil, command.Refusef("no element is called %s%s", name, suggest.Hint(name, names))
		}
		elements = append(elements, element)
	}
	return elements, nil
}

// classify returns the stage that seeks MIVCs until each element's class has its evidence.
func classify(elements []int, limit int) goal.Stage {
	return func(ctx context.Context, g *goal.Goal) error {
		settled := func() bool {
			classes := g.Classes()
			return !slices.ContainsFunc(elements, func(element int) bool {
				with, without := witnesses(g, element)
				return classes.Undecided.Has(element) || classes.May.Has(element) && (with == nil || without == nil)
			})
		}
		if settled() {
			return nil
		}
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		return g.All(ctx, limit, func(ts.Set) {
			if settled() {
				stop()
			}
		})
	}
}

// witnesses returns a known MIVC that has an element and one that lacks it, or nil for either.
func witnesses(g *goal.Goal, element int) (with, without *ts.Set) {
	mivcs, _ := g.MIVCs()
	for _, mivc := range slices.Backward(mivcs) {
		if mivc.Has(element) {
			with = &mivc
		} else {
			without = &mivc
		}
	}
	return with, without
}

// explain adds the evidence for the class of each element to each goal's property.
func explain(ctx context.Context, j *command.Job, goals []*goal.Goal, elements []int) error {
	grace, cancel := work.Grace(ctx)
	defer cancel()
	for _, g := range goals {
		for _, element := range elements {
			why, err := why(grace, j, g, element)
			if errors.Is(err, context.Canceled) {
				why.Class = report.Undecided // evidence that was not replayed is not shown
			} else if err != nil {
				return err
			}
			if why.Class == report.Undecided {
				g.Property.CutShort = g.WhyIncomplete(ctx)
			}
			g.Property.Why = append(g.Property.Why, why)
		}
	}
	return nil
}

func classOf(element int, classes ivc.Classes) report.Class {
	switch {
	case classes.Must.Has(element):
		return report.Must
	case classes.May.Has(element):
		return report.May
	case classes.Undecided.Has(element):
		return report.Undecided
	}
	return report.Irrelevant
}

func why(ctx context.Context, j *command.Job, g *goal.Goal, element int) (report.Why, error) {
	why := report.Why{Element: j.System.Elements[element].Name, Class: classOf(element, g.Classes())}
	if why.Class == report.Must {
		replay, err := j.Replay(ctx, g.Without(element), influence.New(j.System, ts.SetOf(element)))
		if err == nil {
			why.Counterexample, err = replay.Counterexample(g.Indices[0])
		}
		return why, err
	}
	with, without := witnesses(g, element)
	if core, _ := g.Core(); without == nil && !core.Has(element) {
		without = &core
	}
	if with != nil {
		why.With = j.System.Names(*with)
	}
	if without != nil {
		why.Without = j.System.Names(*without)
	}
	return why, nil
}
