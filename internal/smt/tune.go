package smt

import (
	"os"
	"strconv"
)

func Tune(name string, def int) int {
	if v, err := strconv.Atoi(os.Getenv(name)); err == nil {
		return v
	}
	return def
}
