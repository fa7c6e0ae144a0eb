package sat_test

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lustrace/lustrace/internal/solver/sat"
	"github.com/lustrace/lustrace/internal/ts/tstest"
)

func TestMain(m *testing.M) { tstest.Main(m, 300) }

const variables = 7

func satisfies(value func(sat.Lit) bool, clauses [][]sat.Lit) bool {
	return !slices.ContainsFunc(clauses, func(clause []sat.Lit) bool { return !slices.ContainsFunc(clause, value) })
}

func satisfiable(clauses [][]sat.Lit) bool {
	for bits := range 1 << variables {
		value := func(m sat.Lit) bool { return bits>>(int(m.Var())%variables)&1 == 1 == m.IsPos() }
		if satisfies(value, clauses) {
			return true
		}
	}
	return false
}

func units(lits []sat.Lit) [][]sat.Lit { return slices.Collect(slices.Chunk(lits, 1)) }

func TestIncrementalUseAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := sat.New(func() error { return nil })
		var lits []sat.Lit
		for range variables {
			m := s.NewLit()
			lits = append(lits, m, m.Not())
		}
		clause := rapid.SliceOfN(rapid.SampledFrom(lits), 1, 4)
		var permanent [][]sat.Lit
		for range 25 {
			added := clause.Draw(t, "clause")
			permanent = append(permanent, added)
			s.Add(added...)
			temporary := clause.Draw(t, "temporary")
			s.SetTemporary(temporary)
			clauses := append(slices.Clone(permanent), temporary)
			assumed := clause.Draw(t, "assumptions")
			query := slices.Concat(clauses, units(assumed))
			found, err := s.Solve(assumed)
			if err != nil || found != satisfiable(query) {
				t.Fatalf("Solve = %v, %v", found, err)
			}
			if found && !satisfies(s.Value, query) {
				t.Fatal("the model breaks a clause")
			}
			core := slices.DeleteFunc(slices.Clone(s.Core()), func(m sat.Lit) bool {
				return !slices.Contains(assumed, m)
			})
			if !found && satisfiable(slices.Concat(clauses, units(core))) {
				t.Fatalf("the core %v is satisfiable", core)
			}
		}
	})
}

func TestPollStopsTheSearch(t *testing.T) {
	stop := errors.New("stop")
	found, err := sat.New(func() error { return stop }).Solve(nil)
	if found || !errors.Is(err, stop) {
		t.Fatalf("Solve = %v, %v", found, err)
	}
}
