package ts

// An array is its cells, so a read at a variable index is a chain of "if"s, and
// so is each cell after a write. A solver would try the cells one by one.

// readOverWrite rewrites one link of a read at j, of an array that was written at i:
//
//	if j = k then (if i = k then v else x) else (if q then v else y)
//
// is v if (if j = k then i = j else q), and else (if j = k then x else y). From the
// last link up, that leaves one test of the indices, and a read of the old array.
func (b *Builder) readOverWrite(c, cell, rest *Term) (rewritten *Term, applies bool) {
	if c.Op != OpEq || cell.Op != OpIte || rest.Op != OpIte || cell.Sort == Bool {
		return nil, false
	}
	written, value := cell.Args[0], cell.Args[1]
	if written.Op != OpEq || !written.Value.Equal(c.Value) {
		return nil, false
	}
	hit, old := rest.Args[0], rest.Args[2]
	switch value {
	case rest.Args[1]:
	case rest.Args[2]:
		hit, old = b.Not(hit), rest.Args[1]
	default:
		return nil, false
	}
	same := b.Eq(written.Args[0], c.Args[0])
	return b.Ite(b.Ite(c, same, hit), value, b.Ite(c, cell.Args[2], old)), true
}
