package engine

import (
	"fmt"
	"slices"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/work"
)

// claim is a fact or a lemma of a proof.
type claim struct {
	term    *ts.Term
	isLemma bool
}

func (p *Proof) claims() []claim {
	claims := make([]claim, 0, len(p.Facts)+len(p.Lemmas))
	for _, fact := range p.Facts {
		claims = append(claims, claim{term: fact})
	}
	for _, lemma := range p.Lemmas {
		claims = append(claims, claim{lemma, true})
	}
	return claims
}

func proofOf(depth int, claims []claim) *Proof {
	p := &Proof{Depth: depth}
	for _, c := range claims {
		if c.isLemma {
			p.Lemmas = append(p.Lemmas, c.term)
		} else {
			p.Facts = append(p.Facts, c.term)
		}
	}
	return p
}

// checker asks the questions that Proof lists, on a machine without reductions.
type checker struct {
	start, later *machine.Path
}

func newChecker(system *ts.System, kept, guarded ts.Set, backend machine.Backend) *checker {
	m := machine.New(system, kept, guarded, nil)
	c := &checker{m.FromStart(ts.NewBuilder(), backend), m.FromAnywhere(ts.NewBuilder(), backend)}
	c.start.Assert(c.start.Constraint(0))
	c.later.Assert(c.later.Constraint(0))
	return c
}

func (c *checker) close() {
	c.start.Close()
	c.later.Close()
}

// question asks whether claims of one kind can fail at a step of a path.
type question struct {
	path   *machine.Path
	step   int
	lemmas bool
}

// questions lists what a proof must answer, those most likely to fail first.
func (c *checker) questions(depth int) []question {
	questions := []question{{c.later, depth, false}, {c.later, 1, true}, {c.start, 1, true}}
	for step := range depth + 1 {
		questions = append(questions, question{c.start, step, false})
	}
	return questions
}

func (q question) at(step int, c claim) *ts.Term {
	return q.path.At(step, q.path.Phase(step).Term(c.term))
}

// lastStep is the last step that must be allowed. A lemma is about the state in
// which a step begins, so it must hold even if that step is not.
func (q question) lastStep() int {
	if q.lemmas {
		return q.step - 1
	}
	return q.step
}

// hypothesis returns what the question may assume of a claim: that it holds at
// the steps below, for a question about step k. From the start, a lemma says
// nothing of step 0, which has no state.
//
//	the claim is          asking about facts   asking about lemmas
//	a fact                0 … k-1              0 … k-1
//	established, a lemma  0 … k                0 … k-1
func (q question) hypothesis(c claim, established bool) *ts.Term {
	first, last := 0, q.lastStep()
	if !c.isLemma && !established {
		last = q.step - 1
	}
	if c.isLemma && q.path.IsFromStart() {
		first = 1
	}
	var held []*ts.Term
	for step := first; step <= last; step++ {
		held = append(held, q.at(step, c))
	}
	return q.path.B.And(held...)
}

// ask returns those of the targets that fail in one model of the assumptions.
// If none can fail, asked says whether the solver's refutation shows it.
func (q question) ask(targets []claim, assumptions func() []*ts.Term) (failing []claim, asked bool, err error) {
	var failures []*ts.Term
	targets = slices.DeleteFunc(slices.Clone(targets), func(c claim) bool { return c.isLemma != q.lemmas })
	for _, c := range targets {
		failures = append(failures, q.path.B.Not(q.at(q.step, c)))
	}
	if q.path.B.Or(failures...).IsFalse() {
		return nil, false, nil
	}
	var allowed []*ts.Term
	for step := 1; step <= q.lastStep(); step++ {
		allowed = append(allowed, q.path.Constraint(step))
	}
	failing, err = failingTogether(q.path, targets, failures, append(allowed, assumptions()...))
	return failing, true, err
}

// failingTogether returns the items whose failures hold in one model of the
// assumptions. Callers take none as proof, so only a refutation may give that.
func failingTogether[T claim | int](
	path *machine.Path, items []T, failures, assumptions []*ts.Term,
) (failing []T, err error) {
	if found, err := path.CheckAny(failures, assumptions...); !found {
		return nil, err
	}
	for i, item := range items {
		if path.Model().Holds(failures[i]) {
			failing = append(failing, item)
		}
	}
	if len(failing) == 0 {
		return nil, fmt.Errorf("%w: the solver's model does not satisfy its query", work.ErrInternal)
	}
	return failing, nil
}
