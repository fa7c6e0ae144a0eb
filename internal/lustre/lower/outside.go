package lower

import (
	"encoding/binary"

	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/ts"
)

// In Kind 2's dialect a read outside an array has a free variable of its own.
// Reads of one array at one index must still agree.

// outsideRead is one leaf of a read, and the value that it has if its index is out of bounds.
type outsideRead struct{ index, value *ts.Term }

// noteOutsideRead ties the value of a read to those of the earlier reads of the same array.
func (l *lowerer) noteOutsideRead(read *syntax.Index, value *ts.Term, leaf int, s scope) {
	array := read.X.Info().Type
	var key []byte
	for i := range array.Len {
		key = binary.AppendVarint(key, int64(l.shared(read.X, i*array.Elem.Width+leaf, s).ID))
	}
	index := l.shared(read.At, 0, s)
	for _, earlier := range l.outsideReads[string(key)] {
		l.spend(1)
		l.assume(l.b.Implies(l.b.Eq(index, earlier.index), l.b.Eq(value, earlier.value)))
	}
	l.outsideReads[string(key)] = append(l.outsideReads[string(key)], outsideRead{index, value})
}

// guardedRead returns the read that elaboration wrapped in an if, or nil if the if is another.
func guardedRead(e *syntax.If) *syntax.Index {
	read, _ := e.Then.(*syntax.Index)
	otherwise, isIdent := e.Else.(*syntax.Ident)
	if !isIdent || otherwise.Var == nil || !otherwise.Var.Free || otherwise.Var.Origin != syntax.Helper {
		return nil
	}
	return read
}
