// Command growth measures how lustrace's time and memory grow with the size of
// a model, and how long it takes to start. See docs/benchmarks.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lustrace/lustrace/benchmarks/families"
	"github.com/lustrace/lustrace/benchmarks/internal/suite"
)

func main() { os.Exit(suite.Main(run, os.Args[1:], os.Stdout, os.Stderr)) }

type options struct {
	lustrace     suite.Lustrace
	families     []families.Family
	sizes        []int
	runs, starts int
	smallModel   string
	folder       string // for the generated models
	idle         string // a Go program that does nothing
}

func parse(args []string, log io.Writer) (*options, error) {
	o := &options{families: families.All()}
	flags := flag.NewFlagSet("growth", flag.ContinueOnError)
	flags.SetOutput(log)
	o.lustrace.Register(flags, 10*time.Second)
	flags.Func("family", "measure only this `family`: tanks, cache, modes or pipeline", o.chooseFamily)
	flags.Func("sizes", "a `list` of sizes with commas between them, in place of each family's own", o.setSizes)
	flags.IntVar(&o.runs, "runs", 5, "how many runs each figure is the best of")
	flags.IntVar(&o.starts, "starts", 200, "how many runs measure start-up; 0 skips it")
	flags.StringVar(&o.smallModel, "small-model", "examples/asw.lus", "the `model` that measures start-up")
	flags.StringVar(&o.folder, "keep", "", "keep the generated models in this `folder`")
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	if flags.NArg() > 0 || o.runs < 1 {
		return nil, errors.New("growth takes only flags, and -runs must be at least 1")
	}
	return o, nil
}

func (o *options) chooseFamily(name string) error {
	o.families = slices.DeleteFunc(families.All(), func(f families.Family) bool { return f.Name != name })
	if len(o.families) == 0 {
		return errors.New("no such family")
	}
	return nil
}

func (o *options) setSizes(list string) error {
	for field := range strings.SplitSeq(list, ",") {
		n, err := strconv.Atoi(field)
		if err != nil || n < 1 {
			return fmt.Errorf("%q is not a positive number", field)
		}
		o.sizes = append(o.sizes, n)
	}
	return nil
}

func run(ctx context.Context, args []string, page, log io.Writer) (err error) {
	o, err := parse(args, log)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "growth")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	if o.folder == "" {
		o.folder = scratch
	}
	if err := os.MkdirAll(o.folder, 0o755); err != nil {
		return err
	}
	if o.idle, err = buildIdleProgram(ctx, scratch); err != nil {
		return err
	}
	if o.starts > 0 {
		if err := o.reportStartUp(ctx, page); err != nil {
			return err
		}
	}
	return o.reportGrowth(ctx, page, log)
}
