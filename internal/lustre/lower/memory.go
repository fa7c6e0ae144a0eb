package lower

import (
	"github.com/lustrace/lustrace/internal/lustre/instance"
	"github.com/lustrace/lustrace/internal/lustre/limit"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/ts"
)

// delay is the chain of pre operators above an expression, innermost first.
// Equal chains are one pointer, and nil is the empty chain.
type delay struct {
	delayKey
	depth int
}

type delayKey struct {
	clock *instance.Instance // whose previous tick this pre reads; nil for the previous step
	outer *delay
}

// memoryKey identifies the variable that carries a stream to a later step.
type memoryKey struct {
	v       int
	delayed bool // the stream is pre v, not v
	clock   *instance.Instance
}

// name returns what the chain puts before the name of a stream.
func (d *delay) name() string {
	switch {
	case d == nil:
		return ""
	case d.clock == nil:
		return d.outer.name() + instance.Pre
	}
	return d.outer.name() + instance.Pre + d.clock.Sampled()
}

// belowPre returns the scope of the operand of a pre that stands in s.
func (l *lowerer) belowPre(s scope) scope {
	key := delayKey{s.in.Clock, s.delay}
	d := l.delays[key]
	if d == nil {
		d = &delay{delayKey: key, depth: 1}
		if s.delay != nil {
			d.depth += s.delay.depth
		}
		if d.depth > limit.PreDepth {
			l.abortf("pre is nested deeper than the limit of %d levels", limit.PreDepth)
		}
		l.delays[key] = d
	}
	return scope{s.in, d}
}

// delayed returns variable v below a chain of pre operators.
func (l *lowerer) delayed(v int, chain *delay) *ts.Term {
	if chain == nil {
		return l.now(v)
	}
	for d := chain; d != nil; d = d.outer {
		if d != chain || d.clock != nil {
			v = l.memory(memoryKey{v: v, delayed: d != chain, clock: d.clock})
		}
	}
	return l.before(v)
}

// memory returns a variable that equals a stream or, given a clock, that
// stream's value at the latest tick. It has the stream's range.
func (l *lowerer) memory(key memoryKey) int {
	l.spend(1)
	if m, made := l.memories[key]; made {
		return m
	}
	declared, value := l.system.Vars[key.v], l.now(key.v)
	if key.delayed {
		declared.Name, value = instance.Pre+declared.Name, l.before(key.v)
	}
	if key.clock != nil {
		declared.Name = key.clock.Sampled() + declared.Name
	}
	m := l.declare(declared)
	if key.clock != nil {
		value = l.b.Ite(l.ticks(key.clock), value, l.before(m))
	}
	l.define(m, value, ts.Fixed)
	l.memories[key] = m
	return m
}

// arrow lowers x -> y. A pre does not move through it: below one, each
// occurrence is a variable with an arbitrary value of its own before step 0.
func (l *lowerer) arrow(e *syntax.Binary, leaf int, s scope) *ts.Term {
	if s.delay == nil {
		return l.b.Ite(l.starting(s.in), l.leaf(e.X, leaf, s), l.leaf(e.Y, leaf, s))
	}
	key := termKey{e, leaf, scope{in: s.in}}
	v, made := l.arrows[key]
	if !made {
		declared := l.scalar(l.tree.ArrowName(s.in, e, leaf), e.Type.Leaf(leaf))
		if declared.Range != nil && !instance.KeepsRange(e) {
			declared.Range = nil
		}
		v = l.declare(declared)
		l.define(v, l.arrow(e, leaf, key.scope), ts.Fixed)
		l.arrows[key] = v
	}
	return l.delayed(v, s.delay)
}
