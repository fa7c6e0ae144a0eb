package analysis

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/mutation/judge"
	"github.com/lustrace/lustrace/internal/mutation/variant"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/work"
)

// DefaultStacks is how many mutants of several faults are sampled, as there are far too many to try all.
const DefaultStacks = 1000

// MutantOptions says which mutants to make, and how to decide them.
type MutantOptions struct {
	mutation.Options
	Faults     int // in each mutant; 1 if 0
	MaxMutants int // if 0, no limit for single faults and DefaultStacks for stacks
	Limit      time.Duration
	Naive      bool
}

// MutationQuestion is what mutate is asked.
type MutationQuestion struct {
	MutantOptions
	Show      []string // the mutants whose traces the text shows
	FailUnder *float64
	// Export, if set, is given the text of each mutant.
	Export func(file, id string, text []byte) error
	// MayExport, if set, is asked about every mutant before the first is exported.
	MayExport func(file, id string) error
}

// Mutate decides the mutants of a model against its valid properties, and sets
// them beside the coverage that proofs give.
func (o *Options) Mutate(ctx context.Context, path string, q MutationQuestion) *report.Result {
	return o.run(ctx, "mutate", path, func(ctx context.Context, j *job) error {
		j.result.Options.Show = q.Show
		mutants, all, err := j.chooseMutants(q.MutantOptions)
		if err != nil {
			return err
		}
		if err := j.export(mutants, q); err != nil {
			return err
		}
		mutants = dealt(o.Part, report.ByMutant, mutants)
		goals, err := j.prove(ctx)
		if err != nil || len(goals) == 0 {
			return err
		}
		if err := j.compareMutants(ctx, goals, mutants, all, q.MutantOptions); err != nil {
			return err
		}
		if q.FailUnder != nil {
			j.result.Gates = []report.Gate{{Metric: report.MutantMetric, FailUnder: *q.FailUnder, Share: j.result.Attainable(j.result.Mutation.Share)}}
		}
		return nil
	})
}

// needEquations refuses the granularities whose elements are no lines of the source.
func (j *job) needEquations() error {
	if elements := j.result.Options.Elements; elements != "source" && elements != "main" {
		return refusef("mutants are changes to the source, so they need --elements source or main, not %s", elements)
	}
	return nil
}

// chooseMutants also reports whether those are all, rather than a sample.
func (j *job) chooseMutants(o MutantOptions) (mutants []*mutation.Mutant, all bool, err error) {
	if err := j.needEquations(); err != nil {
		return nil, false, err
	}
	singles, err := mutation.Enumerate(j.model, j.system, o.Options)
	if err != nil {
		return nil, false, refusef("%v", err)
	}
	limit := math.MaxInt - 1
	if o.Faults > 1 {
		limit = DefaultStacks
	}
	mutants, all = mutation.Stack(singles, max(o.Faults, 1), cmp.Or(o.MaxMutants, limit))
	if len(mutants) == 0 {
		j.warn("no-mutant", "the design has no mutant of the kind asked for")
	}
	return mutants, all, nil
}

func (j *job) export(mutants []*mutation.Mutant, q MutationQuestion) error {
	for _, id := range q.Show {
		if !slices.ContainsFunc(mutants, func(m *mutation.Mutant) bool { return m.ID == id }) {
			return refusef("no mutant is called %s", id)
		}
	}
	if q.Export == nil {
		return nil
	}
	for i := 0; i < len(mutants) && q.MayExport != nil; i++ {
		if err := q.MayExport(j.result.File, mutants[i].ID); err != nil {
			return refusef("%v", err)
		}
	}
	for _, m := range dealt(j.options.Part, report.ByMutant, mutants) {
		if err := j.outside(func() error { return q.Export(j.result.File, m.ID, m.Text()) }); err != nil {
			return refusef("%v", err)
		}
	}
	return nil
}

// compareMutants decides the mutants, and sets them beside the proofs of all goals together.
func (j *job) compareMutants(ctx context.Context, goals []*goal, mutants []*mutation.Mutant, all bool, o MutantOptions) error {
	proofs, costs, err := j.coverTogether(ctx, goals, o.Limit)
	if err != nil {
		return err
	}
	if _, err := j.judgeMutants(ctx, variant.NewBase(j.model, j.lowered), goals, mutants, o); err != nil {
		return err
	}
	summary := j.result.Mutation
	summary.Sampled, summary.Coverage = !all, j.coverage(proofs, slices.Collect(maps.Keys(costs)))
	maps.Copy(summary.Seconds, costs)
	var classes report.Cores
	j.listClasses(&classes, proofs)
	j.tallyElements(classes.Classifier())
	return nil
}

