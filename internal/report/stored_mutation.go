package report

// sanity checks what mutation and vacuity add to a stored result.
func (v *validator) sanity(r *Result) {
	if r.Assertions != nil {
		v.trace(r.Assertions.DeadEnd)
	}
	for i := range r.Properties {
		if vacuity := r.Properties[i].Vacuity; vacuity != nil {
			for _, implication := range vacuity.Implications {
				v.require(implication.Witness != nil, "an implication has no witness")
				v.trace(implication.Witness)
			}
		}
	}
	if r.Mutation == nil {
		return
	}
	v.coverage(r.Mutation.Coverage)
	v.names(r.Mutation.CoveredWithSurvivors)
	for _, element := range r.Mutation.CoveredWithSurvivors {
		v.require(len(r.Survivors(element)) > 0, "%s is said to have survivors, but none is listed", element)
	}
	for _, e := range r.Mutation.Elements {
		v.names([]string{e.Name})
	}
	for i := range r.Mutation.Runs {
		v.signals(&r.Mutation.Runs[i])
	}
	for i := range r.Mutants {
		m := &r.Mutants[i]
		v.names([]string{m.Element})
		if w := m.Witness; w != nil && v.fault == nil {
			v.require(0 <= w.Run && w.Run < len(r.Mutation.Runs) &&
				0 < w.Length && w.Length <= r.Mutation.Runs[w.Run].Length,
				"the trace of mutant %s is not among the runs", m.ID)
			if v.fault == nil {
				v.signals(r.Mutation.Trace(w))
			}
		}
	}
}

// signals is trace, for one that may be empty because the model has no input.
func (v *validator) signals(t *Trace) {
	if t != nil && len(t.Signals) > 0 {
		v.trace(t)
	}
}
