package report

import "slices"

// refinement checks the runs that a stored result of refine shows.
func (v *validator) refinement(f *Refinement) {
	if f == nil {
		return
	}
	run := func(t *Trace, required bool) {
		v.require(t != nil || !required, "a run of %s is missing", f.Impl.Name)
		if t != nil {
			v.signals(t)
		}
	}
	var branches []Branch
	if f.Play != nil {
		branches = slices.Clone(f.Play.Branches)
	}
	if f.Counterexample != nil {
		branches = append(branches, *f.Counterexample)
	}
	for _, branch := range branches {
		run(branch.Impl, true)
		run(branch.Spec, false)
	}
	if f.Refusal != nil {
		run(f.Refusal.Trace, false)
	}
	for _, c := range f.Coverage {
		for _, gap := range c.Gaps {
			run(gap.Trace, true)
		}
	}
}
