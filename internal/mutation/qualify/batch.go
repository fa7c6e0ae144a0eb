package qualify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/lustrace/lustrace/internal/mutation/qualify/sim"
	"github.com/lustrace/lustrace/internal/ts/num"
)

const (
	// batchBytes bounds the recording of several tests. Long ones run fewer at a time.
	batchBytes = 256 << 20
	// testBytes bounds the recording of one.
	testBytes = 2 << 30
)

// ErrOverflow says that the model's own run, in double arithmetic, has a number that is too large.
var ErrOverflow = errors.New("a number overflows")

// BatchSize returns how many tests of some length run at once.
func (c *Campaign) BatchSize(steps int) int {
	n := sim.Width
	for n > 1 && c.program.Bytes(n, steps) > batchBytes {
		n--
	}
	return n
}

// CheckLength fails if a test of some steps is too long to record.
func (c *Campaign) CheckLength(steps int) error {
	if most := testBytes / c.program.Bytes(1, 1); steps > most {
		return fmt.Errorf("a test of %d steps is too long: for this model the limit is %d, which fill %d GB",
			steps, most, testBytes>>30)
	}
	return nil
}

// record runs the model on each batch of tests, and calls visit while c.recording holds it.
func (c *Campaign) record(ctx context.Context, tests []*Test, visit func(batch []*Test) error) error {
	if err := c.learnPoints(tests); err != nil {
		return err
	}
	for len(tests) > 0 {
		var stimuli []*sim.Stimulus
		longest := 0
		for _, test := range tests {
			longest = max(longest, len(test.Inputs))
			if len(stimuli) >= c.BatchSize(longest) {
				break
			}
			stimuli = append(stimuli, &test.Stimulus)
		}
		start := time.Now()
		recording, err := c.program.Record(ctx, stimuli, c.recording)
		charge(&c.Effort.Model, start)
		if err != nil {
			return err
		}
		c.recording = recording
		if lane := recording.Overflow.First(); lane < sim.Width && c.options.Arithmetic == num.Double {
			return fmt.Errorf("%w at step %d of test %s", ErrOverflow, recording.Length(lane), tests[lane].Name)
		}
		if err := visit(tests[:len(stimuli)]); err != nil {
			return err
		}
		tests = tests[len(stimuli):]
	}
	return nil
}

// learnPoints compiles anew if tests give rows of functions that the graph has no place for.
func (c *Campaign) learnPoints(tests []*Test) error {
	points := slices.Clone(c.points)
	for _, test := range tests {
		for name := range test.Open {
			if isPoint(name) {
				points = append(points, name)
			}
		}
	}
	slices.Sort(points)
	points = slices.Compact(points)
	if len(points) == len(c.points) {
		return nil
	}
	c.points = points
	return c.compile()
}

// isPoint tells a row of a function, like "f(1, true)", from a value before step 0.
func isPoint(open string) bool { return strings.HasSuffix(open, ")") }
