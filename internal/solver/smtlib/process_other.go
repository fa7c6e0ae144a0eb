//go:build !unix

package smtlib

import (
	"os"
	"os/exec"
)

func isolate(*exec.Cmd) {}

func kill(process *os.Process) {
	_ = process.Kill() // fails only if it has ended
}
