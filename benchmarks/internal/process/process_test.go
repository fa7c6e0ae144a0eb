//go:build unix

package process_test

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/lustrace/lustrace/benchmarks/internal/process"
)

func TestOutputAndExitCode(t *testing.T) {
	run, err := process.Measure(t.Context(), time.Minute, "sh", "-c", "echo out; echo err >&2; exit 3")
	if err != nil || string(run.Stdout) != "out\n" || string(run.Stderr) != "err\n" || run.ExitCode != 3 || run.Killed || run.PeakBytes < 1<<18 {
		t.Fatalf("got %+v, %v", run, err)
	}
}

func TestLimitKillsChildrenToo(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	written := make(chan string)
	go func() { // the pipe ends when the child that holds it does
		var text []byte
		if file, err := os.Open(pipe); err == nil {
			text, _ = io.ReadAll(file)
			_ = file.Close()
		}
		written <- string(text)
	}()
	run, err := process.Measure(t.Context(), time.Second, "sh", "-c", `(echo started; sleep 20; echo survived) >"$0" & wait`, pipe)
	if err != nil || !run.Killed {
		t.Fatalf("got %+v, %v", run, err)
	}
	if text := <-written; text != "started\n" {
		t.Errorf("the child wrote %q", text)
	}
}

func TestNoMeasurementIsAnError(t *testing.T) {
	if _, err := process.Measure(t.Context(), time.Minute, filepath.Join(t.TempDir(), "absent")); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing program gave %v", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := process.Measure(ctx, time.Minute, "sleep", "20"); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("an interrupted run gave %v", err)
	}
}
