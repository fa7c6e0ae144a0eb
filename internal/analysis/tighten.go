package analysis

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/mutation/judge"
	"github.com/lustrace/lustrace/internal/mutation/tighten"
	"github.com/lustrace/lustrace/internal/mutation/variant"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/work"
)

// Tighten proposes stronger forms of a model's valid properties, and says which mutants each newly kills.
func (o *Options) Tighten(ctx context.Context, path string, q MutantOptions) *report.Result {
	return o.run(ctx, "tighten", path, func(ctx context.Context, j *job) error {
		mutants, all, err := j.chooseMutants(q)
		if err != nil {
			return err
		}
		goals, err := j.prove(ctx)
		if err != nil || len(goals) == 0 {
			return err
		}
		base, limit := variant.NewBase(j.model, j.lowered), cmp.Or(q.Limit, judge.DefaultLimit)
		proposals, err := j.propose(ctx, base, goals, q)
		if err != nil {
			return err
		}
		turn, end := work.Share(ctx, 0.5)
		defer end()
		verdicts, err := j.judgeMutants(turn, base, goals, mutants, q)
		if err != nil {
			return err
		}
		j.result.Mutation.Sampled = !all
		var alive []*mutation.Mutant
		for i, v := range verdicts {
			if len(v.KilledBy)+len(v.Undecided) == 0 {
				alive = append(alive, mutants[i])
			}
		}
		for i, g := range goals {
			killer := judge.New(base, proved(goals[i:i+1]), judge.Options{Engines: j.engines, Limit: limit, KillsOnly: true})
			g.property.Tightening = &report.Tightening{Proposals: []report.Proposal{}, CutShort: proposals[i].CutShort}
			for _, proposal := range proposals[i].Proposals {
				if err := j.addProposal(ctx, g.property.Tightening, proposal, killer, alive); err != nil {
					return err
				}
			}
			slices.SortStableFunc(g.property.Tightening.Proposals, func(a, b report.Proposal) int { return len(b.Kills) - len(a.Kills) })
		}
		return nil
	})
}

// propose returns the proposals for each goal. The faults whose duals it tries
// are persistent, whatever the pattern, as the duality needs.
func (j *job) propose(ctx context.Context, base *variant.Base, goals []*goal, q MutantOptions) ([]tighten.Result, error) {
	j.progress("seeking stronger properties")
	ctx, end := work.Share(ctx, 0.5)
	defer end()
	t := &tighten.Tightener{Base: base, Goals: proved(goals), Engines: j.engines, Limit: cmp.Or(q.Limit, judge.DefaultLimit), Steps: q.Steps}
	results := make([]tighten.Result, len(goals))
	return results, work.All(j.engines.Jobs, goals, func(g *goal) (err error) {
		i := slices.Index(goals, g)
		results[i], err = t.Tighten(ctx, t.Goals[i])
		return err
	})
}

func (j *job) addProposal(ctx context.Context, to *report.Tightening, p tighten.Proposal, killer *judge.Judge, alive []*mutation.Mutant) error {
	change := p.Rewrite.Changes[0]
	equation, locals := p.Rewrite.Lustre()
	proposal := report.Proposal{
		Kind: string(p.Kind), Description: p.Description, Line: j.spanOf(change.Equation.Span).Line,
		Original: change.Original, Replacement: change.Replacement, Kills: []string{},
	}
	lines := []string{equation}
	for _, local := range locals {
		lines = append(lines, local.Name+" = "+local.Definition+";")
		proposal.Declarations = append(proposal.Declarations, local.Name+": "+local.Type+";")
	}
	proposal.Lustre = strings.Join(lines, "\n")
	var tried []*mutation.Mutant
	for _, m := range alive {
		if under, apart := m.Under(p.Rewrite); apart {
			tried = append(tried, under)
		}
	}
	verdicts, err := killer.Decide(ctx, tried)
	for i, v := range verdicts {
		if v.Status == judge.Killed {
			proposal.Kills = append(proposal.Kills, tried[i].ID)
		} else if len(v.Undecided) > 0 {
			to.CutShort = cmp.Or(to.CutShort, v.Reason)
		}
	}
	to.Proposals = append(to.Proposals, proposal)
	return err
}