// coverTogether seeks the cores of the conjunction of the goals, and returns the
// time up to each metric. It leaves most of the time to the mutants.
func (j *job) coverTogether(ctx context.Context, goals []*goal, limit time.Duration) (*goal, map[report.Metric]float64, error) {
	ctx, end := work.Within(ctx, 1.0/3, 3*cmp.Or(limit, judge.DefaultLimit))
	defer end()
	together, costs := conjunction(goals), map[report.Metric]float64{}
	err := j.pursue(ctx, []*goal{together})
	metrics := []report.Metric{report.MustMetric, report.IVCMetric, report.MayMetric}
	for i, run := range []stage{findMust, findMinimal, enumerate(0, nil)} {
		if err == nil {
			_, err = takeTurns(ctx, []task{{together, run}})
		}
		costs[metrics[i]] = seconds(together.spent)
	}
	return together, costs, err
}

// singleGoals leaves out a conjunction.
func singleGoals(goals []*goal) []*goal {
	return slices.DeleteFunc(slices.Clone(goals), func(g *goal) bool { return g.property == nil })
}

// proved gives the goals, each of one property, to a judge.
func proved(goals []*goal) (list []judge.Goal) {
	for _, g := range goals {
		list = append(list, judge.Goal{Property: g.indices[0], Proof: g.proofs[0], Elapsed: time.Duration(g.property.Seconds * float64(time.Second))})
	}
	return list
}

// judgeMutants fills in the result's mutants and their summary.
func (j *job) judgeMutants(ctx context.Context, base *variant.Base, goals []*goal, mutants []*mutation.Mutant, o MutantOptions) ([]judge.Verdict, error) {
	start := time.Now()
	progress := func(done int) { j.progress("deciding mutants: %d of %d", done, len(mutants)) }
	verdicts, err := judge.New(base, proved(goals), judge.Options{Engines: j.engines, Limit: o.Limit, Naive: o.Naive, Progress: progress}).Decide(ctx, mutants)
	if err != nil {
		return nil, err
	}
	summary := &report.Mutation{
		Inject: o.Pattern.String(), Faults: max(o.Faults, 1), Steps: max(o.Steps, 1), Naive: o.Naive, Outputs: []string{},
		Seconds: map[report.Metric]float64{report.MutantMetric: seconds(time.Since(start))},
	}
	for _, leaf := range base.Outputs {
		summary.Outputs = append(summary.Outputs, leaf.Name())
	}
	j.result.Mutation = summary
	j.listMutants(mutants, verdicts)
	scoreMutants(summary)
	return verdicts, nil
}

func scoreMutants(summary *report.Mutation) {
	killed, perhaps := summary.Killed, summary.Killed+summary.Unknown
	distinct := summary.Total() - summary.Equivalent
	summary.Share = report.Share{Score: ratio(killed, distinct), MaxScore: ratio(perhaps, distinct)}
	summary.OfAll = report.Share{Score: ratio(killed, summary.Total()), MaxScore: ratio(perhaps, summary.Total())}
}

// tallyElements sets each element's mutants beside its class.
func (j *job) tallyElements(classOf func(element string) report.Class) {
	r := j.result
	tallies := map[string]*report.Tally{}
	for i := range r.Mutants {
		for _, change := range r.Mutants[i].Changes() {
			if tallies[change.Element] == nil {
				tallies[change.Element] = &report.Tally{}
			}
			tallies[change.Element].Add(r.Mutants[i].Status)
		}
	}
	r.Mutation.Elements, r.Mutation.CoveredWithSurvivors = []report.MutatedElement{}, []string{}
	for _, e := range r.Elements {
		tally, class := tallies[e.Name], classOf(e.Name)
		if tally == nil {
			continue
		}
		r.Mutation.Elements = append(r.Mutation.Elements, report.MutatedElement{Name: e.Name, Class: class, Tally: *tally})
		if tally.Survived > 0 && (class == report.Must || class == report.May) {
			r.Mutation.CoveredWithSurvivors = append(r.Mutation.CoveredWithSurvivors, e.Name)
		}
	}
}
