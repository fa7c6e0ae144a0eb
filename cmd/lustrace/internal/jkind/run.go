package jkind

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"

	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/command/ivccmd"
	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/lustre/limit"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/report"
)

// JKind's exit codes. It gives Finished for every verdict.
const (
	Finished    = 0
	Crashed     = 248
	StaticError = 250
	SyntaxError = 251
	Unreadable  = 252
	NoSuchFile  = 253
	BadOptions  = 254
)

// Run analyses the model, and returns the result with JKind's exit code for it.
func (c *Command) Run(ctx context.Context) (*report.Result, int) {
	if c.Options.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.Options.Timeout)
		defer cancel()
	}
	r := c.analyse(ctx, c.Options)
	unknown := r.Named(report.Unknown)
	if unknown != nil && c.Options.MaxDepth > 0 && c.Options.Engines&engine.PDR != 0 && ctx.Err() == nil {
		r = c.goDeeper(ctx, r, unknown)
	}
	switch r.Outcome() {
	case report.Broken:
		return r, Crashed
	case report.Refused:
		return c.blame(ctx, r)
	}
	return r, Finished
}

func (c *Command) analyse(ctx context.Context, options command.Options) *report.Result {
	if c.Mode == "" {
		return options.Verify(ctx, c.File)
	}
	return ivccmd.Run(ctx, &options, c.File, ivccmd.Question{Mode: c.Mode})
}

// goDeeper lets PDR go on alone, since JKind's -n bounds only BMC and k-induction.
func (c *Command) goDeeper(ctx context.Context, r *report.Result, unknown []string) *report.Result {
	options := c.Options
	options.Properties, options.Engines, options.MaxDepth = unknown, engine.PDR, 0
	deeper := c.analyse(ctx, options)
	if len(deeper.Errors) > 0 {
		return deeper
	}
	for _, p := range deeper.Properties {
		earlier := &r.Properties[slices.IndexFunc(r.Properties, func(q report.Property) bool {
			return q.Name == p.Name
		})]
		p.Seconds += r.Seconds
		if p.Verdict == report.Unknown {
			p.Depth = max(p.Depth, earlier.Depth)
		}
		*earlier = p
	}
	return r
}

// blame finds the stage at which a run was refused, since JKind has a code for each.
func (c *Command) blame(ctx context.Context, refused *report.Result) (*report.Result, int) {
	if checked := c.Options.Check(ctx, c.File); len(checked.Errors) == 0 {
		if len(checked.Properties) == 0 { // to JKind, that is no fault
			return checked, Finished
		}
		return refused, BadOptions
	}
	info, err := os.Stat(c.File)
	if errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir() {
		return refused, NoSuchFile
	} else if err != nil || !info.Mode().IsRegular() || info.Size() > limit.FileSize {
		return refused, Unreadable
	}
	data, err := os.ReadFile(c.File)
	if err != nil {
		return refused, Unreadable
	}
	file, err := syntax.Parse(syntax.JKind, c.File, data, nil)
	if err != nil {
		return refused, SyntaxError
	}
	main := c.Options.Main
	if main != "" && !slices.ContainsFunc(file.Nodes, func(n *syntax.Node) bool { return n.Name.Text == main }) {
		return refused, BadOptions
	}
	return refused, StaticError
}
