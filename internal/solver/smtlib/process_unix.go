//go:build unix

package smtlib

import (
	"os"
	"syscall"
)

// kill ends the whole group, since the solver on PATH may be a wrapper script.
func kill(process *os.Process) {
	_ = syscall.Kill(-process.Pid, syscall.SIGKILL) // fails only if it has ended
}
