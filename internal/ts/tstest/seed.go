package tstest

import (
	"flag"
	"os"
	"strconv"
	"testing"
)

// Main runs a package's tests with rapid seeded and set to a number of cases.
// The flags -rapid.seed and -rapid.checks override both.
func Main(m *testing.M, cases int) {
	for name, value := range map[string]string{
		"rapid.seed": "1", "rapid.checks": strconv.Itoa(cases), "rapid.nofailfile": "true",
	} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}
