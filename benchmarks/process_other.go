//go:build !unix

package main

import (
	"os"
	"os/exec"
)

// These systems have no process groups, and report no peak memory.

func leadGroup(*exec.Cmd)              {}
func killGroup(*os.Process)            {}
func peakBytes(*os.ProcessState) int64 { return 0 }
