package lustre

import (
	"context"
	"errors"
	"fmt"

	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

// Handle is what the public lustre.Model is made of, in the manner of ts.Handle.
type Handle struct{ lowered *Lowered }

// NewHandle wraps a lowered model.
func NewHandle(lowered *Lowered) Handle { return Handle{lowered} }

// Open returns the model and its system.
func (h Handle) Open() (*Model, *Lowered) { return h.lowered.model, h.lowered }

// Content returns the system for the public packages. It confirms a counterexample in the interpreter.
func (l *Lowered) Content() *ts.Content {
	content := &ts.Content{System: l.System, Promises: l.Promises()}
	for i, p := range l.model.tree.Properties {
		if p.Annotation.Kind != Reachability {
			content.Invariants = append(content.Invariants, i)
		}
	}
	content.Confirm = func(trace *ts.Trace, property int) error {
		run, err := l.Replay(context.Background(), trace, ts.Set{})
		if err == nil && !run.Refutes(property) {
			err = errors.New("the property holds at its end")
		}
		if err != nil {
			return fmt.Errorf("%w: a counterexample does not replay: %w", work.ErrInternal, err)
		}
		return nil
	}
	return content
}
