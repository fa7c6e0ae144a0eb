// Command mutation measures mutate on a folder of models: its cost, its short
// cuts against --naive, its verdicts against JKind's, and its scores against
// those of proofs. See docs/benchmarks.md.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/lustrace/lustrace/benchmarks/internal/suite"
	"github.com/lustrace/lustrace/internal/lustre"
)

func main() { os.Exit(suite.Main(run, os.Args[1:], os.Stdout, os.Stderr)) }

type options struct {
	lustrace      suite.Lustrace
	mutantTimeout time.Duration
	every         int
	workers       int
	naive         bool
	jkind         []string
	exported      int
	results       string
	until         time.Time // no run starts later, unless it is zero
}

func run(ctx context.Context, args []string, page, log io.Writer) error {
	o := &options{}
	flags := flag.NewFlagSet("mutation", flag.ContinueOnError)
	flags.SetOutput(log)
	o.lustrace.Register(flags, 5*time.Minute)
	flags.DurationVar(&o.mutantTimeout, "mutant-timeout", time.Second, "the time for the last attempt at one mutant")
	flags.IntVar(&o.every, "every", 1, "take every `n`th of the folder's one-node models")
	flags.IntVar(&o.workers, "workers", 1, "how many runs go on at once, each on one core")
	flags.BoolVar(&o.naive, "naive", false, "compare with --naive")
	flags.Func("jkind", "compare with JKind, which this `command` starts", func(command string) error {
		o.jkind = strings.Fields(command)
		return nil
	})
	flags.IntVar(&o.exported, "exported", 200, "how many mutants JKind gets")
	flags.StringVar(&o.results, "results", "", "keep each run's result in this `folder`, and do not repeat a run that it holds")
	budget := flags.Duration("for", 0, "start no run after this long, and sum up those that are done")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() != 1 || o.every < 1 || o.workers < 1 {
		return errors.New("name one folder of models; -every and -workers must be at least 1")
	}
	if *budget > 0 {
		o.until = time.Now().Add(*budget)
	}
	models, err := oneNodeModels(flags.Arg(0), o.every)
	switch {
	case err != nil:
		return err
	case o.jkind != nil:
		return o.againstJKind(ctx, page, models)
	case o.naive:
		return o.againstNaive(ctx, page, models)
	}
	return o.sweep(ctx, page, models)
}

func oneNodeModels(folder string, every int) (models []string, err error) {
	sample, err := suite.Draw(folder, 1)
	found := 0
	for _, path := range sample.Models {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		if model, err := lustre.Load(path, data, ""); err == nil && len(model.Tree().File.Nodes) == 1 {
			if found++; (found-1)%every == 0 {
				models = append(models, path)
			}
		}
	}
	return models, err
}

// each works on the models in a shuffled order, so that those done when the time is up are a fair sample.
func each[T any](ctx context.Context, o *options, models []string, work func(ctx context.Context, model string) (*T, error)) ([]*T, error) {
	results := make([]*T, len(models))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(o.workers)
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(len(models)) {
		group.Go(func() (err error) {
			results[i], err = work(ctx, models[i])
			return err
		})
	}
	err := group.Wait()
	return slices.DeleteFunc(results, func(result *T) bool { return result == nil }), err
}

// remembered returns a kept result, or else measures and keeps it. It returns nil once the time is up.
func remembered[T any](o *options, model, kind string, measure func() (*T, error)) (*T, error) {
	path := filepath.Join(o.results, filepath.Base(model)+"."+kind+".json")
	if data, err := os.ReadFile(path); o.results != "" && err == nil {
		result := new(T)
		return result, json.Unmarshal(data, result)
	}
	if !o.until.IsZero() && time.Now().After(o.until) {
		return nil, nil
	}
	result, err := measure()
	if err != nil || o.results == "" {
		return result, err
	}
	data, err := json.Marshal(result)
	return result, errors.Join(err, os.MkdirAll(o.results, 0o755), os.WriteFile(path, data, 0o644))
}
