package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/lustrace/lustrace/internal/analysis"
	"github.com/lustrace/lustrace/internal/report"
)

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use: "lustrace",
		Long: `lustrace proves safety properties of Lustre models, and says which equations
each proof needs.

Exit codes: 0 all is answered and valid; 1 a property is invalid or a gate is
missed; 2 bad usage or input; 3 something is unknown or incomplete; 4 internal error.`,
		Version:       analysis.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.PersistentFlags().StringVar(&a.profile.path, "cpuprofile", "", "write a CPU profile to this `file`")
	root.PersistentFlags().Lookup("cpuprofile").Hidden = true
	root.AddCommand(a.verifyCommand(), a.simulateCommand(), a.checkCommand())
	return root
}

func (a *app) verifyCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "verify FILE...",
		Short: "Prove each property, or give a counterexample",
		Example: `  lustrace verify examples/pump.lus
  lustrace verify --timeout 20s --format json models/*.lus`,
		Args: needFiles,
		RunE: func(c *cobra.Command, paths []string) error {
			return a.eachFile(c, paths, a.options.Verify)
		},
	}
	a.addSolvingFlags(c)
	return c
}

func (a *app) simulateCommand() *cobra.Command {
	var inputs string
	c := &cobra.Command{
		Use:   "simulate FILE --inputs CSV",
		Short: "Run the model on a table of inputs",
		Long: `Run the model on a CSV file that has a column for each input and a row for each
step, and check its properties on that run.`,
		Example: "  lustrace simulate examples/pump.lus --inputs examples/pump.csv",
		Args:    cobra.MatchAll(needFiles, cobra.MaximumNArgs(1)),
		RunE: func(c *cobra.Command, paths []string) error {
			if inputs == "" {
				return errors.New("name the table of inputs with --inputs")
			}
			return a.eachFile(c, paths, func(ctx context.Context, path string) *report.Result {
				return a.options.Simulate(ctx, path, inputs)
			})
		},
	}
	c.Flags().StringVar(&inputs, "inputs", "", "the `CSV` file of inputs")
	a.addModelFlags(c)
	return c
}

func (a *app) checkCommand() *cobra.Command {
	c := &cobra.Command{
		Use:     "check FILE...",
		Short:   "Check that the model is well formed, without solving",
		Example: "  lustrace check examples/*.lus",
		Args:    needFiles,
		RunE: func(c *cobra.Command, paths []string) error {
			return a.eachFile(c, paths, a.options.Check)
		},
	}
	a.addModelFlags(c)
	return c
}

func needFiles(_ *cobra.Command, paths []string) error {
	if len(paths) == 0 {
		return errors.New("name a Lustre file")
	}
	return nil
}

// addModelFlags adds the flags of every command that reads a model.
func (a *app) addModelFlags(c *cobra.Command) {
	flags := c.Flags()
	flags.StringVar(&a.options.Main, "main", "", "the main `node` (default the one marked --%MAIN, or else the last)")
	flags.StringArrayVar(&a.options.Properties, "property", nil, "only the property of this `name` (repeatable)")
	addChoice(c, &a.options.Dialect, "dialect", "the dialect of Lustre", "auto", "jkind")
	addChoice(c, &a.options.Elements, "elements", "what cores are made of", "source", "main", "instance", "expression")
	flags.Var((*timeLimit)(&a.options.Timeout), "timeout", "the time for each file, such as 20s (default no limit)")
	flags.Var((*positive)(&a.options.Jobs), "jobs", "how many processor cores to use (default all)")
	addChoice(c, &a.format, "format", "the form of the results", textFormat, jsonFormat)
	flags.BoolVar(&a.options.Full, "full", false, "abridge nothing: every signal, source line and warning")
	flags.BoolVar(&a.source, "source", false, "include the model's text in JSON")
}

// addSolvingFlags adds those, and the flags of every command that proves properties.
func (a *app) addSolvingFlags(c *cobra.Command) {
	a.addModelFlags(c)
	addChoice(c, &a.options.Engine, "engine", "how to prove", "portfolio", "bmc", "kind", "invgen", "pdr")
	c.Flags().StringVar(&a.traces.path, "counterexample", "", "save each counterexample in this `folder`, as a CSV file for simulate")
}

func addMaxCores(c *cobra.Command, limit *int) {
	c.Flags().Var((*positive)(limit), "max-cores", "stop after this many minimal cores of a property (default no limit)")
}
