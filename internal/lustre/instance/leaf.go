package instance

import (
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
)

// Leaf is one scalar of a declared variable of an instance.
type Leaf struct {
	Instance *Instance
	Var      *syntax.Var
	Index    int // among the variable's leaves
}

// Name returns a name like "f~0.record.field".
func (l Leaf) Name() string { return l.Instance.VarName(l.Var, l.Index) }

// Type returns the leaf's scalar type.
func (l Leaf) Type() *types.Type { return l.Var.Type.Leaf(l.Index) }

// Slot returns a number below Tree.Width that no other leaf has. The main node's inputs come first.
func (l Leaf) Slot() int { return l.Instance.Offset + l.Var.Offset + l.Index }

// Leaves yields every leaf in order, except those of the parameters of called
// nodes, which only stand for arguments.
func (t *Tree) Leaves(yield func(Leaf) bool) {
	for _, in := range t.Instances {
		vars := in.Node.Vars
		if in.Caller != nil {
			vars = vars[len(in.Node.Inputs):]
		}
		for _, v := range vars {
			for i := range v.Type.Width {
				if !yield(Leaf{in, v, i}) {
					return
				}
			}
		}
	}
}
