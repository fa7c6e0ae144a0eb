package ts

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Handle is what the public ts.System is made of. That type has Handle's
// fields but none of its methods, so only this module can look inside.
type Handle struct{ content *Content }

// Content is a System with what the public packages need to know about it.
type Content struct {
	*System
	// Invariants lists the properties that should be valid, and so no reachability check.
	Invariants []int
	Promises   []Promise
	// Confirm, if set, checks a counterexample by other means than the System.
	Confirm func(trace *Trace, property int) error
}

// NewHandle wraps a system.
func NewHandle(content *Content) Handle { return Handle{content} }

// Open returns the content. The zero Handle has an empty system.
func (h Handle) Open() *Content { return cmp.Or(h.content, &Content{System: &System{}}) }

// Choose returns the invariants with some names or, given none, all of them.
func (c *Content) Choose(names []string) (chosen []int, err error) {
	for _, name := range names {
		i := slices.IndexFunc(c.Invariants, func(p int) bool { return c.Properties[p].Name == name })
		if i < 0 {
			return nil, fmt.Errorf("no property is called %q", name)
		}
		chosen = append(chosen, c.Invariants[i])
	}
	if chosen == nil {
		chosen = c.Invariants
	}
	if len(chosen) == 0 {
		return nil, errors.New("the system has no property")
	}
	return chosen, nil
}

// TraceHandle is to the public ts.Trace what Handle is to its System.
type TraceHandle struct {
	system *System
	trace  *Trace
}

// NewTraceHandle wraps a trace of a system.
func NewTraceHandle(system *System, trace *Trace) TraceHandle { return TraceHandle{system, trace} }

// Open returns the trace and its system.
func (h TraceHandle) Open() (*System, *Trace) {
	return cmp.Or(h.system, &System{}), cmp.Or(h.trace, &Trace{})
}
