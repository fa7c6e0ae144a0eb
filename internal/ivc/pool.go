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
	cuts []engine.Cut
	err  error
}

type job func(context.Context) answer

// request is something to find out. Only its job runs on another goroutine, so that must not read the evidence.
type request struct {
	kept *ts.Set // if it is about one subset
	job  job
	// moot reports that the answer is no longer needed.
	moot func() bool
	// ended, if set, hears of the end of the job, however that came.
	ended func(answer)
}

// question is a request that is being worked on, or a subset that the engines gave up on.
type question struct {
	request
	cancel  context.CancelFunc
	started time.Time
	answer  answer
}

type questions []*question

func (qs questions) has(kept ts.Set) bool {
	return slices.ContainsFunc(qs, func(q *question) bool { return q.kept != nil && q.kept.Equal(kept) })
}

// pool keeps the cores busy with a source's questions until it has no more, or record says to stop.
func (q *inquiry) pool(parent context.Context, next source, record func(answer) (goOn bool)) error {
	ctx, stop := context.WithCancel(parent)
	defer stop()
	var running, abandoned questions
	var failure error
	answered := make(chan *question)
	for {
		for ctx.Err() == nil && q.hasRoom(running) {
			r, found := next(slices.Concat(running, abandoned))
			if !found {
				break
			}
			running = append(running, start(ctx, r, answered))
		}
		for _, asked := range running {
			if asked.moot() {
				asked.cancel()
			}
		}
		if len(running) == 0 {
			if parent.Err() != nil {
				q.reason = work.Interruption(parent)
			}
			return failure
		}
		select {
		case <-time.After(patience):
		case asked := <-answered:
			running = slices.DeleteFunc(running, func(other *question) bool { return other == asked })
			got := asked.answer
			if got.err != nil {
				failure = got.err
				stop()
				continue
			}
			if asked.kept != nil && got.Verdict == engine.Unknown && ctx.Err() == nil && !asked.moot() {
				abandoned, q.reason = append(abandoned, asked), got.Reason
			}
			if asked.ended != nil {
				asked.ended(got)
			}
			if !record(got) {
				stop()
			}
		}
	}
}

func (q *inquiry) hasRoom(running questions) bool {
	fresh := 0
	for _, asked := range running {
		if time.Since(asked.started) < patience {
			fresh++
		}
	}
	return len(running) < q.jobs || fresh == 0 && len(running) < q.jobs+maxExtraQuestions
}

func start(ctx context.Context, r request, answered chan<- *question) *question {
	q := &question{request: r, started: time.Now()}
	ctx, q.cancel = context.WithCancel(ctx)
	go func() {
		q.answer.err = work.Guard(func() error {
			q.answer = r.job(ctx)
			return q.answer.err
		})
		q.cancel()
		answered <- q
	}()
	return q
}
