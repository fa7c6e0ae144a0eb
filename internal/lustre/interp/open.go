package interp

import (
	"strings"

	"github.com/lustrace/lustrace/internal/lustre/source"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// Cause says why a model leaves a value open.
type Cause string

// The causes of an open value.
const (
	Input    Cause = "input"
	Before   Cause = "before"   // a pre reads before step 0, or before its node's first tick
	Function Cause = "function" // an uninterpreted function, or a division by zero
	Loop     Cause = "loop"     // a variable needs its own value
	Free     Cause = "free"     // a variable has no equation
	Removed  Cause = "removed"  // the element that gave the value is gone
)

// Question asks for one scalar that the model leaves open.
type Question struct {
	Cause Cause
	Name  string // of a stream, as package instance spells it; or like "f(1, 2)"
	Step  int    // -1 for Before and Function
	Type  *types.Type

	Input    int    // for Input: which leaf of the main node's inputs
	Function string // for Function: its name, or the operator "/", "div" or "mod"
	Args     []num.Rat
}

// Oracle answers a question, or declines. The value is then the one of its type nearest to 0.
type Oracle func(Question) (value num.Rat, given bool)

// Answer is an open value that a run read.
type Answer struct {
	Question
	Value num.Rat
	Given bool
}

type answerKey struct {
	name string
	step int
}

// ask returns an open value, which is the same each time that it is asked for.
func (m *machine) ask(q Question) num.Rat {
	key := answerKey{q.Name, q.Step}
	if value, asked := m.answers[key]; asked {
		return value
	}
	value, given := m.oracle(q)
	if !given {
		value = nearestToZero(q.Type)
	}
	value = m.rounded(value, q.Type, source.Span{})
	m.answers[key] = value
	m.run.Answers = append(m.run.Answers, Answer{q, value, given})
	return value
}

// apply returns an uninterpreted function at some arguments.
func (m *machine) apply(function string, args []num.Rat, argTypes []*types.Type, result *types.Type) num.Rat {
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = argTypes[i].Format(arg)
	}
	name := function + "(" + strings.Join(texts, ", ") + ")"
	return m.ask(Question{Cause: Function, Name: name, Step: -1, Type: result, Function: function, Args: args})
}

func nearestToZero(t *types.Type) num.Rat {
	switch {
	case t.Ranged && t.Lo.Sign() > 0:
		return t.Lo
	case t.Ranged && t.Hi.Sign() < 0:
		return t.Hi
	}
	return num.Rat{}
}
