package analysis

// What Kind 2's dialect adds to a job: included files, reachability checks,
// and several analyses in one system.

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"os"
	"slices"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/limit"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts"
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
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			return nil, errors.New("it is not a plain file")
		}
		if data, err = readFile(path, limit.FileSize); err == nil && j.model == nil {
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

// warnOfEmptyAnalyses does for each analysis what warnIfNoTrace does for a whole model.
func (j *job) warnOfEmptyAnalyses(ctx context.Context) error {
	for _, analysis := range j.lowered.Analyses {
		if analysis.Binds.Op == ts.OpConst { // it has no assertions
			continue
		}
		bound := *j.system
		bound.Assertions = append(slices.Clip(bound.Assertions), ts.Assertion{Holds: analysis.Binds, Element: ts.Fixed})
		satisfiable, known, err := engine.Satisfiable(ctx, &bound, j.engines)
		if err != nil {
			return err
		}
		if known && !satisfiable {
			j.warn("no-trace", "the assumptions and assertions of node "+analysis.Node+
				" contradict each other at step 0: it has no trace, so none of its valid properties means anything")
		}
	}
	return nil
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
