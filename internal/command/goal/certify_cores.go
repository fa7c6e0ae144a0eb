package goal

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/campaign"
	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

// CertifyCores saves a certificate for each core that the result lists.
func CertifyCores(ctx context.Context, j *command.Job, goals []*Goal) error {
	if j.Options.SaveCertificate == nil {
		return nil
	}
	ctx, cancel := work.Grace(ctx)
	defer cancel()
	for _, g := range goals {
		name, listed := command.Conjunction, j.Result.Conjunction
		if g.Property != nil {
			name, listed = g.Property.Name, g.Property.Cores
		}
		for subject, elements := range listedCores(j, g, listed) {
			core, err := g.Certified(ctx, elements)
			if err != nil {
				return err
			}
			if core.Proof == nil {
				j.Warn("certificate", "some cores of "+name+" have no certificate: "+g.WhyIncomplete(ctx))
				break
			}
			claim := command.CoreClaim + name + ": " + strings.Join(j.System.Names(core.Elements), ", ")
			c := campaign.Certificate{Property: name, Conjunction: g.Property == nil, Core: subject}
			if err := j.Certify(c, core, claim); err != nil {
				return err
			}
		}
	}
	return nil
}

// listedCores yields "core", then "mivc-N" for the Nth of listed.MIVCs.
func listedCores(j *command.Job, g *Goal, listed *report.Cores) iter.Seq2[string, ts.Set] {
	return func(yield func(string, ts.Set) bool) {
		if core, _ := g.Core(); listed.IVC != nil && !yield("core", core) {
			return
		}
		rest := listed.MIVCs // in the order of g.MIVCs, but perhaps fewer
		mivcs, _ := g.MIVCs()
		for _, core := range mivcs {
			if len(rest) > 0 && slices.Equal(rest[0], j.System.Names(core)) {
				rest = rest[1:]
				if !yield(fmt.Sprint("mivc-", len(listed.MIVCs)-len(rest)), core) {
					return
				}
			}
		}
	}
}
