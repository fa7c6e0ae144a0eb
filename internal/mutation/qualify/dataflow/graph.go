// Package dataflow turns a model into a graph of scalar operators, and a mutant
// into a patch of that graph. Unlike lowering it simplifies nothing and shares
// no call, so every expression of the source keeps edges of its own to rewire.
//
//	build.go     variables, calls and memory
//	expr.go      operators, records, arrays and functions
//	patch.go     mutants
//	analyses.go  files with several analyses
package dataflow

import (
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/ts/num"
)

// ID is a node's index. A node follows all that it reads within a step.
type ID int32

// None fills the places of operands that a node does not have. It is the constant false.
const None ID = 0

// Op is what a node computes.
type Op uint8

// The operators. Those from Not to Iff take Booleans, and those from Less on take numbers.
const (
	Const Op = iota // Value
	Input           // the main node's input of this ID, less 1
	Open            // what a test gives for Name, or else Value
	Copy            // a variable, an assertion, or a mutant's value for an expression
	Delay           // Args[0] at the step before; at step 0, Args[1]
	If
	Arrow // an If whose condition is that its node has not run before
	Not
	And
	Or
	Implies
	Xor
	Iff
	Less
	LessEq
	Greater
	GreaterEq
	Equal
	NotEqual
	Neg
	Floor
	Add
	Sub
	Mul
	Quo // like Div and Mod, it gives 0 for a divisor of 0
	Div
	Mod
)

func (op Op) String() string {
	return [...]string{
		"constant", "input", "open value", "variable", "pre", "if", "->", "not", "and", "or", "=>", "xor", "=",
		"<", "<=", ">", ">=", "=", "<>", "-", "floor", "+", "-", "*", "/", "div", "mod",
	}[op]
}

// Node is one scalar stream.
type Node struct {
	Op    Op
	Args  [3]ID
	Type  *types.Type
	Value num.Rat
	// Name is that of an input, a variable or an open value, as the interpreter spells it.
	Name string
	At   int32 // its offset in the source
}

// IsBool reports whether the node's values are Booleans.
func (n *Node) IsBool() bool { return n.Type.Kind == types.Bool }

// Reads returns the operands that the node needs within one step.
func (n *Node) Reads() []ID {
	if n.Op == Delay {
		return n.Args[1:]
	}
	return n.Args[:]
}

// Parse reads the value of an Open node. Not every open integer is held to its type's range.
func (n *Node) Parse(text string) (num.Rat, error) {
	value, err := n.Type.Parse(text)
	if number, isNumber := types.ParseNumber(text); err != nil && isNumber && number.IsInt() && n.Type.Ranged {
		return number, nil
	}
	return value, err
}

// Graph is a model's data flow. It never changes, so any goroutine may use it.
type Graph struct {
	Nodes  []Node
	Inputs int
	// Assertions has a node for each assertion that binds.
	Assertions []ID
	// Readers lists, by node, the nodes that have it as an operand.
	Readers [][]ID

	named      map[string]ID
	statements map[syntax.Expr][]ID
	built      *builder
}

// Find returns a variable's leaf by its name.
func (g *Graph) Find(name string) (id ID, found bool) {
	id, found = g.named[name]
	return id, found
}

// Statement returns what an equation defines in every instance, given its right
// side, or an assertion's node, given its formula; and the assertions that bind
// in its calls. Every path from a part of the statement to the rest of the
// model passes through one of these.
func (g *Graph) Statement(root syntax.Expr) []ID { return g.statements[root] }

// Unreachable is the distance of a node that has no path to a target.
const Unreachable = int32(1 << 30)

// Distances returns, by node, the fewest edges to one of the targets, through memory too.
func (g *Graph) Distances(targets []ID) []int32 {
	distances := make([]int32, len(g.Nodes))
	for i := range distances {
		distances[i] = Unreachable
	}
	for _, id := range targets {
		distances[id] = 0
	}
	for queue := append([]ID(nil), targets...); len(queue) > 0; queue = queue[1:] {
		for _, arg := range g.Nodes[queue[0]].Args {
			if arg != None && distances[arg] == Unreachable {
				distances[arg] = distances[queue[0]] + 1
				queue = append(queue, arg)
			}
		}
	}
	return distances
}
