package arith

import "github.com/lustrace/lustrace/internal/ts/num"

// side is the direction in which a bound blocks a column.
type side uint8

const (
	lower side = iota
	upper
)

// beyond reports whether a lies past b on this side.
func (s side) beyond(a, b shifted) bool {
	if s == upper {
		return a.cmp(b) > 0
	}
	return a.cmp(b) < 0
}

// toward returns the side that a column moves to when a multiple of it, by
// coef, moves to side s.
func (s side) toward(coef num.Rat) side {
	if coef.Sign() < 0 {
		return 1 - s
	}
	return s
}

type bound struct {
	set    bool
	reason int // the caller's name for it
	value  shifted
}

// column is an unknown, or a slack that stands for a sum of unknowns.
type column struct {
	value   shifted
	bounds  [2]bound
	integer bool
	basic   bool
	stale   bool // a basic slack, whose value is computed when it is next needed
	queued  bool

	definition Sum   // of a slack, with coprime integer coefficients
	slacks     []int // whose definitions have this unknown
	row        row   // of a basic unknown
	rows       []int // the basic unknowns whose rows have, or once had, this column
	visit      int
}

func (c *column) violation() (s side, violated bool) {
	if c.bounds[lower].set && lower.beyond(c.value, c.bounds[lower].value) {
		return lower, true
	}
	return upper, c.bounds[upper].set && upper.beyond(c.value, c.bounds[upper].value)
}

func (c *column) bounded() bool { return c.bounds[lower].set || c.bounds[upper].set }

// tableau takes and retracts bounds, and keeps its basis and its values between
// checks. Every non-basic column is within its bounds, and every basic one that
// may not be is in the queue.
//
// Only unknowns have rows. Most slacks are never tight, so that of a slack is
// worked out when its bound fails, and no pivot pays for the others.
type tableau struct {
	poll    func() error
	columns []column
	bySum   map[uint64]int
	queue   columnHeap
	trail   []change
	// blockers are the bounds of the last conflict. Times their weights, they miss each other by excess.
	blockers []blocker
	excess   shifted

	visit         int
	merged, spare Sum
	scratch       row
}

type change struct {
	column int
	side   side
	old    bound
}

type blocker struct {
	reason int
	weight num.Rat
}

// reset removes every column, and keeps the memory.
func (t *tableau) reset() {
	t.columns, t.queue, t.trail = t.columns[:0], t.queue[:0], t.trail[:0]
	clear(t.bySum)
}

func (t *tableau) addUnknown(v Var) int {
	index := len(t.columns)
	if index < cap(t.columns) {
		t.columns = t.columns[:index+1]
	} else {
		t.columns = append(t.columns, column{})
	}
	c := &t.columns[index]
	*c = column{
		value:   shifted{base: v.Value},
		integer: v.Integer,
		slacks:  c.slacks[:0],
		row:     row{sum: c.row.sum[:0]},
		rows:    c.rows[:0],
	}
	return index
}

// columnFor returns the column that equals factor * sum, for a sum of unknowns.
func (t *tableau) columnFor(sum Sum, arena *Arena) (index int, factor num.Rat) {
	factor = sum.unit().Inv()
	if len(sum) == 1 {
		return sum[0].Var, factor
	}
	sum = arena.scale(factor, sum)
	hash := sum.hash()
	if known, found := t.bySum[hash]; found && t.columns[known].definition.equal(sum) {
		return known, factor
	}
	index = t.addUnknown(Var{Integer: true})
	if t.bySum == nil {
		t.bySum = map[uint64]int{}
	}
	t.bySum[hash] = index
	slack := &t.columns[index]
	slack.definition, slack.basic, slack.stale = sum, true, true
	for _, m := range sum {
		unknown := &t.columns[m.Var]
		unknown.slacks = append(unknown.slacks, index)
		slack.integer = slack.integer && unknown.integer
	}
	return index, factor
}

// limit is a bound that may be put on a column.
type limit struct {
	column  int
	side    side
	value   shifted
	weight  num.Rat // the bound is this multiple of its constraint
	rounded bool    // and tighter than that, by integrality
}

