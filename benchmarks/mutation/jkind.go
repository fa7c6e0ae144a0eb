package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/benchmarks/internal/process"
	"github.com/lustrace/lustrace/internal/report"
)

const (
	mutantsEach = 5
	smallModel  = 3000 // bytes; JKind's cost on these is little more than its start
	jkindLimit  = time.Minute
)

// secondOpinion is what JKind says of some exported mutants of a model.
type secondOpinion struct {
	Killed, Alive, Undecided int // where the two agree, and where either has no verdict
	Conflicts                []string
	CPU                      time.Duration
}

func (o *options) againstJKind(ctx context.Context, page io.Writer, models []string) error {
	small := slices.DeleteFunc(slices.Clone(models), func(path string) bool {
		info, err := os.Stat(path)
		return err != nil || info.Size() > smallModel
	})
	chosen := make([]string, min(o.exported/mutantsEach, len(small)))
	for i := range chosen {
		chosen[i] = small[i*len(small)/len(chosen)]
	}
	opinions, err := each(ctx, o, chosen, func(ctx context.Context, model string) (*secondOpinion, error) {
		inject := []string{"always", "always", "once", "window:2/3"}[slices.Index(chosen, model)%4]
		return remembered(o, model, "jkind", func() (*secondOpinion, error) { return o.askJKind(ctx, model, inject) })
	})
	if err != nil {
		return err
	}
	var all secondOpinion
	for _, s := range opinions {
		all.Killed, all.Alive, all.Undecided = all.Killed+s.Killed, all.Alive+s.Alive, all.Undecided+s.Undecided
		all.Conflicts, all.CPU = append(all.Conflicts, s.Conflicts...), all.CPU+s.CPU
	}
	mutants := all.Killed + all.Alive + all.Undecided + len(all.Conflicts)
	output.Table(page, [][]string{
		{fmt.Sprintf("exported from %d small models", len(opinions)), "mutants"},
		{"killed, and invalid for JKind", output.Count(all.Killed)},
		{"not killed, and valid for JKind", output.Count(all.Alive)},
		{"undecided by either", output.Count(all.Undecided)},
		{"with different verdicts", output.Count(len(all.Conflicts))},
		{"JKind's processor time for each", output.Duration(mean(all.CPU, mutants))},
	})
	if len(all.Conflicts) > 0 {
		return fmt.Errorf("JKind disagrees on %s", strings.Join(all.Conflicts, ", "))
	}
	return nil
}

func (o *options) askJKind(ctx context.Context, model, inject string) (s *secondOpinion, err error) {
	folder, err := os.MkdirTemp("", "mutants")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	answer, err := o.mutate(ctx, model, "--max-mutants", strconv.Itoa(mutantsEach), "--inject", inject, "--export", folder)
	if err != nil {
		return nil, err
	}
	s = &secondOpinion{}
	for _, m := range answer.Result.Mutants {
		path := filepath.Join(folder, m.ID+".lus")
		if err := avoidJKindNames(path); err != nil {
			return nil, err
		}
		run, err := process.Measure(ctx, jkindLimit, append(slices.Clone(o.jkind), path)...)
		if err != nil {
			return nil, err
		}
		s.CPU += run.CPU
		says := func(verdict string) bool { return strings.Contains(string(run.Stdout), "\n"+verdict+" PROPERTIES:") }
		switch killed := m.Status == report.Killed; {
		case run.Killed || says("UNKNOWN") || !killed && len(m.Undecided) > 0:
			s.Undecided++
		case killed && says("INVALID"):
			s.Killed++
		case !killed && says("VALID") && !says("INVALID"):
			s.Alive++
		default: // as when JKind cannot read it
			s.Conflicts = append(s.Conflicts, filepath.Base(model)+" "+m.ID)
		}
	}
	return s, nil
}

// avoidJKindNames renames the variables that JKind left in a model that it wrote.
// It crashes when a mutant's nested pre makes it invent the same names again.
func avoidJKindNames(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return os.WriteFile(path, bytes.ReplaceAll(text, []byte("~flatten"), []byte("~flattened")), 0o644)
}
