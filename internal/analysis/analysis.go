// Package analysis answers each command: it takes a file and options, drives
// the front end and the engines, and returns a report.Result. It never prints.
// A bad file or a failed internal check is part of the result, not an error.
package analysis

import (
	"context"
	"fmt"
	"time"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

// Options are the settings that all commands share. Words are those of the
// command line, and the zero value of each field is its default.
type Options struct {
	Main       string
	Properties []string
	Dialect    string
	// Compositional and Modular are as in lustre.Options.
	Compositional, Modular bool
	// TryBodies uses a node's body where its contract is too weak for a proof.
	TryBodies bool
	Elements  string
	Engine    string
	// Engines, if set, overrides Engine, and MaxDepth bounds them all.
	Engines  engine.Engines
	MaxDepth int
	Solver   string
	Jobs     int
	Timeout  time.Duration // for each file
	// Reals applies to simulate and qualify.
	Reals Reals
	// Full keeps in a counterexample the signals that have no part in it.
	Full bool
	// Loaded, if set, is called once a model is read, before anything is saved for it.
	Loaded func(Outline)
	// SaveCertificate, if set, is given the certificate of each proof and core.
	SaveCertificate func(file string, c Certificate) error
	// Store, if set, spares the work on a model that has a finished result.
	Store Store
	// Part, if set, is the share of each file's properties or mutants to work on.
	Part report.Part
	// Progress, if set, is told in a few words what is being done. Any goroutine may call it.
	Progress func(stage string)
}

// job is one command at work on one file.
type job struct {
	options *Options
	engines engine.Options
	result  *report.Result
	watch   watch
	model   *lustre.Model
	lowered *lustre.Lowered
	system  *ts.System
	design  ts.Set // the elements that do more than serve properties
	// chosen gives, for each of result.Properties, its index in system.Properties.
	// Reachability checks are not among them: they follow in result.Properties, and reach gives their indices.
	chosen, reach []int
	// varIndices finds a variable of system by its name.
	varIndices func() map[string]int
}

// Check reads a model and lists its elements, properties and warnings.
func (o *Options) Check(ctx context.Context, path string) *report.Result {
	return o.run(ctx, "check", path, func(_ context.Context, j *job) error {
		j.listElements()
		if len(j.result.Properties) == 0 {
			j.warn("no-property", j.noProperty())
		}
		return nil
	})
}

// run loads a file and calls work, within the time limit.
func (o *Options) run(ctx context.Context, command, path string, answer func(context.Context, *job) error) *report.Result {
	start := time.Now()
	result := &report.Result{Schema: report.Schema, File: path, Command: command, Version: Version(), Properties: []report.Property{}}
	if o.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.Timeout)
		defer cancel()
		result.Options.Timeout = o.Timeout.String()
	}
	j := &job{options: o, result: result}
	loadAndWork := func() error {
		if err := j.load(); err != nil {
			return err
		}
		loading := time.Since(start)
		if o.TryBodies {
			j.checkpoint()
			if err := j.tryBodies(ctx); err != nil {
				return err
			}
		}
		j.announceOutline()
		if j.narrow() {
			return nil
		}
		j.checkpoint()
		// Steps that cannot be interrupted grow with the model as loading does, so leave time for them.
		ctx, cancel := work.Sparing(ctx, 3*loading)
		defer cancel()
		return j.recallOr(ctx, func() error { return answer(ctx, j) })
	}
	result = j.watched(ctx, func() {
		if err := work.Guard(loadAndWork); err != nil {
			j.fail(err)
		}
	})
	result.Seconds = seconds(time.Since(start))
	return result
}

func (j *job) progress(format string, args ...any) {
	if j.options.Progress != nil {
		j.announce(func() { j.options.Progress(fmt.Sprintf(format, args...)) })
	}
}

func seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }
