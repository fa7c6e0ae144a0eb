package circuit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

const (
	// MaxValues is how many values an input may have, or a variable in a BDD.
	// A variable is encoded by its set of values, so cost grows with this.
	MaxValues = 4096
	// maxBits stops a value that grows at each step before it fills the memory.
	maxBits = 512
)

// Limit is the error of a search that stopped at one of the user's limits.
type Limit struct {
	What string // as in "states of arbiter"
	Max  int
	Flag string
}

func (l *Limit) Error() string {
	return fmt.Sprintf("past the limit of %d %s (%s)", l.Max, l.What, l.Flag)
}

// NotFinite is the error for a node whose states cannot be listed or encoded.
type NotFinite struct{ Node, Variable, Why string }

func (e *NotFinite) Error() string { return fmt.Sprintf("%s of %s %s", e.Variable, e.Node, e.Why) }

// Obstructed reports whether an error only says that an answer is out of reach.
func Obstructed(err error) bool {
	_, limited := errors.AsType[*Limit](err)
	_, infinite := errors.AsType[*NotFinite](err)
	return limited || infinite || errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled)
}

// Reason words an error that is Obstructed.
func Reason(err error) string {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "the time limit was reached (--timeout)"
	case errors.Is(err, context.Canceled):
		return "interrupted"
	}
	return strings.ReplaceAll(err.Error(), "\n", "; ")
}

// TooManyValues blames a variable for taking more than MaxValues.
func (n *Node) TooManyValues(name string) error {
	return &NotFinite{n.Name, name, fmt.Sprintf("takes more than the limit of %d values", MaxValues)}
}

// DivisionByZero blames a division, whose result is then any number.
func (n *Node) DivisionByZero() error {
	return &NotFinite{n.Name, "a divisor", "can be zero, which leaves the result unbounded"}
}

// CheckSize fails if a variable's value has outgrown any finite machine.
func (n *Node) CheckSize(v Variable, value num.Rat) error {
	if _, small := value.Int64(); small {
		return nil
	}
	if exact := value.Big(); exact.Num().BitLen()+exact.Denom().BitLen() > maxBits {
		return &NotFinite{n.Name, v.Name, fmt.Sprintf("grows past the limit of %d bits", maxBits)}
	}
	return nil
}

// CheckFinite fails if one step can already go too many ways. Whether the
// state is finite too shows only in a search.
func (n *Node) CheckFinite() (err error) {
	for _, p := range []*Phase{n.Init, n.Step} {
		for _, leaf := range p.Free {
			switch _, bounded := RangeOf(leaf).Width(); {
			case !bounded || leaf.Sort == ts.Real:
				return &NotFinite{n.Name, n.LeafName(leaf), "is unbounded"}
			case !Few(RangeOf(leaf)):
				return n.TooManyValues(n.LeafName(leaf))
			}
		}
		p.Walk(func(t *ts.Term) {
			if t.Op == ts.OpApply && t.Func.Kind == ts.Uninterpreted {
				err = &NotFinite{n.Name, t.Func.Name, "is an uninterpreted function"}
			}
		})
	}
	return err
}

// CheckFinite is Node.CheckFinite for both nodes, and for the inputs that they are offered.
func (p *Pair) CheckFinite() error {
	if err := p.Impl.CheckFinite(); err != nil {
		return err
	}
	for i, r := range p.Ranges {
		if input := p.Impl.Inputs[i]; !Few(r) || p.Impl.System.Vars[input.Index].Sort == ts.Real {
			return p.Impl.TooManyValues(input.Name)
		}
	}
	return p.Spec.CheckFinite()
}

// RangeOf is a term's range, with Booleans as 0 and 1.
func RangeOf(t *ts.Term) *ts.Range {
	if t.Sort == ts.Bool {
		return ts.Between(num.Int(0), num.Int(1))
	}
	return t.Range
}

// Few reports whether a range has at most MaxValues integers.
func Few(r *ts.Range) bool {
	width, bounded := r.Width()
	return bounded && width < MaxValues
}

// Values lists the integers of a range that has Few.
func Values(r *ts.Range) (values []num.Rat) {
	for v := r.Low; v.Cmp(r.High) <= 0; v = v.Add(num.Int(1)) {
		values = append(values, v)
	}
	return values
}

// Declared lists the values of a variable's type if they are Few, and is otherwise nil.
func (n *Node) Declared(v Variable) []num.Rat {
	declared := n.System.Vars[v.Index]
	if r := RangeOf(&ts.Term{Sort: declared.Sort, Range: declared.Range}); Few(r) {
		return Values(r)
	}
	return nil
}

// Sorted puts values in order and drops repeats, in place.
func Sorted(values []num.Rat) []num.Rat {
	slices.SortFunc(values, num.Rat.Cmp)
	return slices.CompactFunc(values, num.Rat.Equal)
}
