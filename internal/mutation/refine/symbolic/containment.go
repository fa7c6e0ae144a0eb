package symbolic

import (
	"slices"

	"github.com/lustrace/lustrace/internal/mutation/refine/bdd"
	"github.com/lustrace/lustrace/internal/mutation/refine/circuit"
	"github.com/lustrace/lustrace/internal/ts/num"
)

func (s *solver) Counterexample() ([]circuit.Step, error) {
	if steps := s.straightPlay(); steps != nil {
		return steps, nil
	}
	return s.searchSubsets()
}

// straightPlay looks for a winning play whose moves do not depend on the
// answers. That is a trace, and a shortest one, since any trace would win the
// game as soon. A deterministic specification always has one.
func (s *solver) straightPlay() (steps []circuit.Step) {
	m := s.m
	var impl, spec states
	for _, relation := range slices.Backward(s.rounds) {
		replies := s.spec.movesFrom(spec)
		winning := s.unanswered(s.impl.movesFrom(impl), replies, relation)
		if m.Empty(winning) {
			return nil
		}
		_, step := s.impl.pick(impl, winning)
		steps, impl = append(steps, step), s.impl.only(step.State)
		spec = m.Rename(m.Exists(m.Set(s.inputs.levels()), s.answersTo(step, replies)), s.spec.toNow)
	}
	return steps
}

// subset pairs states of the implementation with all that the specification
// may be in after the same trace.
type subset struct {
	impl, spec states
	parent     *subset
	moves      bdd.Node // of the implementation, that lead here from the parent
}

// searchSubsets is the antichain search of package explicit, with sets in BDDs:
// letters that leave the specification in the same set are followed together.
func (s *solver) searchSubsets() ([]circuit.Step, error) {
	m, outputs := s.m, s.impl.node.Outputs
	agree := m.All(s.agree...)
	var forgotten words // outputs that no later step reads would only tell equal sets apart
	for slot, v := range s.spec.node.State {
		if !v.Remembered {
			forgotten = append(forgotten, s.spec.next[slot])
		}
	}
	letters := slices.Concat(s.inputs, s.impl.next[:outputs])
	letterSet, forgottenSet := m.Set(letters.levels()), m.Set(forgotten.levels())
	inputSet, specSet := m.Set(s.inputs.levels()), m.Set(s.spec.next.levels())
	queue, classes := []*subset{{}}, 0
	for i := 0; i < len(queue); i++ {
		at := queue[i]
		moves, replies := s.impl.movesFrom(at.impl), s.spec.movesFrom(at.spec)
		if escaping := s.unanswered(moves, replies, agree); !m.Empty(escaping) {
			return s.traceBack(at, escaping), nil
		}
		answers := m.AndExists(forgottenSet, replies, agree)
		for !m.Empty(moves) {
			classes++
			if classes > s.maxSets {
				return nil, &circuit.Limit{
					What: "sets of states of " + s.spec.node.Name, Max: s.maxSets, Flag: "--max-states",
				}
			}
			reached := m.AndExists(letterSet, answers, letters.are(m, letters.decode(m.Pick(moves))))
			otherLetters := m.Exists(specSet, m.Not(m.Iff(answers, reached)))
			next := &subset{spec: m.Rename(reached, s.spec.toNow), parent: at, moves: m.Minus(moves, otherLetters)}
			next.impl = m.Rename(m.Exists(inputSet, next.moves), s.impl.toNow)
			s.dropSubsumed(next, queue[1:])
			if !m.Empty(next.impl) {
				queue = append(queue, next)
			}
			moves = m.And(moves, otherLetters)
		}
	}
	return nil, nil
}

// dropSubsumed removes the states that were already paired with no larger a set.
func (s *solver) dropSubsumed(next *subset, found []*subset) {
	for _, old := range found {
		rest := s.m.Minus(next.impl, old.impl)
		if !bdd.Same(rest, next.impl) && s.m.Empty(s.m.Minus(old.spec, next.spec)) {
			next.impl = rest
		}
	}
}

func (s *solver) traceBack(at *subset, moves bdd.Node) (steps []circuit.Step) {
	for ; at != nil; at = at.parent {
		var source []num.Rat
		var step circuit.Step
		source, step = s.impl.pick(at.impl, moves)
		steps = append(steps, step)
		if at.parent != nil {
			moves = s.m.And(at.moves, s.impl.next.are(s.m, source))
		}
	}
	slices.Reverse(steps)
	return steps
}
