package engine

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/ts"
)

// board is what the engines of a run share.
type board struct {
	begun    time.Time
	done     func() // called when no goal is left
	listener func(goal int, result Result)

	mu        sync.Mutex
	results   []Result
	open      []int
	proved    []int
	lemmas    []*ts.Term // inductive, given the proved goals
	safeSteps int        // no based goal fails within this many steps
	// unbased holds the open goals on which BMC gave up, and what is known of them.
	unbased map[int]Result
	// inductions holds the latest counterexample to induction of each goal.
	inductions map[int]func() *ts.Trace
}

// knowledge is how much of the board an engine has seen.
type knowledge struct{ lemmas, proved int }

func newBoard(q query, done func()) *board {
	goals := len(q.goals)
	if goals == 0 {
		done()
	}
	return &board{
		begun:      q.start,
		listener:   q.settled,
		inductions: map[int]func() *ts.Trace{},
		done:       done,
		results:    make([]Result, goals),
		open:       ts.FullSet(goals).List(),
		unbased:    map[int]Result{},
	}
}

func (b *board) openGoals() []int {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.open)
}

func (b *board) isOpen(goal int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	_, open := slices.BinarySearch(b.open, goal)
	return open
}

// basedGoals returns the open goals that BMC still follows, and so induction may prove.
func (b *board) basedGoals() []int {
	return slices.DeleteFunc(b.openGoals(), func(goal int) bool { return !b.isBased(goal) })
}

func (b *board) isBased(goal int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	_, open := slices.BinarySearch(b.open, goal)
	_, dropped := b.unbased[goal]
	return open && !dropped
}

// dropBase leaves a goal to PDR, so that it does not stop BMC for the others.
func (b *board) dropBase(goal int, cause error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.unbased[goal] = Result{Reason: cause.Error(), SafeSteps: b.safeSteps}
}

// settle records the first answer for a goal. Both kinds of answer are checked
// before they get here.
func (b *board) settle(goal int, result Result) {
	first, last := b.record(goal, &result)
	if first && b.listener != nil {
		b.listener(goal, result)
	}
	if last {
		b.done()
	}
}

// record completes and stores a result, if it is the first for its goal, and says whether that goal was the last.
func (b *board) record(goal int, result *Result) (first, last bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	at, open := slices.BinarySearch(b.open, goal)
	if !open {
		return false, false
	}
	result.Elapsed = cmp.Or(result.Elapsed, time.Since(b.begun))
	result.SafeSteps = b.safeSteps
	if dropped, found := b.unbased[goal]; found {
		result.SafeSteps = dropped.SafeSteps
	}
	switch result.Verdict {
	case Valid:
		b.proved = append(b.proved, goal)
	case Unknown:
		result.Reason = cmp.Or(b.unbased[goal].Reason, result.Reason)
		result.Induction = b.inductions[goal]
	}
	b.results[goal] = *result
	b.open = slices.Delete(b.open, at, at+1)
	return true, len(b.open) == 0
}

func (b *board) setInduction(goals []int, induction func() *ts.Trace) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, goal := range goals {
		b.inductions[goal] = induction
	}
}

// finish gives up on the open goals.
func (b *board) finish(reason string) []Result {
	for _, goal := range b.openGoals() {
		b.settle(goal, Result{Reason: reason})
	}
	return b.results
}

func (b *board) publish(lemmas []*ts.Term) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.lemmas = append(b.lemmas, lemmas...)
}

func (b *board) publishedLemmas() []*ts.Term {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.lemmas)
}

func (b *board) current() knowledge {
	b.mu.Lock()
	defer b.mu.Unlock()
	return knowledge{len(b.lemmas), len(b.proved)}
}

// news returns what has become known since seen, as terms that hold at every
// step of m but the first, and updates seen.
func (b *board) news(seen *knowledge, m *machine.Machine) []*ts.Term {
	b.mu.Lock()
	defer b.mu.Unlock()
	news := slices.Clone(b.lemmas[seen.lemmas:])
	for _, goal := range b.proved[seen.proved:] {
		news = append(news, m.Step.Goals[goal])
	}
	*seen = knowledge{len(b.lemmas), len(b.proved)}
	return news
}

func (b *board) setSafeSteps(steps int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.safeSteps = steps
}

func (b *board) isSafeFor(steps int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.safeSteps >= steps
}
