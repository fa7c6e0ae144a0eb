package pdr

// obligation is a cube to block at a level. Each of its states has a step into
// the next obligation's cube or, if there is none, a step that breaks the goal.
type obligation struct {
	cube         cube
	level, depth int
	next         *obligation
}

// queue is a heap with the lowest level first, and then the shortest chain.
type queue []*obligation

func (q *queue) Len() int      { return len(*q) }
func (q *queue) Swap(i, j int) { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *queue) Push(o any)    { *q = append(*q, o.(*obligation)) }

func (q *queue) Less(i, j int) bool {
	a, b := (*q)[i], (*q)[j]
	return a.level < b.level || a.level == b.level && a.depth < b.depth
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
