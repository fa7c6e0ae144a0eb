package refine

import (
	"math/big"
	"slices"
	"sort"

	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Coverage is the state coverage for one output.
type Coverage struct {
	Output           int
	Asked, Uncovered *big.Int
	Gaps             []Gap
	// Described says that every uncovered state is in some gap.
	Described bool

	// drawn says, by vertex of the drawing, whether the state is uncovered.
	drawn []bool
}

// Gap is a condition that only uncovered states meet, of those that are reachable.
type Gap struct {
	Condition circuit.Condition
	States    *big.Int
	Run       *circuit.Run // a shortest one to a state that earlier gaps leave out
}

func (a *analysis) cover(s circuit.Solver, output int) (Coverage, error) {
	c := Coverage{Output: output}
	set, err := s.Uncovered(output, a.Options.Coverage[output])
	if err != nil {
		return c, err
	}
	c.Uncovered, c.Asked = set.Count()
	for {
		steps, err := set.Nearest()
		c.Described = steps == nil
		if err != nil {
			return c, err
		}
		if c.Described || len(c.Gaps) == a.Shown {
			break
		}
		gap := Gap{Condition: a.generalize(s, set, steps[len(steps)-1].State)}
		gap.Run, err = a.replay(a.pair.Impl, steps)
		if err != nil {
			return c, err
		}
		gap.States = set.Take(gap.Condition)
		c.Gaps = append(c.Gaps, gap)
	}
	for _, state := range a.drawnStates() {
		c.drawn = append(c.drawn, state != nil && set.Includes(circuit.Exactly(state)))
	}
	return c, nil
}

// generalize weakens the description of one uncovered state as long as only
// uncovered states meet it. Variables of calls are dropped first and outputs
// last, since those say least and most to a reader.
func (a *analysis) generalize(s circuit.Solver, set circuit.Uncovered, state []num.Rat) circuit.Condition {
	c := circuit.Exactly(state)
	for i := len(c) - 1; i >= 0; i-- {
		if without := slices.Delete(slices.Clone(c), i, i+1); set.Includes(without) {
			c = without
		}
	}
	for i := len(c) - 1; i >= 0; i-- {
		fits := func(literals ...circuit.Literal) bool { return set.Includes(slices.Concat(c[:i], literals, c[i+1:])) }
		switch t := a.pair.Impl.State[c[i].Slot].Type; {
		case t.IsNumeric():
			c = slices.Concat(c[:i], widestInterval(c[i], s.Values(c[i].Slot), fits), c[i+1:])
		case t.Kind == types.Enum:
			c = slices.Concat(c[:i], allButOne(c[i], s.Values(c[i].Slot), fits), c[i+1:])
		}
	}
	return c
}

// widestInterval widens an equality to the bounds that fit, and leaves out a bound that all values meet.
func widestInterval(
	equality circuit.Literal, values []num.Rat, fits func(...circuit.Literal) bool,
) (bounds []circuit.Literal) {
	bound := func(op circuit.Comparison, i int) circuit.Literal {
		return circuit.Literal{Slot: equality.Slot, Op: op, Value: values[i]}
	}
	at := slices.IndexFunc(values, equality.Value.Equal)
	low := sort.Search(at, func(i int) bool { return fits(bound(circuit.AtLeast, i), bound(circuit.AtMost, at)) })
	high := at + sort.Search(len(values)-at-1, func(i int) bool {
		return !fits(bound(circuit.AtLeast, low), bound(circuit.AtMost, at+i+1))
	})
	if low == high {
		return append(bounds, equality)
	}
	if low > 0 {
		bounds = append(bounds, bound(circuit.AtLeast, low))
	}
	if high < len(values)-1 {
		bounds = append(bounds, bound(circuit.AtMost, high))
	}
	return bounds
}

// allButOne widens an equality to an inequality, if one fits and says more.
func allButOne(equality circuit.Literal, values []num.Rat, fits func(...circuit.Literal) bool) []circuit.Literal {
	for _, value := range values {
		other := circuit.Literal{Slot: equality.Slot, Op: circuit.Unequal, Value: value}
		if len(values) > 2 && !value.Equal(equality.Value) && fits(other) {
			return []circuit.Literal{other}
		}
	}
	return []circuit.Literal{equality}
}
