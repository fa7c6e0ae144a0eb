package cdcl

import "github.com/go-air/gini/z"

const absent = -1

// order is a heap of variables, with the one that recent conflicts used most on top.
type order struct {
	heap      []z.Var
	position  []int32 // by variable, or absent
	activity  []float64
	increment float64
}

func (o *order) bump(v z.Var) {
	const tooLarge = 1e100
	o.activity[v] += o.increment
	if o.activity[v] > tooLarge {
		for i := range o.activity {
			o.activity[i] /= tooLarge
		}
		o.increment /= tooLarge
	}
	if o.position[v] != absent {
		o.raise(v, o.position[v])
	}
}

func (o *order) insert(v z.Var) {
	if o.position[v] == absent {
		o.heap = append(o.heap, v)
		o.raise(v, int32(len(o.heap)-1))
	}
}

// precedes takes the older of two equals, so a circuit without conflicts is evaluated from its inputs on.
func (o *order) precedes(v, w z.Var) bool {
	return o.activity[v] > o.activity[w] || o.activity[v] == o.activity[w] && v < w
}

func (o *order) place(v z.Var, at int32) { o.heap[at], o.position[v] = v, at }

func (o *order) raise(v z.Var, at int32) {
	for at > 0 && o.precedes(v, o.heap[(at-1)/2]) {
		o.place(o.heap[(at-1)/2], at)
		at = (at - 1) / 2
	}
	o.place(v, at)
}

func (o *order) removeTop() z.Var {
	top, size := o.heap[0], int32(len(o.heap)-1)
	last, at := o.heap[size], int32(0)
	for child := int32(1); child < size; child = 2*at + 1 {
		if child+1 < size && o.precedes(o.heap[child+1], o.heap[child]) {
			child++
		}
		if o.precedes(last, o.heap[child]) {
			break
		}
		o.place(o.heap[child], at)
		at = child
	}
	o.place(last, at)
	o.heap, o.position[top] = o.heap[:size], absent
	return top
}
