package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/suggest"
)

// worded is a flag that takes its values from a list.
type worded interface{ words() []string }

// addCompletions teaches a shell each command's files, and the values of its
// flags. It does nothing unless a shell is asking.
func addCompletions(root *cobra.Command, args []string) {
	if len(args) == 0 || args[0] != cobra.ShellCompRequestCmd && args[0] != cobra.ShellCompNoDescRequestCmd {
		return
	}
	for _, c := range root.Commands() {
		if c.ValidArgsFunction == nil {
			extensions := []string{"lus"}
			if c.Name() == "report" {
				extensions = append(extensions, "json")
			}
			c.ValidArgsFunction = cobra.FixedCompletions(extensions, cobra.ShellCompDirectiveFilterFileExt)
		}
		c.Flags().VisitAll(func(flag *pflag.Flag) {
			if complete := completion(flag); complete != nil {
				_ = c.RegisterFlagCompletionFunc(flag.Name, complete) // it fails only where the command has its own
			}
		})
	}
}

func completion(flag *pflag.Flag) cobra.CompletionFunc {
	if list, isWorded := flag.Value.(worded); isWorded {
		return cobra.FixedCompletions(list.words(), cobra.ShellCompDirectiveNoFileComp)
	}
	switch flag.Name {
	case "requirements":
		return cobra.FixedCompletions([]string{"csv", "tsv", "txt", "xlsx"}, cobra.ShellCompDirectiveFilterFileExt)
	case "property":
		return fromModel(func(r *report.Result) []string {
			return namesOf(r.Properties, func(p report.Property) string { return p.Name })
		})
	case "why":
		return fromModel(func(r *report.Result) []string {
			return namesOf(r.Elements, func(e report.Element) string { return e.Name })
		})
	case "main":
		return fromModel(func(r *report.Result) []string {
			return namesOf(r.Elements, func(e report.Element) string { return e.Node })
		})
	}
	return nil
}

// fromModel completes with names from the first file on the command line.
func fromModel(names func(*report.Result) []string) cobra.CompletionFunc {
	return func(c *cobra.Command, paths []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(paths) == 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		main, _ := c.Flags().GetString("main")
		options := command.Options{Main: main}
		if elements := c.Flags().Lookup("elements"); elements != nil {
			options.Elements = elements.Value.String()
		}
		return names(options.Check(c.Context(), paths[0])), cobra.ShellCompDirectiveNoFileComp
	}
}

func namesOf[T any](items []T, name func(T) string) []string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = name(item)
	}
	return slices.Compact(names)
}

// suggestFlag adds the nearest flag to the error about an unknown one.
func suggestFlag(c *cobra.Command, err error) error {
	unknown, isUnknown := errors.AsType[*pflag.NotExistError](err)
	if !isUnknown {
		return err
	}
	var names []string
	c.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
	typed := unknown.GetSpecifiedName()
	if group := unknown.GetSpecifiedShortnames(); group != "" { // a long flag with one dash
		typed = group
	}
	return fmt.Errorf("%w%s", err, suggest.Hint("--"+typed, names))
}
