//go:build unix

package main

import (
	"bytes"
	"context"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/lustrace/lustrace/internal/testkit"
)

// interruptOnTerminal starts a proof that cannot end, presses Ctrl-C once the
// progress line tells of it, and returns all that the terminal was sent.
func interruptOnTerminal(t *testing.T, noColour string) string {
	model := testkit.File(t, "slow.lus", "node slow() returns (ok: bool); var n: int;\n"+
		"let n = 0 -> pre n + 1; ok = n < 1000000000000; --%PROPERTY ok;\ntel\n")
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute) // only so that a failure ends
	defer cancel()
	command := exec.CommandContext(ctx, "lustrace", "verify", model)
	command.Env = append(os.Environ(), "TERM=xterm", "CLICOLOR_FORCE=", "NO_COLOR="+noColour)
	terminal, err := pty.Start(command)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = terminal.Close() }()
	var screen bytes.Buffer
	for !strings.Contains(screen.String(), "slow.lus: proving 1 property") {
		if _, err := io.CopyN(&screen, terminal, 1); err != nil {
			t.Fatalf("no progress in %q: %v", &screen, err)
		}
	}
	if _, err := terminal.WriteString("\x03"); err != nil {
		t.Fatal(err)
	}
	_, _ = io.Copy(&screen, terminal) // on Linux, the end of the output is an error
	if err := command.Wait(); ctx.Err() != nil {
		t.Fatalf("Ctrl-C did not stop it: %v", err)
	}
	return screen.String()
}

func TestTerminalGetsColourAndLosesProgress(t *testing.T) {
	screen := interruptOnTerminal(t, "")
	if !regexp.MustCompile(`(?s)\r\x1b\[K\x1b\[1m[^\r]*slow.lus, node slow.*\x1b\[33munknown`).MatchString(screen) {
		t.Errorf("want the progress line erased, and then a verdict in colour, but got %q", screen)
	}
}

func TestNoColourLeavesOnlyProgress(t *testing.T) {
	screen := strings.ReplaceAll(interruptOnTerminal(t, "1"), eraseLine, "")
	if strings.Contains(screen, "\x1b") || !strings.Contains(screen, "unknown") {
		t.Errorf("want a verdict without colour, but got %q", screen)
	}
}
