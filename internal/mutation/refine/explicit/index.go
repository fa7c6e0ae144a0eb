package explicit

import "slices"

// lists holds a list of numbers for each of some keys.
type lists struct{ starts, items []int32 }

func newLists() lists { return lists{starts: []int32{0}} }

func (l *lists) of(key int32) []int32 { return l.items[l.starts[key]:l.starts[key+1]] }
func (l *lists) keys() int32          { return int32(len(l.starts) - 1) }
func (l *lists) add(item int32)       { l.items = append(l.items, item) }
func (l *lists) endList()             { l.starts = append(l.starts, int32(len(l.items))) }

// inverse lists the keys of each item, of n.
func (l *lists) inverse(n int) lists {
	inverse := lists{starts: make([]int32, n+1), items: make([]int32, len(l.items))}
	for _, item := range l.items {
		inverse.starts[item+1]++
	}
	for i := range n {
		inverse.starts[i+1] += inverse.starts[i]
	}
	next := slices.Clone(inverse.starts)
	for key := range l.keys() {
		for _, item := range l.of(key) {
			inverse.items[next[item]] = key
			next[item]++
		}
	}
	return inverse
}

// index numbers some cells of a table. It is an array if that is not much
// larger than the number of cells expected, and otherwise a map.
type index struct {
	width  int
	dense  []int32 // one more than each number, so that 0 is none
	sparse map[[2]int]int32
}

func newIndex(rows, width, expected int) *index {
	const slack = 32
	if width <= slack*expected/rows {
		return &index{width: width, dense: make([]int32, rows*width)}
	}
	return &index{sparse: map[[2]int]int32{}}
}

func (x *index) get(row int32, column int) (number int32, found bool) {
	if x.sparse != nil {
		number, found = x.sparse[[2]int{int(row), column}]
		return number, found
	}
	number = x.dense[int(row)*x.width+column]
	return number - 1, number > 0
}

func (x *index) set(row int32, column int, number int32) {
	if x.sparse != nil {
		x.sparse[[2]int{int(row), column}] = number
	} else {
		x.dense[int(row)*x.width+column] = number + 1
	}
}
