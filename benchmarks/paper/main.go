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

	"github.com/lustrace/lustrace/benchmarks/internal/suite"
)

func main() { os.Exit(suite.Main(run, os.Args[1:], os.Stdout, os.Stderr)) }

func run(ctx context.Context, args []string, page, log io.Writer) (err error) {
	flags := flag.NewFlagSet("paper [flags] FOLDER", flag.ContinueOnError)
	flags.SetOutput(log)
	e := &experiment{}
	if err := e.Parse(flags, args); err != nil {
		return err
	}
	e.Name = cmp.Or(e.Name, e.Sample.Name+"-"+e.Elements)
	for _, path := range e.Sample.Models {
		fmt.Fprintf(log, "%d/%d %s\n", e.reached+1, len(e.Sample.Models), filepath.Base(path))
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
