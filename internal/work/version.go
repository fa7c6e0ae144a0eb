package work

import "runtime/debug"

// Version is the version that the Go tool stamped on this build: a release's
// tag, or a pseudo-version that names the commit.
func Version() string {
	if build, known := debug.ReadBuildInfo(); known && build.Main.Version != "" {
		return build.Main.Version
	}
	return "(devel)"
}
