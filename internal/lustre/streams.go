package lustre

import (
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
)

// Stream describes a Signal without running the model.
type Stream struct {
	Name   string
	Type   *types.Type // a scalar
	Called bool
	// Declared is the variable that the stream is a leaf of.
	Declared *syntax.Var
}

// Streams lists every scalar stream, in the order of Run.Signals.
func (m *Model) Streams() []Stream {
	streams := make([]Stream, 0, m.tree.Width)
	for leaf := range m.tree.Shown {
		streams = append(streams, Stream{
			Name: leaf.Name(), Type: leaf.Type(), Called: leaf.Instance.Caller != nil, Declared: leaf.Var,
		})
	}
	return streams
}
