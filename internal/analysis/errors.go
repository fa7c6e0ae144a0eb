package analysis

import (
	"errors"
	"fmt"
	"strings"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/solver/smt"
	"github.com/lustrace/lustrace/internal/work"
)

// refusal is an error that the input or the options are to blame for.
type refusal []report.Diagnostic

func (r refusal) Error() string { return r[0].Message }

func refusef(format string, args ...any) error {
	return refusal{{Kind: report.InputError, Message: fmt.Sprintf(format, args...)}}
}

// fail records an error, and withdraws every answer. An error that does not
// blame the input or an outside solver is an internal one.
func (j *job) fail(err error) {
	r := j.result
	r.Properties, r.Conjunction, r.Coverage, r.Gates, r.Simulation = []report.Property{}, nil, nil, nil, nil
	r.Mutants, r.Mutation, r.Assertions, r.Qualification = nil, nil, nil, nil
	if located, isLocated := errors.AsType[lustre.Errors](err); isLocated {
		r.Errors = j.diagnostics(located)
	} else if refused, isRefusal := errors.AsType[refusal](err); isRefusal {
		r.Errors = refused
	} else if errors.Is(err, smt.ErrProcess) {
		r.Errors = []report.Diagnostic{{Kind: report.InputError, Message: err.Error()}}
	} else {
		message, details, _ := strings.Cut(strings.TrimPrefix(err.Error(), work.ErrInternal.Error()+": "), "\n")
		r.Errors = []report.Diagnostic{{Kind: report.InternalError, Message: message, Excerpt: details}}
	}
}

func (j *job) warn(kind, message string) {
	j.result.Warnings = append(j.result.Warnings, report.Diagnostic{Kind: kind, Message: message})
}

func (j *job) diagnostics(list []lustre.Diagnostic) []report.Diagnostic {
	var converted []report.Diagnostic
	for _, d := range list {
		var included string
		if d.File != j.result.File {
			included = d.File
		}
		converted = append(converted, report.Diagnostic{
			Kind: string(d.Kind), Message: d.Message, File: included, Line: d.Line, Column: d.Column,
			Excerpt: strings.TrimPrefix(d.String(), d.Headline()+"\n"),
		})
	}
	return converted
}
