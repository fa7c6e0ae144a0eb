package lower

import (
	"github.com/lustrace/lustrace/internal/lustre/instance"
	"github.com/lustrace/lustrace/internal/ts"
)

// clock holds the variables of a condact. The equations of a clocked instance
// hold at every step; only its memories wait for a tick.
type clock struct {
	ticks    int // its condition, and those of the condacts around it
	starting int // no earlier step was a tick
	results  int // the first leaf of what the caller sees
}

func (l *lowerer) declareClock(in *instance.Instance) {
	l.clocks[in] = &clock{
		ticks:    l.declare(ts.Var{Name: in.ClockName(), Sort: ts.Bool}),
		starting: l.declare(ts.Var{Name: in.Prefix + "~init", Sort: ts.Bool}),
		results:  len(l.system.Vars),
	}
	for _, output := range in.Node.Outputs {
		for leaf := range output.Type.Width {
			l.declare(l.scalar(in.ResultName(output, leaf), output.Type.Leaf(leaf)))
		}
	}
}

// defineClock adds:
//
//	ticks    = condition and the caller ticks
//	starting = true -> pre starting and not pre ticks
//	result   = if ticks then output else (default -> pre result)
func (l *lowerer) defineClock(in *instance.Instance) {
	b, c, caller := l.b, l.clocks[in], scope{in: in.Caller}
	l.at = in.Call.Span
	l.define(c.ticks, b.And(l.leaf(in.Call.Clock, 0, caller), l.ticks(in.Caller)), ts.Fixed)
	l.define(c.starting, b.Or(b.First(), b.And(l.before(c.starting), b.Not(l.before(c.ticks)))), ts.Fixed)
	result := c.results
	for i, output := range in.Node.Outputs {
		for leaf := range output.Type.Width {
			idle := b.Ite(b.First(), l.leaf(in.Call.Defaults[i], leaf, caller), l.before(result))
			l.define(result, b.Ite(l.now(c.ticks), l.now(l.index(in, output, leaf)), idle), ts.Fixed)
			result++
		}
	}
}

// ticks returns the formula that an instance runs at this step.
func (l *lowerer) ticks(in *instance.Instance) *ts.Term {
	if in.Clock == nil {
		return l.b.True
	}
	return l.now(l.clocks[in.Clock].ticks)
}

// starting returns the formula that an instance has not run at any earlier step.
func (l *lowerer) starting(in *instance.Instance) *ts.Term {
	if in.Clock == nil {
		return l.b.First()
	}
	return l.now(l.clocks[in.Clock].starting)
}
