package judge

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/mutation/variant"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/sample"
	"github.com/lustrace/lustrace/internal/work"
)

// Bounds on what is kept, since a mutant that nothing stored can decide pays for all of it.
const (
	maxKillers    = 192
	maxSeparators = 192
	maxLemmas     = 8
)

// memory is what the mutants of one model share. Any goroutine may use it.
type memory struct {
	judge *Judge
	goals []*goal
	// killers are stimuli on which some mutant broke a property, and separators
	// those on which one differed from the model.
	killers, separators work.Shelf[*variant.Stimulus]
}

// goal is what is known of one property.
type goal struct {
	Goal
	prover *engine.Prover

	mu       sync.Mutex
	cores    []ts.Set
	removals map[string]func() error // by the elements removed; each runs once
	lemmas   []*ts.Term              // the latest of use first
	builder  *ts.Builder             // of lemmas, so that equal ones are one
}

func newMemory(j *Judge, goals []Goal) *memory {
	m := &memory{judge: j}
	m.killers.Room, m.separators.Room = maxKillers, maxSeparators
	system := j.base.System
	for _, g := range goals {
		properties := []int{g.Property}
		m.goals = append(m.goals, &goal{
			Goal: g, prover: engine.NewProver(system, properties, j.oneCore), cores: []ts.Set{system.Slice(properties)},
			removals: map[string]func() error{}, builder: ts.NewBuilder(),
		})
		m.learn(g.Property, g.Proof)
	}
	if !j.options.Naive {
		const runs, steps = 12, 8
		landmarks, random := sample.LandmarksOf(system), rand.New(rand.NewPCG(1, 1))
		for range runs {
			trace := sample.New(landmarks, len(system.Vars), random).Trace(system.Vars, steps)
			m.separators.Promote(j.base.Stimulus(trace))
		}
	}
	return m
}

func (m *memory) properties() []int {
	properties := make([]int, len(m.goals))
	for i, g := range m.goals {
		properties[i] = g.Property
	}
	return properties
}

func (m *memory) goal(property int) *goal {
	return m.goals[slices.IndexFunc(m.goals, func(g *goal) bool { return g.Property == property })]
}

// spares reports whether a property is proved without some elements. If no core
// at hand says so and ask is set, the engines get one chance to find one.
func (m *memory) spares(ctx context.Context, property int, changed ts.Set, ask bool) (bool, error) {
	g := m.goal(property)
	if g.spares(changed) {
		return true, nil
	}
	err := g.once("", func() error {
		slice := m.judge.base.System.Slice([]int{property})
		return m.shrink(ctx, g, engine.Core{
			Elements: slice, Observers: m.judge.base.System.AllElements().Minus(slice), Proof: g.Proof,
		})
	})
	if err == nil && ask && !g.spares(changed) {
		err = g.once(changed.String(), func() error { return m.remove(ctx, g, changed) })
	}
	return g.spares(changed), err
}

func (g *goal) spares(changed ts.Set) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	return slices.ContainsFunc(g.cores, func(core ts.Set) bool { return !core.Meets(changed) })
}

func (g *goal) once(key string, work func() error) error {
	g.mu.Lock()
	if g.removals[key] == nil {
		g.removals[key] = sync.OnceValue(work)
	}
	work = g.removals[key]
	g.mu.Unlock()
	return work()
}

func (m *memory) remove(ctx context.Context, g *goal, elements ts.Set) error {
	turn, end := context.WithTimeout(ctx, m.judge.first)
	defer end()
	kept := m.judge.base.System.AllElements().Minus(elements)
	result, err := g.prover.Decide(turn, kept, 1, []*engine.Proof{m.proof(g.Property)})
	switch result.Verdict {
	case engine.Valid:
		return m.shrink(ctx, g, engine.Core{Elements: kept, Proof: g.prover.Join([]*engine.Proof{result.Proof})})
	case engine.Invalid:
		m.killers.Promote(m.judge.base.Stimulus(result.Trace))
	}
	return err
}

func (m *memory) shrink(ctx context.Context, g *goal, core engine.Core) error {
	turn, end := context.WithTimeout(ctx, work.Growth*m.judge.first)
	defer end()
	core, err := g.prover.Shrink(turn, core, nil)
	if err == nil {
		g.mu.Lock()
		defer g.mu.Unlock()
		g.cores = append(g.cores, core.Elements)
	}
	return err
}

// proof returns the model's proof of a property, with the lemmas that have served its mutants.
func (m *memory) proof(property int) *engine.Proof {
	g := m.goal(property)
	g.mu.Lock()
	defer g.mu.Unlock()
	return &engine.Proof{Depth: g.Proof.Depth, Facts: g.Proof.Facts, Lemmas: g.lemmas}
}

// learn keeps those lemmas of a proof that speak only of the model's own variables.
func (m *memory) learn(property int, proof *engine.Proof) {
	if m.judge.options.Naive {
		return
	}
	g, vars := m.goal(property), len(m.judge.base.System.Vars)
	g.mu.Lock()
	defer g.mu.Unlock()
	var lemmas []*ts.Term
	importer := ts.NewImporter(g.builder)
	for _, lemma := range proof.Lemmas {
		own := true
		new(ts.Walker).Walk(lemma, func(t *ts.Term) { own = own && int(t.Index) < vars })
		if own {
			lemmas = append(lemmas, importer.Rewrite(lemma))
		}
	}
	room := max(maxLemmas, len(lemmas))
	for _, old := range g.lemmas {
		if len(lemmas) < room && !slices.Contains(lemmas, old) {
			lemmas = append(lemmas, old)
		}
	}
	g.lemmas = lemmas
}
