package command

import (
	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/influence"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// showInvariants gives each valid property the lemmas of its proof, and the other properties that it leans on.
func (j *Job) showInvariants(results []engine.Result) {
	printer, names := j.Lowered.LemmaPrinter(), map[*ts.Term]string{}
	for _, p := range j.System.Properties {
		names[p.Holds] = p.Name
	}
	for i, property := range j.Chosen {
		proof := results[i].Proof
		if proof == nil {
			continue
		}
		invariants := &report.Invariants{Lemmas: []string{}}
		for _, lemma := range proof.Lemmas {
			invariants.Lemmas = append(invariants.Lemmas, printer.Print(lemma))
		}
		for _, fact := range proof.Facts {
			if name, isProperty := names[fact]; isProperty && fact != j.System.Properties[property].Holds {
				invariants.Properties = append(invariants.Properties, name)
			}
		}
		j.Result.Properties[i].Invariants = invariants
	}
}

// showInductions gives each unknown property its counterexample to induction, if the engines met one.
func (j *Job) showInductions(results []engine.Result) {
	var f *influence.Influence
	for i, property := range j.Chosen {
		if results[i].Induction == nil {
			continue
		}
		if f == nil {
			f = influence.New(j.System, ts.Set{})
		}
		trace := results[i].Induction()
		decisive := f.Decisive(j.System.Properties[property].Holds, trace)
		j.Result.Properties[i].Induction = j.describeInduction(trace, decisive)
	}
}

// describeInduction keeps what brings the failure about. The state that it starts in is read as by an unguarded pre.
func (j *Job) describeInduction(trace *ts.Trace, decisive *influence.DynamicSlice) *report.Trace {
	shown := &report.Trace{Length: len(trace.Steps)}
	for _, found := range j.Lowered.Signals(trace, decisive.During) {
		signal := ConvertSignal(found)
		signal.Decisive = true
		shown.Signals = append(shown.Signals, signal)
	}
	if len(shown.Signals) == 0 {
		return nil
	}
	for _, latch := range j.Lowered.Signals(&ts.Trace{Steps: [][]num.Rat{trace.Before}}, decisive.Before) {
		shown.Open = append(shown.Open, report.OpenValue{
			Name:     "pre " + latch.Name,
			Cause:    report.BeforeStart,
			Value:    latch.Values[0],
			Decisive: true,
		})
	}
	return shown
}
