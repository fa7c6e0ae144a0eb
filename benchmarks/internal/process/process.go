// Package process runs a command to its end, and measures it.
package process

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// Run is what one process did.
type Run struct {
	Stdout, Stderr []byte
	ExitCode       int
	// Killed says that the process reached its limit.
	Killed bool
	// Elapsed is the wall-clock time from its start to its exit.
	Elapsed time.Duration
	// CPU is the processor time of the process and of the children that it waited for.
	CPU time.Duration
	// PeakBytes is the largest resident size of the process, or of any one child
	// that it waited for. Linux starts the count at the caller's own peak.
	PeakBytes int64
}

// Measure runs a command, and kills it and all that it started at the limit.
// An error means that it could not be started, or that ctx ended.
func Measure(ctx context.Context, limit time.Duration, command ...string) (run Run, err error) {
	// A pipe would make the process wait for its reader, and the reader for stray children.
	folder, err := os.MkdirTemp("", "measure")
	if err != nil {
		return run, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	stdout, err := os.Create(filepath.Join(folder, "stdout"))
	if err != nil {
		return run, err
	}
	defer func() { err = errors.Join(err, stdout.Close()) }()
	stderr, err := os.Create(filepath.Join(folder, "stderr"))
	if err != nil {
		return run, err
	}
	defer func() { err = errors.Join(err, stderr.Close()) }()

	if run, err = execute(ctx, limit, command, stdout, stderr); err != nil {
		return run, err
	}
	if run.Stdout, err = os.ReadFile(stdout.Name()); err != nil {
		return run, err
	}
	run.Stderr, err = os.ReadFile(stderr.Name())
	return run, err
}

func execute(ctx context.Context, limit time.Duration, command []string, stdout, stderr *os.File) (Run, error) {
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	cmd := exec.CommandContext(limited, command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = stdout, stderr
	leadGroup(cmd)

	start := time.Now()
	err := cmd.Run()
	elapsed, killed := time.Since(start), limited.Err() != nil
	if cmd.ProcessState == nil {
		return Run{}, err
	}
	killGroup(cmd.Process) // a solver left behind would slow every later run
	cpu := cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	return Run{ExitCode: cmd.ProcessState.ExitCode(), Killed: killed, Elapsed: elapsed, CPU: cpu, PeakBytes: peakBytes(cmd.ProcessState)}, ctx.Err()
}
