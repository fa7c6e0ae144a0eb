// Command paper repeats the experiment of "Proof-Based Coverage Metrics for
// Formal Verification" on a folder of models, and writes it as Markdown. See
// docs/benchmarks.md.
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
	"time"

	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/benchmarks/internal/suite"
)

func main() { os.Exit(suite.Main(run, os.Args[1:], os.Stdout, os.Stderr)) }

type options struct {
	lustrace suite.Lustrace
	elements string
	sample   suite.Sample
	out      output.Folder
	name     string
}

func parse(args []string, log io.Writer) (o *options, err error) {
	o = &options{}
	flags := flag.NewFlagSet("paper [flags] FOLDER", flag.ContinueOnError)
	flags.SetOutput(log)
	o.lustrace.Register(flags, 20*time.Second)
	flags.StringVar(&o.elements, "elements", "source", "lustrace's --elements")
	every := flags.Int("every", 1, "take one model in `N`")
	flags.StringVar((*string)(&o.out), "out", "bin/benchmarks", "the `folder` for the charts and the CSV file")
	flags.StringVar(&o.name, "name", "", "how the `name` of each of those files starts (default FOLDER-ELEMENTS)")
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	if flags.NArg() != 1 {
		return nil, errors.New("paper takes its flags, and then one folder of models")
	}
	o.sample, err = suite.Draw(flags.Arg(0), *every)
	o.name = cmp.Or(o.name, o.sample.Name+"-"+o.elements)
	return o, err
}

func run(ctx context.Context, args []string, page, log io.Writer) error {
	o, err := parse(args, log)
	if err != nil {
		return err
	}
	if err := o.out.Create(); err != nil {
		return err
	}
	e := &experiment{options: o}
	for _, path := range o.sample.Models {
		fmt.Fprintf(log, "%d/%d %s\n", e.reached+1, len(o.sample.Models), filepath.Base(path))
		if err = e.measure(ctx, path); err != nil {
			break
		}
		e.reached++
	}
	if e.reached == 0 {
		return err
	}
	if len(e.failures) > 0 {
		err = errors.Join(err, fmt.Errorf("failures: %d", len(e.failures)))
	}
	return errors.Join(err, e.write(page)) // a long run that is stopped keeps what it has
}
