package goal

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/campaign"
	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/report"
)

// CertifyCores saves a certificate for each core that the result lists.
func CertifyCores(j *command.Job, goals []*Goal) error {
	if j.Options.SaveCertificate == nil {
		return nil
	}
	for _, g := range goals {
		name, listed := command.Conjunction, j.Result.Conjunction
		if g.Property != nil {
			name, listed = g.Property.Name, g.Property.Cores
		}
		for subject, core := range listedCores(j, g, listed) {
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
func listedCores(j *command.Job, g *Goal, listed *report.Cores) iter.Seq2[string, engine.Core] {
	return func(yield func(string, engine.Core) bool) {
		if core, _ := g.Core(); listed.IVC != nil && !yield("core", core) {
			return
		}
		rest := listed.MIVCs // in the order of g.MIVCs, but perhaps fewer
		for _, core := range g.MIVCs() {
			if len(rest) > 0 && slices.Equal(rest[0], j.System.Names(core.Elements)) {
				rest = rest[1:]
				if !yield(fmt.Sprint("mivc-", len(listed.MIVCs)-len(rest)), core) {
					return
				}
			}
		}
	}
}
