// Command compare runs lustrace and its peers on a folder of models, one process
// at a time, and writes the outcome as Markdown. See docs/benchmarks.md.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/lustrace/lustrace/benchmarks/internal/suite"
)

func main() { os.Exit(suite.Main(run, os.Args[1:], os.Stdout, os.Stderr)) }

type options struct {
	suite.Plan
	peers []peer
	mode  string
}

func parse(args []string, log io.Writer) (*options, error) {
	o := &options{}
	flags := flag.NewFlagSet("compare [flags] FOLDER", flag.ContinueOnError)
	flags.SetOutput(log)
	flags.Func("peer", "a `NAME=COMMAND` that takes JKind's flags; repeatable", o.addPeer)
	flags.StringVar(&o.mode, "mode", "verify", "verify, or approx, minimal, must or all for lustrace's cores against the peers' bare proofs")
	if err := o.Parse(flags, args); err != nil {
		return nil, err
	}
	if !slices.Contains([]string{"verify", "approx", "minimal", "must", "all"}, o.mode) {
		return nil, fmt.Errorf("unknown mode %q", o.mode)
	}
	o.Name = cmp.Or(o.Name, o.Sample.Name+"-"+o.mode)
	return o, nil
}

func (o *options) addPeer(text string) error {
	p, err := parsePeer(text)
	if err == nil && slices.Contains(o.toolNames(), p.name) {
		return fmt.Errorf("two tools are named %s", p.name)
	}
	o.peers = append(o.peers, p)
	return err
}

// toolNames has lustrace first, as has every list by tool.
func (o *options) toolNames() []string {
	names := []string{"lustrace"}
	for _, p := range o.peers {
		names = append(names, p.name)
	}
	return names
}

func (o *options) lustraceArgs() []string {
	if o.mode == "verify" {
		return []string{"verify"}
	}
	return []string{"ivc", "--mode", o.mode, "--elements", o.Elements}
}

func run(ctx context.Context, args []string, page, log io.Writer) error {
	o, err := parse(args, log)
	if err != nil {
		return err
	}
	c := &comparison{options: o, tools: o.toolNames()}
	err = c.measure(ctx, log)
	if len(c.models) == 0 {
		return err
	}
	return errors.Join(err, c.write(page), c.failed()) // a long run that is stopped keeps what it has
}

// measure gives each model to every tool in turn, so that a change of load hits all alike.
func (c *comparison) measure(ctx context.Context, log io.Writer) error {
	for i, path := range c.Sample.Models {
		answer, err := c.Lustrace.Run(ctx, path, c.lustraceArgs()...)
		if err != nil {
			return err
		}
		m := model{name: filepath.Base(path), attempts: []attempt{lustraceAttempt(answer, c.Lustrace.Timeout)}}
		for _, p := range c.peers {
			theirs, err := p.attempt(ctx, path, c.Lustrace.Timeout)
			if err != nil {
				return err
			}
			m.attempts = append(m.attempts, theirs)
		}
		c.models = append(c.models, m)
		fmt.Fprintf(log, "%d/%d %s %v\n", i+1, len(c.Sample.Models), m.name, m.attempts)
	}
	return nil
}
