//go:build unix && !linux

package smtlib

import (
	"os/exec"
	"syscall"
)

// isolate gives the solver a process group of its own, so that Ctrl-C reaches
// only lustrace.
func isolate(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }
