// Package jkind answers JKind's command line, so that scripts written for it can call lustrace.
package jkind

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/suggest"
)

// Command is a command line of JKind's.
type Command struct {
	File                 string
	Options              command.Options
	Mode                 report.Mode // empty if no core is wanted
	XML, XMLToStdout     bool
	Excel, Help, Version bool
	// Notes names each flag that cannot be honoured, and says what happens instead.
	Notes []string
}

// switches maps each flag without a value to the note that it draws, if any.
func switches() map[string]string {
	return map[string]string{
		"ivc": "", "all_ivcs": "", "xml": "", "xml_to_stdout": "", "help": "", "version": "",
		"no_bmc": "", "no_k_induction": "", "no_inv_gen": "",
		"excel":      "the workbook is FILE.xlsx, in lustrace's layout",
		"induct_cex": "no inductive counterexample is given",
		"no_slicing": "verdicts do not depend on slicing, and traces leave out what the property does not read",
		"scratch":    "no debugging file is written",
		"smooth":     "counterexamples are not smoothed",
	}
}

// settings does the same for the flags with a value.
func settings() map[string]string {
	return map[string]string{
		"main": "", "n": "", "timeout": "", "solver": "", "pdr_max": "",
		"read_advice":  "no advice is read",
		"write_advice": "no advice is written",
	}
}

// Flags lists every flag, with its dash.
func Flags() (flags []string) {
	for _, notes := range []map[string]string{switches(), settings()} {
		for name := range notes {
			flags = append(flags, "-"+name)
		}
	}
	slices.Sort(flags)
	return flags
}

// given holds the flags of a command line, by name.
type given map[string]string

func (g given) has(name string) bool {
	_, found := g[name]
	return found
}

// count reads a number as JKind does, which takes one out of range for the nearest in range.
func (g given) count(name string) (int, error) {
	n, err := strconv.ParseInt(g[name], 10, 32)
	if err != nil && g.has(name) && !errors.Is(err, strconv.ErrRange) {
		return 0, fmt.Errorf("-%s needs a whole number, not %q", name, g[name])
	}
	return int(min(max(n, 0), math.MaxInt32)), nil
}

// Parse reads the arguments.
func Parse(args []string) (*Command, error) {
	c, flags := &Command{}, given{}
	var files []string
	for ; len(args) > 0; args = args[1:] {
		name := strings.TrimPrefix(strings.TrimPrefix(args[0], "-"), "-")
		note, isSwitch := switches()[name]
		otherNote, isSetting := settings()[name]
		switch {
		case name == args[0] || args[0] == "-":
			files = append(files, args[0])
			continue
		case isSwitch:
			flags[name] = ""
		case !isSetting:
			return nil, fmt.Errorf("unknown flag %s%s", args[0], suggest.Hint("-"+name, Flags()))
		case len(args) == 1:
			return nil, fmt.Errorf("%s needs a value", args[0])
		default:
			flags[name], note, args = args[1], otherNote, args[1:]
		}
		if note != "" {
			c.note("-"+name, note)
		}
	}
	c.Help, c.Version = flags.has("help"), flags.has("version")
	if c.Help || c.Version {
		return c, nil
	}
	if len(files) != 1 {
		return nil, errors.New("name one Lustre file")
	}
	c.File, c.Options = files[0], command.Options{Main: flags["main"], Dialect: "jkind", Elements: "instance"}
	return c, errors.Join(c.chooseOutput(flags), c.chooseEngines(flags), c.chooseLimits(flags), c.chooseSolver(flags))
}

func (c *Command) note(flag, instead string) {
	c.Notes = append(c.Notes, flag+" is not honoured: "+instead)
}

func (c *Command) chooseOutput(flags given) error {
	if flags.has("all_ivcs") {
		c.Mode = report.AllMode
	} else if flags.has("ivc") {
		c.Mode = report.ApproxMode
	}
	c.XML, c.XMLToStdout, c.Excel = flags.has("xml"), flags.has("xml_to_stdout"), flags.has("excel")
	if c.XML && c.XMLToStdout || c.Excel && (c.XML || c.XMLToStdout) {
		return errors.New("give only one of -xml, -xml_to_stdout and -excel")
	}
	return nil
}

func (c *Command) chooseEngines(flags given) error {
	instances, err := flags.count("pdr_max")
	if err != nil {
		return err
	}
	engines := engine.Portfolio
	for _, off := range []struct {
		isOff   bool
		engines engine.Engines // each engine takes with it those that need it
	}{
		{flags.has("no_bmc"), engine.BMC | engine.KInduction | engine.Invariants | engine.Acceleration},
		{flags.has("no_k_induction"), engine.KInduction | engine.Invariants},
		{flags.has("no_inv_gen"), engine.Invariants},
		{flags.has("pdr_max") && instances == 0, engine.PDR},
	} {
		if off.isOff {
			engines &^= off.engines
		}
	}
	if instances > 1 {
		c.note("-pdr_max "+flags["pdr_max"], "lustrace chooses how many PDRs run")
	}
	c.Options.Engines = engines
	if engines == 0 {
		return errors.New("no engine is left that could give a verdict")
	}
	return nil
}

func (c *Command) chooseLimits(flags given) error {
	depth, depthErr := flags.count("n")
	if flags.has("n") && depth == 0 {
		c.note("-n "+flags["n"], "the depth is 1")
		depth = 1
	}
	seconds, timeErr := flags.count("timeout")
	c.Options.MaxDepth = depth
	if flags.has("timeout") {
		c.Options.Timeout = max(time.Duration(seconds)*time.Second, time.Nanosecond)
	}
	return errors.Join(depthErr, timeErr)
}

func (c *Command) chooseSolver(flags given) error {
	switch solver := flags["solver"]; solver {
	case "", "gini", "z3", "cvc5":
		c.Options.Solver = solver
	case "smtinterpol", "yices", "yices2", "cvc4", "mathsat":
		c.note("-solver "+solver, "the embedded solver is used")
	default:
		return fmt.Errorf("unknown solver %s; choose from gini, z3, cvc5", solver)
	}
	return nil
}
