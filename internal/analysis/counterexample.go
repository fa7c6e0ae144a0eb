package analysis

import (
	"context"
	"fmt"

	"github.com/lustrace/lustrace/internal/csvtrace"
	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts"
)

// replay is an engine's trace that the interpreter has confirmed. It may refute several properties.
type replay struct {
	*job
	trace     *ts.Trace
	removed   ts.Set
	run       *lustre.Run
	signals   []lustre.Signal
	influence influence
}

// replay runs a trace through the interpreter, on the model less some elements.
func (j *job) replay(ctx context.Context, trace *ts.Trace, removed ts.Set) (*replay, error) {
	run, err := j.lowered.Replay(ctx, trace, removed)
	if err != nil {
		return nil, fmt.Errorf("a counterexample does not replay: %w", err)
	}
	return &replay{j, trace, removed, run, run.Signals(), newInfluence(j.system, removed)}, nil
}

// counterexample shows the failure of a property. To stay small, it has only
// the inputs, the main node's signals that the property depends on, and the
// decisive signals of called nodes.
func (r *replay) counterexample(property int) (*report.Trace, error) {
	p := &r.system.Properties[property]
	if !r.run.Refutes(property) {
		return nil, fmt.Errorf("the counterexample to %s replays, but the property holds at its end", p.Name)
	}
	read, decisive := r.influence.read(p.Holds), r.influence.decisive(p.Holds, r.trace)
	indices := r.varIndices()
	trace := &report.Trace{Length: r.run.Length(), Signals: []report.Signal{}, Open: openValues(r.run)}
	for _, found := range r.signals {
		v, signal := indices[found.Name], convertSignal(found)
		signal.Decisive, signal.Unread, signal.Freed = decisive.now[v], !read[v], r.influence.freed[v]
		if r.options.Full || signal.Role == report.Input || signal.Decisive || read[v] && !found.Called {
			trace.Signals = append(trace.Signals, signal)
		}
	}
	for i := range trace.Open {
		open := &trace.Open[i]
		v, isVar := indices[csvtrace.Stream(open.Name)]
		open.Decisive = !isVar || open.Cause == report.BeforeStart && decisive.before[v]
	}
	return trace, nil
}

func convertSignal(s lustre.Signal) report.Signal {
	return report.Signal{Name: s.Name, Type: s.Type, Role: report.Role(s.Role), Values: s.Values}
}

// openValues leaves out those of removed elements, which show as signals.
func openValues(run *lustre.Run) []report.OpenValue {
	var values []report.OpenValue
	for _, open := range run.OpenValues() {
		if open.Cause != lustre.Removed {
			values = append(values, report.OpenValue{Name: csvtrace.Heading(open), Cause: report.Cause(open.Cause), Step: max(open.Step, 0), Value: open.Value})
		}
	}
	return values
}

func varIndices(system *ts.System) map[string]int {
	indices := make(map[string]int, len(system.Vars))
	for i, v := range system.Vars {
		indices[v.Name] = i
	}
	return indices
}
