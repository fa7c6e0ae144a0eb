package epa

import (
	"math"

	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/mutation/qualify/dataflow"
)

// unbounded is how many values an int or a real is taken to have. Tests stay
// near a model's constants, so it is far less than a machine word holds.
const unbounded = 256

// size returns how many values a type is taken to have, the paper's 2^w.
func size(t *types.Type) float64 {
	if t.Kind == types.Bool {
		return 2
	}
	if width, fits := t.Hi.Sub(t.Lo).Int64(); t.Ranged && fits {
		return min(max(float64(width)+1, 2), unbounded)
	}
	return unbounded
}

// masking holds the probabilities that a binary operator hides an error in its
// left operand, in its right, and in both.
type masking struct{ left, right, both float64 }

func uniform(p float64) masking { return masking{p, p, p} }

// controllability applies equations 1 to 3 of the paper to a node.
func controllability(g *dataflow.Graph, n *dataflow.Node, mc []float64) float64 {
	a, b, c := mc[n.Args[0]], mc[n.Args[1]], mc[n.Args[2]]
	switch n.Op {
	case dataflow.Copy, dataflow.Not, dataflow.Neg, dataflow.Delay:
		return max(a, b)
	case dataflow.Floor:
		return a * (1 - 1.0/unbounded)
	case dataflow.If:
		return a*branchesDiffer(g, n) + (1-a)*(b+c)/2
	case dataflow.Arrow: // each side has steps of its own, so neither hides the other
		return a*branchesDiffer(g, n) + (1-a)*max(b, c)
	}
	p := maskingOf(g, n)
	return a*(1-b)*(1-p.left) + (1-a)*b*(1-p.right) + a*b*(1-p.both)
}

func branchesDiffer(g *dataflow.Graph, n *dataflow.Node) float64 {
	switch x, y := &g.Nodes[n.Args[1]], &g.Nodes[n.Args[2]]; {
	case x == y:
		return 0
	case x.Op == dataflow.Const && y.Op == dataflow.Const:
		return 1
	}
	return 1 - 1/size(n.Type)
}

// maskingOf takes values to be spread evenly, and a wrong one to be any other.
func maskingOf(g *dataflow.Graph, n *dataflow.Node) masking {
	x, y := &g.Nodes[n.Args[0]], &g.Nodes[n.Args[1]]
	variable, constant := x, y
	if x.Op == dataflow.Const {
		variable, constant = y, x
	}
	hasConstant, values := constant.Op == dataflow.Const, size(variable.Type)
	if !hasConstant {
		values = max(values, size(y.Type))
	}
	switch n.Op {
	case dataflow.Xor, dataflow.Iff:
		return masking{both: 1}
	case dataflow.Add, dataflow.Sub:
		return masking{both: 1 / (values - 1)}
	case dataflow.Mul, dataflow.Quo:
		if !hasConstant {
			return uniform(1 / values) // the other operand is 0
		} else if constant.Value.IsZero() {
			return uniform(1)
		}
		return masking{}
	case dataflow.Equal, dataflow.NotEqual:
		return uniform(1 - 2/values)
	case dataflow.Div, dataflow.Mod:
		if divisor, fits := y.Value.Int64(); y.Op == dataflow.Const && fits && divisor > 0 {
			alike := min(float64(divisor), values) // the values that share a result
			if n.Op == dataflow.Mod {
				alike = values / alike
			}
			return uniform((alike - 1) / (values - 1))
		}
	case dataflow.Less, dataflow.LessEq, dataflow.Greater, dataflow.GreaterEq:
		if hasConstant && variable.Type.Ranged {
			return uniform(sameSide(n.Op, variable.Type, constant, constant == x))
		}
	}
	return uniform(0.5)
}

// sameSide returns the probability that two different values of a subrange compare alike with a constant.
func sameSide(op dataflow.Op, t *types.Type, constant *dataflow.Node, onLeft bool) float64 {
	all, _ := t.Hi.Sub(t.Lo).Big().Float64()
	below, _ := constant.Value.Sub(t.Lo).Big().Float64()
	if (op == dataflow.LessEq || op == dataflow.Greater) != onLeft {
		below++
	}
	if all++; all < 2 || math.IsInf(all*all, 0) {
		return 0.5
	}
	below = min(max(below, 0), all)
	return 1 - 2*below*(all-below)/(all*(all-1))
}
