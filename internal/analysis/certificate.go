package analysis

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/certificate"
	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/report"
)

// certifyProofs saves a certificate for each valid property, on the whole model.
func (j *job) certifyProofs(results []engine.Result) error {
	for i, result := range results {
		if result.Verdict != engine.Valid || j.options.SaveCertificate == nil {
			continue
		}
		name := j.result.Properties[i].Name
		whole := engine.Core{Elements: j.system.AllElements(), Proof: result.Proof}
		if err := j.certify(name, whole, "The model proves "+name); err != nil {
			return err
		}
	}
	return nil
}

// certifyCores saves a certificate for each core that the result lists.
func (j *job) certifyCores(goals []*goal) error {
	if j.options.SaveCertificate == nil {
		return nil
	}
	for _, g := range goals {
		name, listed := "all-valid", j.result.Conjunction
		if g.property != nil {
			name, listed = g.property.Name, g.property.Cores
		}
		for subject, core := range j.listedCores(g, listed) {
			claim := fmt.Sprintf("These elements prove %s: %s", name, strings.Join(j.names(core.Elements), ", "))
			if err := j.certify(name+"."+subject, core, claim); err != nil {
				return err
			}
		}
	}
	return nil
}

// listedCores yields "core", then "mivc-N" for the Nth of listed.MIVCs.
func (j *job) listedCores(g *goal, listed *report.Cores) iter.Seq2[string, engine.Core] {
	return func(yield func(string, engine.Core) bool) {
		if core, _ := g.Core(); listed.IVC != nil && !yield("core", core) {
			return
		}
		rest := listed.MIVCs // in the order of g.MIVCs, but perhaps fewer
		for _, core := range g.MIVCs() {
			if len(rest) > 0 && slices.Equal(rest[0], j.names(core.Elements)) {
				if rest = rest[1:]; !yield(fmt.Sprint("mivc-", len(listed.MIVCs)-len(rest)), core) {
					return
				}
			}
		}
	}
}

func (j *job) certify(subject string, core engine.Core, claim string) error {
	r := j.result
	origin := fmt.Sprintf("Written by lustrace %s for node %s of %s, whose SHA-256 is %s", r.Version, r.Main, r.File, r.SHA256)
	var script bytes.Buffer
	if err := certificate.Write(&script, j.system, core, claim, origin); err != nil {
		return err
	}
	return j.saveCertificate(subject, script.Bytes())
}

func (j *job) saveCertificate(subject string, script []byte) error {
	if err := j.outside(func() error { return j.options.SaveCertificate(j.result.File, subject, script) }); err != nil {
		return refusef("%v", err)
	}
	return nil
}
