package circuit

import (
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Comparison is an operator of a Literal, as Lustre writes it.
type Comparison string

// The comparisons.
const (
	Equal   Comparison = "="
	Unequal Comparison = "<>"
	AtMost  Comparison = "<="
	AtLeast Comparison = ">="
	Less    Comparison = "<"
	Greater Comparison = ">"
)

// Literal compares one variable of the state with a value.
type Literal struct {
	Slot  int
	Op    Comparison
	Value num.Rat
}

// Allows reports whether the literal holds when its variable has a value.
func (l Literal) Allows(value num.Rat) bool {
	switch sign := value.Cmp(l.Value); {
	case sign < 0:
		return l.Op == Less || l.Op == AtMost || l.Op == Unequal
	case sign > 0:
		return l.Op == Greater || l.Op == AtLeast || l.Op == Unequal
	}
	return l.Op == Equal || l.Op == AtMost || l.Op == AtLeast
}

// Condition is a conjunction. The empty one holds of every state.
type Condition []Literal

// Holds reports whether a state meets the condition.
func (c Condition) Holds(state []num.Rat) bool {
	return !slices.ContainsFunc(c, func(l Literal) bool { return !l.Allows(state[l.Slot]) })
}

// Exactly returns the condition that only one state meets.
func Exactly(state []num.Rat) Condition {
	c := make(Condition, len(state))
	for slot, value := range state {
		c[slot] = Literal{slot, Equal, value}
	}
	return c
}

// Write writes a variable's comparison with a value in Lustre.
func (v Variable) Write(op Comparison, value num.Rat) string {
	switch {
	case !v.IsBool():
		return v.Name + " " + string(op) + " " + v.Literal(value)
	case value.IsZero() == (op == Equal):
		return "not " + v.Name
	}
	return v.Name
}

// Literal writes a value of the variable in Lustre.
func (v Variable) Literal(value num.Rat) string {
	if v.Type.Kind == types.Real {
		return strings.Replace(value.String(), "/", ".0/", 1) + ".0"
	}
	return v.Type.Format(value)
}

// Format writes a condition on some variables in Lustre.
func (c Condition) Format(variables []Variable) string {
	if len(c) == 0 {
		return "true"
	}
	parts := make([]string, len(c))
	for i, l := range c {
		parts[i] = variables[l.Slot].Write(l.Op, l.Value)
	}
	return strings.Join(parts, " and ")
}

// ParseCondition reads what Format writes about the node's state. Its error is a Mismatch.
func (n *Node) ParseCondition(text string) (c Condition, err error) {
	text = strings.Join(strings.Fields(text), " ")
	if text == "true" {
		return nil, nil
	}
	for part := range strings.SplitSeq(text, " and ") {
		l, err := n.parseLiteral(part)
		if err != nil {
			return nil, err
		}
		c = append(c, l)
	}
	return c, nil
}

func (n *Node) parseLiteral(text string) (l Literal, err error) {
	name, negated := strings.CutPrefix(text, "not ")
	value := "true"
	l.Op = Equal
	if negated {
		value = "false"
	}
	for _, op := range []Comparison{Unequal, AtMost, AtLeast, Equal, Less, Greater} {
		if left, right, found := strings.Cut(text, string(op)); found {
			name, l.Op, value = strings.TrimSpace(left), op, right
			break
		}
	}
	l.Slot = slices.IndexFunc(n.State, func(v Variable) bool { return v.Name == name })
	if l.Slot < 0 {
		return l, Mismatchf("%.60q is no variable of the state of %s, which has %s",
			name, n.Name, strings.Join(Names(n.State), ", "))
	}
	v := n.State[l.Slot]
	if l.Op != Equal && l.Op != Unequal && !v.Type.IsNumeric() {
		return l, Mismatchf("%s has type %v, which has no order", name, v.Type)
	}
	l.Value, err = v.Type.Parse(value)
	if err != nil {
		return l, Mismatchf("in the condition on %s: %v", name, err)
	}
	return l, nil
}

// Names lists the names of variables.
func Names(variables []Variable) []string {
	names := make([]string, len(variables))
	for i, v := range variables {
		names[i] = v.Name
	}
	return names
}
