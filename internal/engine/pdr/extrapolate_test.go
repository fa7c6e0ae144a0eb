package pdr

import (
	"testing"

	"github.com/lustrace/lustrace/internal/engine/machine"
	"github.com/lustrace/lustrace/internal/solver/projection"
	"github.com/lustrace/lustrace/internal/ts"
	"github.com/lustrace/lustrace/internal/ts/num"
)

func TestRayEliminatesTheMovingConstant(t *testing.T) {
	b := ts.NewBuilder()
	s := &search{Transition: &machine.Transition{B: b}, Projector: projection.New(b)}
	x, y := b.Pre(0, ts.Int, nil), b.Pre(1, ts.Int, nil)
	at := func(k int64) cube {
		return newCube([]*ts.Term{b.Compare(ts.OpGe, x, num.Int(k)), b.Compare(ts.OpLe, y, num.Int(2*k))})
	}
	want := b.And(b.Compare(ts.OpGe, x, num.Int(3)), b.Le(y, b.Scale(num.Int(2), x)))
	if ray, found := s.ray(at(3), at(4)); !found || b.And(ray...) != want {
		t.Fatalf("got %v, want %s", ray, want)
	}
}
