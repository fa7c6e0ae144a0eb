package analysis

// What Kind 2's dialect adds to a job: included files, reachability checks,
// and several analyses in one system.

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"slices"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/limit"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/work"
)

// loadModel reads the file's bytes in the dialect that the options ask for.
func (j *job) loadModel(data []byte) error {
	o, r := j.options, j.result
	dialect, err := lustre.ParseDialect(cmp.Or(o.Dialect, "auto"))
	if err != nil {
		return refusef("%v", err)
	}
	if dialect != lustre.Auto {
		r.Dialect = dialect.String()
	}
	included := map[string][]byte{}
	read := func(path string) (data []byte, err error) {
		if data, wasRead := included[path]; wasRead { // so mutants see the same text
			return data, nil
		}
		if data, err = work.ReadPlainFile(path, limit.FileSize); err == nil && j.model == nil {
			included[path] = data
		}
		return data, err
	}
	options := lustre.Options{Dialect: dialect, Main: o.Main, Compositional: o.Compositional, Modular: o.Modular, Read: read}
	if j.model, err = options.Load(r.File, data); err != nil {
		return err
	}
	r.Dialect, r.Options.Compositional, r.Options.Modular = j.model.Dialect().String(), o.Compositional, o.Modular
	if (o.Compositional || o.Modular) && j.model.Dialect() != lustre.Kind2 {
		return refusef("--compositional and --modular need Kind 2's dialect, and this file was read in JKind's; add --dialect kind2")
	}
	r.Options.TryBodies = o.TryBodies
	if o.TryBodies && !o.Compositional {
		return refusef("--try-bodies needs --compositional, without which every body is used already")
	}
	for _, include := range j.model.Source().Includes {
		hash := sha256.Sum256(included[include.Name])
		r.Includes = append(r.Includes, report.Include{File: include.Name, Line: include.Line, SHA256: hex.EncodeToString(hash[:])})
	}
	return nil
}

// asked returns, for each of result.Properties, its index in system.Properties.
func (j *job) asked() []int { return slices.Concat(j.chosen, j.reach) }

// turnReachability turns the verdicts on "this never happens" into those on the checks that it can.
func (j *job) turnReachability() {
	for i := range j.reach {
		p := &j.result.Properties[len(j.chosen)+i]
		switch p.Verdict {
		case report.Valid:
			p.Verdict = report.Invalid
		case report.Invalid:
			p.Verdict, p.Witness, p.Counterexample = report.Valid, p.Counterexample, nil
		default:
		}
	}
}

// tryBodies loads the model again, with the body of each node whose contract
// alone allows a counterexample, until there is no such node.
func (j *job) tryBodies(ctx context.Context) error {
	ctx, end := work.Share(ctx, 0.5)
	defer end()
	for {
		weak, err := j.weakContracts(ctx)
		if len(weak) == 0 || err != nil {
			return err
		}
		for _, node := range weak {
			j.warn("body-tried", "the contract of "+node+" is too weak for a proof, so its body stands in its place")
		}
		if j.model, err = j.model.WithBodies(weak...); err != nil {
			return err
		}
		if err := j.lower(); err != nil {
			return err
		}
	}
}

// weakContracts names the nodes, other than opaque ones, whose contracts alone allow a counterexample.
func (j *job) weakContracts(ctx context.Context) (weak []string, err error) {
	if err := j.configureEngines(ctx); err != nil {
		return nil, err
	}
	asked := j.asked()
	results, err := engine.Verify(ctx, j.system, asked, j.engines)
	for i, result := range results {
		if result.Verdict != engine.Invalid {
			continue
		}
		nodes, err := j.lowered.WeakContracts(context.WithoutCancel(ctx), result.Trace, asked[i])
		if err != nil {
			return nil, err
		}
		weak = append(weak, nodes...)
	}
	slices.Sort(weak)
	return slices.DeleteFunc(slices.Compact(weak), j.lowered.IsOpaque), err
}

// needEquationsAlone refuses a node whose behaviour is not just that of its
// equations and assertions, which is all that refinement compares.
func needEquationsAlone(model *lustre.Model) error {
	for _, in := range model.Tree().Instances {
		if in.Call != nil && in.Call.Label != "" {
			return refusef("node %s has modes, which refine does not support", model.Main())
		}
		if slices.ContainsFunc(in.Node.Vars, func(v *syntax.Var) bool { return v.Free }) {
			return refusef("node %s is imported, or may read outside an array, which refine does not support", in.Node.Name.Text)
		}
	}
	return nil
}
