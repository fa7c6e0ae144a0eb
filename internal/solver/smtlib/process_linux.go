package smtlib

import (
	"os/exec"
	"syscall"
)

// isolate gives the solver a process group of its own, so that Ctrl-C reaches
// only lustrace, and has the kernel end it if lustrace is killed.
func isolate(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
