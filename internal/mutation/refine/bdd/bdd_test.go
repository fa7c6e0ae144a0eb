package bdd

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"testing"
)

// apart says that two words of n bits are equal, in the order that takes 2^n nodes.
func apart(m *Manager, n int) Node {
	bits := make([]Node, n)
	for i := range bits {
		bits[i] = m.Iff(m.Literal(i, true), m.Literal(n+i, true))
	}
	return m.All(bits...)
}

func TestTheTableGrowsUpToTheLimit(t *testing.T) {
	const n = 14
	runs := 0
	err := (&Budget{Limit: 1 << 20}).Run(context.Background(), 2*n, func(m *Manager) error {
		runs++
		equal := apart(m, n)
		runtime.GC()
		if count := m.Count(equal, 2*n); count.Cmp(big.NewInt(1<<n)) != 0 {
			t.Errorf("%v solutions", count)
		}
		return nil
	})
	if err != nil || runs != 2 {
		t.Errorf("%v after %d runs", err, runs)
	}
}

// The last conjunction alone would make 2^24 nodes, from two of 2^12.
func TestOneOperationStopsAtTheLimit(t *testing.T) {
	const n = 24
	err := (&Budget{Limit: 100_000}).Run(context.Background(), 2*n, func(m *Manager) error {
		apart(m, n)
		return nil
	})
	if !errors.Is(err, ErrNodes) {
		t.Errorf("got %v", err)
	}
}

func TestMinus(t *testing.T) {
	err := (&Budget{}).Run(context.Background(), 2, func(m *Manager) error {
		functions := []Node{m.False, m.True, m.Literal(0, true), m.Literal(1, false), apart(m, 1)}
		for i, a := range functions {
			for j, b := range functions {
				if !Same(m.Minus(a, b), m.And(a, m.Not(b))) {
					t.Errorf("function %d minus function %d is wrong", i, j)
				}
			}
		}
		return nil
	})
	if err != nil {
		t.Error(err)
	}
}
