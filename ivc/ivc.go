// Package ivc finds the elements of a system that the proofs of its properties need.
//
// An inductive validity core is a set of elements from which the properties can
// be proved. It is minimal, a MIVC, if none can be spared. A property may have
// several: the elements in all of them are MUST, and those in only some are MAY.
// The shares of those elements are the coverage metrics of Ghassabani et al.,
// "Proof-Based Coverage Metrics for Formal Verification".
//
// Each answer is read off checked proofs and counterexamples. So when the context
// ends it is still true, and says that it is not complete.
package ivc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	innerengine "github.com/lustrace/lustrace/internal/engine"
	inner "github.com/lustrace/lustrace/internal/ivc"
	innerts "github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/ts"
)

// ErrNotProved is the error for a property that is invalid or unknown, and so has no core.
var ErrNotProved = errors.New("a property is not proved")

// Options says what to analyse. The zero value is all properties together, on all processor cores.
type Options struct {
	Properties []string
	Jobs       int
}

// Core is a set of elements that proves the properties.
type Core struct {
	Elements []string
	// Minimal says that it is proved that none can be spared.
	Minimal bool
}

// Minimal returns one minimal core, the same on every run, or else the smallest found in time.
func Minimal(ctx context.Context, system *ts.System, options Options) (Core, error) {
	content := innerts.Handle(*system).Open()
	analysis, err := start(ctx, content, options)
	if err == nil {
		err = analysis.Minimal(ctx)
	}
	if err != nil {
		return Core{}, err
	}
	core, minimal := analysis.Core()
	return Core{Elements: content.Names(core), Minimal: minimal}, nil
}

// Cores is what is proved about all minimal cores.
type Cores struct {
	MIVCs [][]string // smallest first
	// Must, May and Undecided are disjoint. An element in none of them is in no MIVC.
	Must, May, Undecided []string
	// MustCoverage is the share of the elements in every MIVC, and MayCoverage that in any, from 0 to 1.
	MustCoverage, MayCoverage float64
	// Complete says that there is no other MIVC. Without it, the scores are lower bounds.
	Complete bool
}

// All finds every minimal core.
func All(ctx context.Context, system *ts.System, options Options) (Cores, error) {
	content := innerts.Handle(*system).Open()
	analysis, err := start(ctx, content, options)
	if err == nil {
		err = analysis.All(ctx, 0, nil)
	}
	if err != nil {
		return Cores{}, err
	}
	mivcs, listed := analysis.MIVCs()
	cores, classes := Cores{Complete: listed}, analysis.Classes()
	for _, mivc := range mivcs {
		cores.MIVCs = append(cores.MIVCs, content.Names(mivc))
	}
	cores.Must = content.Names(classes.Must)
	cores.May = content.Names(classes.May)
	cores.Undecided = content.Names(classes.Undecided)
	all := float64(max(len(content.Elements), 1))
	cores.MustCoverage = float64(len(cores.Must)) / all
	cores.MayCoverage = float64(analysis.MayBounds().Lower.Len()) / all
	return cores, nil
}

func start(ctx context.Context, content *innerts.Content, options Options) (*inner.Analysis, error) {
	properties, err := content.Choose(options.Properties)
	if err != nil {
		return nil, err
	}
	engines := innerengine.Options{Jobs: cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))}
	results, err := innerengine.Verify(ctx, content.System, properties, engines)
	if err != nil {
		return nil, err
	}
	proofs := make([]*innerengine.Proof, len(results))
	for i, result := range results {
		if result.Verdict != innerengine.Valid {
			return nil, fmt.Errorf("%w: %s is %s", ErrNotProved, content.Properties[properties[i]].Name, result.Verdict)
		}
		proofs[i] = result.Proof
	}
	return inner.New(content.System, properties, proofs, engines), nil
}
