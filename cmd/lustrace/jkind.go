package main

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/lustrace/lustrace/cmd/lustrace/internal/jkind"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/report/document"
	"github.com/lustrace/lustrace/internal/report/export"
	"github.com/lustrace/lustrace/internal/report/jkindformat"
	"github.com/lustrace/lustrace/internal/work"
)

func (a *app) jkindCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "jkind [flags] FILE",
		Short: "Stand in for JKind, with its flags, XML and exit codes",
		Long: `Take JKind's command line, so that scripts written for it can call lustrace.

  -ivc, -all_ivcs      one core of each valid property, or every minimal one
  -xml                 write FILE.xml
  -xml_to_stdout       write the XML to standard output
  -main NODE           the main node
  -n DEPTH             the greatest depth of BMC and k-induction
  -timeout SECONDS     the time limit
  -solver z3|cvc5      a solver on PATH, in place of the embedded one
  -no_bmc, -no_k_induction, -no_inv_gen, -pdr_max 0
                       turn an engine off

JKind's other flags are accepted, and each draws a warning.

Exit codes: 0 for every verdict; 254 bad flag; 253 no such file; 252 unreadable
file; 251 syntax error; 250 other error in the model; 248 internal error.`,
		Example:            "  lustrace jkind -all_ivcs -xml examples/asw2.lus",
		DisableFlagParsing: true, // JKind's long flags have one dash
		ValidArgsFunction: func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
			if len(typed) > 0 && typed[0] == '-' {
				return jkind.Flags(), cobra.ShellCompDirectiveNoFileComp
			}
			return []string{"lus"}, cobra.ShellCompDirectiveFilterFileExt
		},
		Run: func(c *cobra.Command, args []string) {
			code, err := a.standIn(c, args)
			a.foreignCode = code
			if err != nil {
				fmt.Fprintln(os.Stderr, "lustrace jkind:", report.Printable(err.Error()))
			}
		},
	}
}

func (a *app) standIn(c *cobra.Command, args []string) (code int, err error) {
	line, err := jkind.Parse(args)
	switch {
	case err != nil:
		return jkind.BadOptions, err
	case line.Help:
		return jkind.Finished, c.Help()
	case line.Version:
		fmt.Fprintln(os.Stderr, "lustrace", work.Version())
		return jkind.Finished, nil
	}
	for _, note := range line.Notes {
		fmt.Fprintln(os.Stderr, "lustrace jkind: warning:", report.Printable(note))
	}
	line.Options.Progress = a.progress.update
	result := a.progress.during(c.Context(), line.File, func(ctx context.Context, _ string) (result *report.Result) {
		result, code = line.Run(ctx)
		return result
	})
	if err := report.WriteDiagnostics(os.Stderr, result, false); err != nil || code != jkind.Finished {
		return code, err
	}
	if err := a.writeAsJKind(line, result); err != nil {
		return jkind.Crashed, err
	}
	return code, nil
}

func (a *app) writeAsJKind(line *jkind.Command, result *report.Result) error {
	if line.XMLToStdout {
		return jkindformat.WriteXML(os.Stdout, result)
	}
	var file export.Output
	switch {
	case line.XML:
		file = export.Output{Path: line.File + ".xml", Format: export.JKind()}
	case line.Excel:
		file = export.Output{Path: line.File + ".xlsx", Format: export.Workbook()}
	default:
		return jkindformat.WriteConsole(os.Stdout, result, true)
	}
	a.protectSources(result)
	if err := file.Save(&a.writer, []*document.Document{document.New(result)}); err != nil {
		return err
	}
	return jkindformat.WriteConsole(os.Stdout, result, false)
}
