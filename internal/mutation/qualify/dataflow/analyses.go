package dataflow

// A file in Kind 2's dialect may hold several analyses, each with a switch that
// lets a proof ignore the assumptions of the others. A test has no such freedom:
// every switch rests at false, so that each body runs under its assumptions, and
// no analysis of modes binds.

import (
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/lustre/instance"
	"github.com/lustrace/lustrace/internal/ts"
)

// IsSwitch reports whether a stream is the switch of an analysis.
func IsSwitch(stream string) bool { return strings.HasPrefix(stream, instance.Switch) }

// WithSwitchesAtRest returns a system that has just the runs that a test can give.
func WithSwitchesAtRest(system *ts.System) *ts.System {
	rested, off := *system, ts.NewBuilder().Bool(false)
	rested.Definitions = slices.Clone(system.Definitions)
	for i, d := range rested.Definitions {
		if IsSwitch(system.Vars[d.Var].Name) {
			rested.Definitions[i].Value = off
		}
	}
	return &rested
}

// analysesModes reports whether a frame is a node without its body, of which nothing is observed.
func (f *frame) analysesModes() bool { return f.call != nil && f.call.Label != "" && !f.node.Analysed }
