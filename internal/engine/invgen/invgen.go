// Package invgen finds invariants by guessing many and keeping those that are
// inductive together, as Houdini does (Flanagan and Leino, "Houdini, an
// Annotation Assistant for ESC/Java").
//
// A guess starts as strong as it can be, and each state that escapes weakens
// it. The states come from the solver and, far more cheaply, from random steps
// taken after them (simulate.go). guess.go says what is guessed.
package invgen

import (
	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/ts"
)

// Generate calls publish with each batch of invariants over t's latches, the cheapest
// first. Hints are lemmas worth trying before any others. It stops with poll's error.
func Generate(
	t *machine.Transition, goals, hints []*ts.Term, poll func() error, publish func([]*ts.Term) error,
) error {
	g := &generator{
		Transition: t,
		simulator:  newSimulator(t),
		survey:     newSurvey(t, goals),
		proved:     map[*ts.Term]bool{},
		poll:       poll,
	}
	hinted := func() []guess {
		var guesses []guess
		for _, hint := range hints {
			guesses = append(guesses, &clause{guard: t.B.True, literal: t.Step.At(0, hint)})
		}
		return guesses
	}
	for _, batch := range []func() []guess{hinted, g.simpleGuesses, g.relationalGuesses, g.congruenceGuesses} {
		lemmas, err := g.houdini(batch())
		if err == nil {
			err = g.accept(lemmas, publish)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Tighten is Generate for the bounds of tighten.go.
func Tighten(t *machine.Transition, poll func() error, publish func([]*ts.Term) error) error {
	return (&generator{Transition: t, proved: map[*ts.Term]bool{}, poll: poll}).tighten(publish)
}

func (g *generator) accept(lemmas []*ts.Term, publish func([]*ts.Term) error) error {
	if len(lemmas) == 0 {
		return nil
	}
	for _, lemma := range lemmas {
		g.proved[lemma] = true
		g.Assume(lemma)
	}
	return publish(lemmas)
}

type generator struct {
	*machine.Transition
	*simulator
	*survey
	proved map[*ts.Term]bool
	poll   func() error
}

// houdini returns the new invariants among the guesses.
func (g *generator) houdini(guesses []guess) ([]*ts.Term, error) {
	if len(guesses) == 0 {
		return nil, nil
	}
	weaken := func(state *ts.Evaluator) {
		alive := guesses[:0]
		for _, guess := range guesses {
			if guess.admit(state) {
				alive = append(alive, guess)
			}
		}
		guesses = alive
	}
	g.replay(weaken)
	var lemmas []*ts.Term
	for _, path := range []*machine.Path{g.Start, g.Step} {
		for {
			lemmas = g.formulas(guesses)
			escaped, err := g.escapes(path, lemmas)
			if err != nil {
				return nil, err
			}
			if !escaped {
				break
			}
			g.explore(path, weaken)
		}
	}
	return lemmas, nil
}

// escapes reports whether a step can leave the lemmas:
//
//	C ∧ ¬lemmas'            for the first step,
//	lemmas ∧ C ∧ ¬lemmas'   for any other.
func (g *generator) escapes(path *machine.Path, lemmas []*ts.Term) (bool, error) {
	broken := make([]*ts.Term, len(lemmas))
	for i, lemma := range lemmas {
		broken[i] = g.B.Not(path.At(1, lemma))
	}
	if path == g.Start {
		return path.CheckAny(broken)
	}
	return path.CheckAny(broken, lemmas...)
}

func (g *generator) formulas(guesses []guess) []*ts.Term {
	var lemmas []*ts.Term
	listed := map[*ts.Term]bool{g.B.True: true}
	for _, guess := range guesses {
		for _, lemma := range guess.formulas(g.B) {
			if !listed[lemma] && !g.proved[lemma] {
				listed[lemma] = true
				lemmas = append(lemmas, lemma)
			}
		}
	}
	return lemmas
}
