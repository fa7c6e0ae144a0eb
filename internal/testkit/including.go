package testkit

import (
	"os"
	"path/filepath"
	"testing"
)

// Including writes a model in two files. It returns the model's path, and the name by which results know the other.
func Including(t testing.TB) (path, library string) {
	t.Helper()
	path = File(t, "top.lus", `include "lib.lus"
node top() returns (n: int; idle: bool);
let
  n, idle = count();
tel
`)
	library = filepath.Join(filepath.Dir(path), "lib.lus")
	err := os.WriteFile(library, []byte(`node count() returns (n: int; idle: bool);
let
  n = 0 -> pre n + 1;
  idle = false;
  check "natural" n >= 0;
tel
`), 0o666)
	if err != nil {
		t.Fatal(err)
	}
	return path, library
}