// limitFor restates a constraint whose sum is not empty.
func (t *tableau) limitFor(c *Constraint, arena *Arena) limit {
	index, factor := t.columnFor(c.Sum, arena)
	if c.Negated {
		factor = factor.Neg()
	}
	l := limit{column: index, side: upper.toward(factor), value: c.limit().scale(factor), weight: factor.Abs()}
	if t.columns[index].integer && !l.value.isInt() {
		whole := l.value.floor()
		if l.side == lower {
			whole = whole.Add(num.Int(1))
		}
		l.value, l.rounded = shifted{base: whole}, true
	}
	return l
}

// assert adds a bound, unless it crosses the opposite one; blockers then holds the two.
func (t *tableau) assert(index int, s side, value shifted, reason int) (consistent bool) {
	c := &t.columns[index]
	if c.bounds[s].set && !s.beyond(c.bounds[s].value, value) {
		return true
	}
	if opposite := &c.bounds[1-s]; opposite.set && s.beyond(opposite.value, value) {
		t.blockers = append(t.blockers[:0], blocker{reason, num.Int(1)}, blocker{opposite.reason, num.Int(1)})
		t.excess = opposite.value.sub(value)
		return false
	}
	t.trail = append(t.trail, change{index, s, c.bounds[s]})
	c.bounds[s] = bound{true, reason, value}
	switch {
	case c.basic:
		t.enqueue(index)
	case s.beyond(c.value, value):
		t.move(index, value)
	}
	return true
}

// retract removes the bounds that came after the trail had some length.
func (t *tableau) retract(length int) {
	for i := len(t.trail) - 1; i >= length; i-- {
		c := &t.trail[i]
		t.columns[c.column].bounds[c.side] = c.old
	}
	t.trail = t.trail[:length]
}

func (t *tableau) enqueue(index int) {
	if c := &t.columns[index]; !c.queued && c.bounded() {
		c.queued = true
		t.queue.push(index)
	}
}

// refresh returns a column, with its value up to date.
func (t *tableau) refresh(index int) *column {
	c := &t.columns[index]
	if c.stale {
		c.value, c.stale = shifted{}, false
		for _, m := range c.definition {
			c.value = c.value.addScaled(m.Coef, t.columns[m.Var].value)
		}
	}
	return c
}

// move gives a non-basic column a new value.
func (t *tableau) move(index int, target shifted) {
	step := target.sub(t.columns[index].value)
	t.setValue(index, target)
	for _, basic := range t.rowsWith(index) {
		c := &t.columns[basic]
		coef, _ := c.row.sum.coef(index)
		t.setValue(basic, c.value.addScaled(coef.Quo(c.row.scale), step))
		t.enqueue(basic)
	}
}

func (t *tableau) setValue(index int, value shifted) {
	t.columns[index].value = value
	for _, slack := range t.columns[index].slacks {
		if c := &t.columns[slack]; c.basic {
			c.stale = true
			t.enqueue(slack)
		}
	}
}

// rowsWith returns the basic unknowns whose rows have a column.
func (t *tableau) rowsWith(index int) []int {
	t.visit++
	listed := t.columns[index].rows
	kept := listed[:0]
	for _, basic := range listed {
		c := &t.columns[basic]
		if _, found := c.row.sum.coef(index); found && c.visit != t.visit {
			c.visit = t.visit
			kept = append(kept, basic)
		}
	}
	t.columns[index].rows = kept
	return kept
}

// delta returns a δ for which the values respect every bound.
func (t *tableau) delta() num.Rat {
	delta := num.Int(1)
	for i := range t.columns {
		if !t.columns[i].bounded() {
			continue
		}
		c := t.refresh(i)
		if c.bounds[lower].set {
			delta = limitDelta(delta, c.bounds[lower].value, c.value)
		}
		if c.bounds[upper].set {
			delta = limitDelta(delta, c.value, c.bounds[upper].value)
		}
	}
	return delta
}

// columnHeap yields the least column first.
type columnHeap []int

func (h *columnHeap) push(index int) {
	*h = append(*h, index)
	heap := *h
	for at := len(heap) - 1; at > 0 && heap[(at-1)/2] > index; at = (at - 1) / 2 {
		heap[at], heap[(at-1)/2] = heap[(at-1)/2], index
	}
}

func (h *columnHeap) removeLeast() {
	heap := *h
	heap[0] = heap[len(heap)-1]
	heap = heap[:len(heap)-1]
	for at, child := 0, 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1] < heap[child] {
			child++
		}
		if heap[at] < heap[child] {
			break
		}
		heap[at], heap[child] = heap[child], heap[at]
	}
	*h = heap
}
