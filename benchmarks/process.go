package main

import (
	"bytes"
	"cmp"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lustrace/lustrace/internal/report"
)

// grace is how long after its limit a process is killed.
const grace = 2 * time.Second

// cost is what one process took.
type cost struct {
	seconds, processorSeconds float64
	peakBytes                 int64
}

// measure runs a command. Its output goes to a file, since a pipe would wait for any child that it leaves.
func (h *harness) measure(command ...string) (c cost, output []byte) {
	file, err := os.Create(filepath.Join(h.scratch, "output"))
	if !h.check(err) {
		return c, nil
	}
	ctx, cancel := context.WithTimeout(h.ctx, h.limit+grace)
	defer cancel()
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Stdout = file
	leadGroup(cmd)
	start := time.Now()
	err = cmd.Run()
	c.seconds = time.Since(start).Seconds()
	h.check(file.Close())
	if cmd.ProcessState == nil {
		h.check(err)
		return c, nil
	}
	killGroup(cmd.Process) // a solver left behind would slow every later run
	c.processorSeconds = (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
	c.peakBytes = peakBytes(cmd.ProcessState)
	output, err = os.ReadFile(file.Name())
	h.check(err)
	return c, output
}

// answer is one run of lustrace.
type answer struct {
	cost
	*report.Result
}

// ask runs lustrace on a model. A crash is a failure, and gives a result that holds only an error.
func (h *harness) ask(model string, args ...string) answer {
	shared := []string{"--format", "json", "--timeout", h.limit.String(), "--", model}
	c, output := h.measure(slices.Concat([]string{h.lustrace}, args, shared)...)
	results, err := report.ReadJSON(bytes.NewReader(output))
	if err == nil && len(results) == 1 && results[0].Outcome() != report.Broken {
		return answer{c, results[0]}
	}
	h.failf("lustrace %s gave no result for %s", strings.Join(args, " "), model)
	return answer{c, &report.Result{Errors: []report.Diagnostic{{}}}}
}

// askOften returns the run with the median time. It gives up at the first that does not finish.
func (h *harness) askOften(model string, args ...string) answer {
	var answers []answer
	for range h.runs {
		a := h.ask(model, args...)
		if !a.Finished() {
			return a
		}
		answers = append(answers, a)
	}
	slices.SortFunc(answers, func(a, b answer) int { return cmp.Compare(a.seconds, b.seconds) })
	return answers[len(answers)/2]
}
