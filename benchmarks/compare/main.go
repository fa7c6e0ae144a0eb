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
	"time"

	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/benchmarks/internal/suite"
)

func main() { os.Exit(suite.Main(run, os.Args[1:], os.Stdout, os.Stderr)) }

type options struct {
	lustrace       suite.Lustrace
	peers          []peer
	mode, elements string
	sample         suite.Sample
	out            output.Folder
	name           string
}

func parse(args []string, log io.Writer) (o *options, err error) {
	o = &options{}
	flags := flag.NewFlagSet("compare [flags] FOLDER", flag.ContinueOnError)
	flags.SetOutput(log)
	o.lustrace.Register(flags, 20*time.Second)
	flags.Func("peer", "a `NAME=COMMAND` that takes JKind's flags; repeatable", o.addPeer)
	flags.StringVar(&o.mode, "mode", "verify", "verify, or approx, minimal, must or all for lustrace's cores against the peers' bare proofs")
	flags.StringVar(&o.elements, "elements", "source", "lustrace's --elements, for cores")
	every := flags.Int("every", 1, "take one model in `N`")
	flags.StringVar((*string)(&o.out), "out", "bin/benchmarks", "the `folder` for the chart and the CSV file")
	flags.StringVar(&o.name, "name", "", "the `name` of those files (default FOLDER-MODE)")
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	if flags.NArg() != 1 {
		return nil, errors.New("compare takes its flags, and then one folder of models")
	}
	if !slices.Contains([]string{"verify", "approx", "minimal", "must", "all"}, o.mode) {
		return nil, fmt.Errorf("unknown mode %q", o.mode)
	}
	o.sample, err = suite.Draw(flags.Arg(0), *every)
	o.name = cmp.Or(o.name, o.sample.Name+"-"+o.mode)
	return o, err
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
	return []string{"ivc", "--mode", o.mode, "--elements", o.elements}
}

func run(ctx context.Context, args []string, page, log io.Writer) error {
	o, err := parse(args, log)
	if err != nil {
		return err
	}
	if err := o.out.Create(); err != nil {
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
	for i, path := range c.sample.Models {
		answer, err := c.lustrace.Run(ctx, path, c.lustraceArgs()...)
		if err != nil {
			return err
		}
		m := model{name: filepath.Base(path), attempts: []attempt{lustraceAttempt(answer, c.lustrace.Timeout)}}
		for _, p := range c.peers {
			theirs, err := p.attempt(ctx, path, c.lustrace.Timeout)
			if err != nil {
				return err
			}
			m.attempts = append(m.attempts, theirs)
		}
		c.models = append(c.models, m)
		fmt.Fprintf(log, "%d/%d %s %v\n", i+1, len(c.sample.Models), m.name, m.attempts)
	}
	return nil
}
