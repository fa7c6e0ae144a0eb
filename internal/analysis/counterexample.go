package analysis

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/csvtrace"
	"github.com/lustrace/lustrace/internal/lustre/instance"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/ts"
)

// replay is an engine's trace that the interpreter has confirmed. It may refute several properties.
type replay struct {
	*job
	trace     *ts.Trace
	run       *lustre.Run
	signals   []lustre.Signal
	influence *influence
}

// replay runs a trace through the interpreter, on the model less the elements that f lacks.
func (j *job) replay(ctx context.Context, trace *ts.Trace, f *influence) (*replay, error) {
	run, err := j.lowered.Replay(ctx, trace, f.removed)
	if err != nil {
		return nil, fmt.Errorf("a counterexample does not replay: %w", err)
	}
	return &replay{j, trace, run, run.Signals(), f}, nil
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
		if found.Omitted {
			continue
		}
		v, signal := indices[found.Name], convertSignal(found)
		signal.Decisive, signal.Unread, signal.Freed = decisive.during[v], !read[v] && !decisive.during[v], r.influence.freed[v]
		if r.options.Full || signal.Role == report.Input || signal.Decisive || read[v] && !found.Called {
			trace.Signals = append(trace.Signals, signal)
		}
	}
	trace.Signals = slices.Concat(trace.Signals, r.clocks(decisive), r.freedExpressions(decisive))
	for i := range trace.Open {
		switch open := &trace.Open[i]; open.Cause {
		case report.Function:
			function, _, _ := strings.Cut(open.Name, "(")
			open.Decisive = decisive.functions[function]
		case report.BeforeStart:
			v, isVar := indices[csvtrace.Stream(open.Name)]
			open.Decisive = isVar && decisive.before[v] && !instance.IsSwitch(csvtrace.Stream(open.Name))
		}
	}
	return trace, nil
}

// clocks shows when each decisive condact ticks, which no variable of the model need tell.
func (r *replay) clocks(decisive *dynamicSlice) (signals []report.Signal) {
	suffix := new(instance.Instance).ClockName()
	for v, isDecisive := range decisive.during {
		if name := r.system.Vars[v].Name; isDecisive && strings.HasSuffix(name, "."+suffix) {
			clock := report.Signal{Name: name, Type: "bool", Role: report.Local, Decisive: true}
			for _, values := range r.trace.Steps {
				clock.Values = append(clock.Values, strconv.FormatBool(values[v].IsOne()))
			}
			signals = append(signals, clock)
		}
	}
	return signals
}

// freedExpressions shows the values that stand in for removed expressions, at the steps that read them.
func (r *replay) freedExpressions(decisive *dynamicSlice) (signals []report.Signal) {
	for v, isFreed := range r.influence.freed {
		variable := r.system.Vars[v]
		if !isFreed || !decisive.during[v] || slices.ContainsFunc(r.signals, func(s lustre.Signal) bool { return s.Name == variable.Name }) {
			continue
		}
		part := report.Signal{
			Name: variable.Name, Type: [...]string{ts.Bool: "bool", ts.Int: "int", ts.Real: "real"}[variable.Sort],
			Role: report.Local, Values: make([]string, r.run.Length()), Decisive: true, Freed: true,
		}
		for _, open := range r.run.OpenValues() {
			if open.Cause == lustre.Removed && open.Name == part.Name {
				part.Values[open.Step] = open.Value
			}
		}
		signals = append(signals, part)
	}
	return signals
}

func convertSignal(s lustre.Signal) report.Signal {
	return report.Signal{Name: s.Name, Type: s.Type, Role: report.Role(s.Role), Values: s.Values}
}

// openValues leaves out those of removed elements, which show as signals.
func openValues(run *lustre.Run) []report.OpenValue { return describeOpen(run.OpenValues()) }

func describeOpen(list []lustre.OpenValue) []report.OpenValue {
	var values []report.OpenValue
	for _, open := range list {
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
