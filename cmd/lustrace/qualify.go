package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/command/qualifycmd"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/mutation"
	"github.com/lustrace/lustrace/internal/mutation/qualify"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts/num"
)

const defaultRandomSteps = 50

func (a *app) qualifyCommand() *cobra.Command {
	var question qualifycmd.Question
	var generate string
	c := &cobra.Command{
		Use:   "qualify FILE... --tests PATH",
		Short: "Say which faults a test suite catches",
		Long: `Put one small fault at a time into the design, and run a test suite on each such
mutant. A test is a CSV file with a row for each step, a column for each input,
and any columns of expected outputs, which are checked first. Each mutant is:

  killed          some test shows another output than the model's
  not-activated   no test gives the faulty equation another value
  not-propagated  some test does, but the error is masked before any output
  equivalent      --generate has proved that no test can kill it`,
		Example: `  lustrace qualify examples/asw3.lus --tests examples/asw-tests
  lustrace qualify examples/pump.lus --random 1000 --steps 50 --prepass firm
  lustrace qualify examples/asw3.lus --tests examples/asw-tests --generate more-tests --compare`,
		Args: needFiles,
		RunE: func(c *cobra.Command, paths []string) error {
			if err := checkSuiteFlags(c, question.Suite); err != nil {
				return err
			}
			if generate != "" {
				if err := os.MkdirAll(generate, 0o777); err != nil {
					return err
				}
				question.Save = func(model, name string, table []byte) (string, error) {
					return a.saveTest(generate, model, name, table)
				}
			} else if !question.HasTests() {
				return errors.New("name the tests with --tests, or ask for some with --random or --generate")
			}
			return a.eachFile(c, paths, func(ctx context.Context, path string) *report.Result {
				return qualifycmd.Run(ctx, &a.options, path, question)
			})
		},
	}
	addSuiteFlags(c, &question.Suite)
	addRealFlags(c, &a.options.Reals)
	addChoice(c, &question.Prepass, "prepass", "how to discard useless tests before the strong run",
		qualify.NoPrepass, qualify.Weak, qualify.Firm)
	flags, mutants := c.Flags(), &question.Mutants
	flags.StringVar(&generate, "generate", "",
		"save in this `folder` tests that kill the living mutants, or prove them equivalent")
	markSaving(c, "generate")
	flags.StringSliceVar(&question.Observe, "observe", nil,
		"the `variables` that tests see, with commas between them (default the outputs)")
	flags.BoolVar(&question.Compare, "compare", false,
		"set the proofs, and the mutants that the properties kill, beside the tests")
	flags.Var(score{&question.FailUnder}, "fail-under",
		"exit 1 if the suite kills less than this share, equivalent mutants aside")
	flags.Var(choices[mutation.Operator]{&mutants.Operators, qualify.Operators()},
		"operator", "the kinds of fault, with commas between them (default all)")
	flags.Var((*positive)(&mutants.MaxMutants), "max-mutants", "take a sample of at most this many (default all)")
	flags.Var((*timeLimit)(&mutants.Limit), "mutant-timeout",
		fmt.Sprintf("the time for the engines' last attempt at one mutant (default %v)", qualify.DefaultLimit))
	a.addSolvingFlags(c)
	return c
}

// addSuiteFlags adds the flags that say which tests to run.
func addSuiteFlags(c *cobra.Command, suite *qualifycmd.Suite) {
	flags := c.Flags()
	flags.StringArrayVar(&suite.Tests, "tests", nil, "the `path` of a test, or of a folder of tests (repeatable)")
	flags.Var((*positive)(&suite.Random.Tests), "random", "run this many random tests that respect the assertions")
	suite.Random.Steps = defaultRandomSteps
	flags.Var((*positive)(&suite.Random.Steps), "steps", "the length of each random test")
	flags.Uint64Var(&suite.Random.Seed, "seed", 1, "the `number` that fixes the random tests")
}

// addRealFlags adds the flags that say how tests compute and compare reals.
func addRealFlags(c *cobra.Command, reals *command.Reals) {
	addChoice(c, &reals.Arithmetic, "arithmetic", "how reals are run", num.Exact, num.Double)
	c.Flags().Var((*tolerance)(&reals.Tolerance), "tolerance",
		"how far a real may be from its expected value (default 0)")
}

// tolerance is a flag that takes a number of at least 0, and keeps its text.
type tolerance string

func (t *tolerance) String() string { return string(*t) }
func (t *tolerance) Type() string   { return "number" }

func (t *tolerance) Set(text string) error {
	if value, isNumber := types.ParseNumber(text); !isNumber || value.Sign() < 0 {
		return errors.New("give a number of at least 0, such as 1e-9")
	}
	*t = tolerance(text)
	return nil
}

func checkSuiteFlags(c *cobra.Command, suite qualifycmd.Suite) error {
	for _, name := range []string{"steps", "seed"} {
		if c.Flags().Changed(name) && suite.Random.Tests == 0 {
			return fmt.Errorf("--%s needs --random", name)
		}
	}
	return nil
}

// saveTest writes MODEL.NAME.csv. The folder may be the suite's own, so a name that is taken gets a number.
func (a *app) saveTest(folder, model, name string, table []byte) (string, error) {
	stem := filepath.Join(folder, stemOf(model)+"."+name)
	for number := 1; ; number++ {
		path := numbered(stem, number) + ".csv"
		if err := a.writer.Create(path, table); !errors.Is(err, fs.ErrExist) {
			return path, err
		}
	}
}
