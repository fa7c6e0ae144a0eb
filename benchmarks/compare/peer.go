package main

import (
	"context"
	"encoding/xml"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mattn/go-shellwords"

	"github.com/lustrace/lustrace/benchmarks/internal/process"
	"github.com/lustrace/lustrace/benchmarks/internal/suite"
	"github.com/lustrace/lustrace/internal/report"
)

// peer is a command that, like JKind, takes "-xml -timeout SECONDS FILE" and writes FILE.xml.
type peer struct {
	name    string
	command []string
}

func parsePeer(text string) (peer, error) {
	name, line, _ := strings.Cut(text, "=")
	command, err := shellwords.Parse(line)
	if err == nil && (name == "" || len(command) == 0) {
		err = errors.New("expected NAME=COMMAND")
	}
	return peer{name, command}, err
}

// attempt runs the peer on a copy of the model, to keep its XML out of the model's folder.
func (p peer) attempt(ctx context.Context, model string, limit time.Duration) (a attempt, err error) {
	text, err := os.ReadFile(model)
	if err != nil {
		return a, err
	}
	folder, err := os.MkdirTemp("", "peer")
	if err != nil {
		return a, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	model = filepath.Join(folder, "model.lus")
	if err := os.WriteFile(model, text, 0o644); err != nil {
		return a, err
	}

	seconds := strconv.Itoa(int(math.Ceil(limit.Seconds())))
	run, err := process.Measure(ctx, limit+suite.Grace, slices.Concat(p.command, []string{"-xml", "-timeout", seconds, model})...)
	verdicts, whole := readVerdicts(model + ".xml")
	a = newAttempt(run, limit, solved, verdicts)
	switch {
	case a.count(report.Unknown) > 0:
		a.status = unsolved
	case a.status == solved && (!whole || len(verdicts) == 0):
		a.status = refused
	}
	return a, err
}

// readVerdicts reads as far as it can, since the verdicts of a peer that was
// killed may still contradict another tool's.
func readVerdicts(path string) (verdicts map[string]report.Verdict, whole bool) {
	var results struct {
		Properties []struct {
			Name   string `xml:"name,attr"`
			Answer string
		} `xml:"Property"`
	}
	text, err := os.ReadFile(path)
	whole = err == nil && xml.Unmarshal(text, &results) == nil
	verdicts = map[string]report.Verdict{}
	for _, p := range results.Properties {
		switch strings.TrimSpace(p.Answer) {
		case "valid":
			verdicts[p.Name] = report.Valid
		case "falsifiable":
			verdicts[p.Name] = report.Invalid
		default:
			verdicts[p.Name] = report.Unknown
		}
	}
	return verdicts, whole
}
