package engine

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/lustrace/lustrace/internal/work"
)

// errStopped unwinds a task that is no longer needed.
var errStopped = errors.New("stopped")

// Bounds on how long a task keeps a core while another waits. The quantum
// grows with the time spent, so easy problems switch early and hard ones rarely.
const (
	minQuantum = 300 * time.Microsecond
	maxQuantum = 20 * time.Millisecond
)

// scheduler runs tasks on a fixed number of cores, giving each free core to the
// task that has had the least time. Tasks are goroutines, so an engine is
// written as one plain loop; they give way whenever their solver polls.
type scheduler struct {
	ctx     context.Context
	stop    context.CancelFunc
	started sync.WaitGroup

	mu          sync.Mutex
	cores, busy int
	waiting     []*task
	failures    []error
}

type task struct {
	scheduler *scheduler
	body      func(*task) error
	// spent is the time charged so far; starting above zero delays the task.
	spent time.Duration
	// favour is how much more of its time is charged at the favoured rate.
	favour time.Duration
	// rivals counts the other tasks with which this one has a single share.
	rivals int
	// ready, if set, must hold before the task runs again. Once obsolete, if
	// set, holds, the task is stopped.
	ready, obsolete func() bool

	since time.Time
	wake  chan struct{}
}

func newScheduler(ctx context.Context, cores int) *scheduler {
	s := &scheduler{cores: cores}
	s.ctx, s.stop = context.WithCancel(ctx)
	return s
}

// add queues a task. It may be called before run, or by another task.
func (s *scheduler) add(t *task) {
	t.scheduler = s
	s.mu.Lock()
	defer s.mu.Unlock()
	s.waiting = append(s.waiting, t)
}

// run returns when no task can go on, or the scheduler is stopped, with the
// errors that tasks ended with.
func (s *scheduler) run() []error {
	s.mu.Lock()
	s.dispatch()
	s.mu.Unlock()
	<-s.ctx.Done()
	s.mu.Lock() // from here on, dispatch starts nothing
	s.waiting = nil
	s.mu.Unlock()
	s.started.Wait()
	return s.failures
}

func (s *scheduler) dispatch() {
	for s.busy < s.cores && s.ctx.Err() == nil {
		best := -1
		for i, t := range s.waiting {
			if (best < 0 || t.spent < s.waiting[best].spent) && (t.ready == nil || t.ready()) {
				best = i
			}
		}
		if best < 0 {
			break
		}
		t := s.waiting[best]
		s.waiting = slices.Delete(s.waiting, best, best+1)
		s.busy++
		t.ready = nil
		if t.wake == nil {
			t.wake = make(chan struct{}, 1)
			s.started.Go(t.main)
		} else {
			t.wake <- struct{}{}
		}
	}
	if s.busy == 0 {
		s.stop()
	}
}

func (t *task) main() {
	t.since = time.Now()
	err := work.Guard(func() error { return t.body(t) })
	s := t.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	if err != nil && !errors.Is(err, errStopped) {
		s.failures = append(s.failures, err)
	}
	if isFatal(err) {
		s.stop()
	}
	s.busy--
	s.dispatch()
}

// poll gives way if the task's quantum is over.
func (t *task) poll() error {
	if t.scheduler.ctx.Err() != nil || t.obsolete != nil && t.obsolete() {
		return errStopped
	}
	if time.Since(t.since) < min(max(t.spent/8, minQuantum), maxQuantum) {
		return nil
	}
	return t.await(nil)
}

func (t *task) charge(used time.Duration) {
	const favouredRate = 5 // times cheaper
	favoured := min(used, t.favour)
	t.favour -= favoured
	t.spent += used - favoured + favoured/favouredRate
}

// await gives way, and returns once the task has a core and ready, if set, holds.
func (t *task) await(ready func() bool) error {
	s := t.scheduler
	s.mu.Lock()
	t.charge(time.Since(t.since) * time.Duration(1+t.rivals))
	t.ready = ready
	s.waiting = append(s.waiting, t)
	s.busy--
	s.dispatch()
	s.mu.Unlock()
	select {
	case <-t.wake:
		t.since = time.Now()
		return nil
	case <-s.ctx.Done():
		return errStopped
	}
}
