package ivc

import (
	"context"
	"slices"
	"time"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

const (
	// patience is how long every running question may stay unanswered before
	// another starts beside them. One that no engine can decide must not starve
	// the rest, and restarting it with a larger budget would waste its work.
	patience = 500 * time.Millisecond
	// maxExtraQuestions bounds those extra questions, and so the memory.
	maxExtraQuestions = 4
)

type answer struct {
	engine.Result
	core engine.Core
	err  error
}

type job func(context.Context) answer

// strategy tells the pool what to ask. Only the jobs run on other goroutines.
type strategy struct {
	// next returns a subset to ask about, if it has one for now.
	next    func(asked questions) (kept ts.Set, found bool)
	prepare func(kept ts.Set) job
	// settled, if set, reports that a question no longer needs its answer.
	settled func(kept ts.Set) bool
	record  func(kept ts.Set, got answer) (goOn bool)
}

// question is a subset that is being decided, or that the engines gave up on.
type question struct {
	kept    ts.Set
	cancel  context.CancelFunc
	started time.Time
	answer  answer
}

type questions []*question

func (qs questions) has(kept ts.Set) bool {
	return slices.ContainsFunc(qs, func(q *question) bool { return q.kept.Equal(kept) })
}

// pool keeps the cores busy with a strategy's questions until it has no more.
func (a *Analysis) pool(parent context.Context, s strategy) error {
	ctx, stop := context.WithCancel(parent)
	defer stop()
	var running, abandoned questions
	var failure error
	answered := make(chan *question)
	for {
		for ctx.Err() == nil && a.hasRoom(running) {
			kept, found := s.next(slices.Concat(running, abandoned))
			if !found {
				break
			}
			running = append(running, start(ctx, kept, s.prepare(kept), answered))
		}
		if len(running) == 0 {
			if parent.Err() != nil {
				a.reason = work.Interruption(parent)
			}
			return failure
		}
		select {
		case <-time.After(patience):
			continue
		case q := <-answered:
			running = slices.DeleteFunc(running, func(other *question) bool { return other == q })
			moot := ctx.Err() != nil || s.settled != nil && s.settled(q.kept)
			switch {
			case q.answer.err != nil:
				failure = q.answer.err
				stop()
			case q.answer.Verdict == engine.Unknown && !moot:
				abandoned, a.reason = append(abandoned, q), q.answer.Reason
			case q.answer.Verdict != engine.Unknown && !s.record(q.kept, q.answer):
				stop()
			}
		}
		for _, q := range running {
			if s.settled != nil && s.settled(q.kept) {
				q.cancel()
			}
		}
	}
}

func (a *Analysis) hasRoom(running questions) bool {
	fresh := 0
	for _, q := range running {
		if time.Since(q.started) < patience {
			fresh++
		}
	}
	return len(running) < a.jobs || fresh == 0 && len(running) < a.jobs+maxExtraQuestions
}

func start(ctx context.Context, kept ts.Set, decide job, answered chan<- *question) *question {
	q := &question{kept: kept, started: time.Now()}
	ctx, q.cancel = context.WithCancel(ctx)
	go func() {
		q.answer.err = work.Guard(func() error {
			q.answer = decide(ctx)
			return q.answer.err
		})
		q.cancel()
		answered <- q
	}()
	return q
}
