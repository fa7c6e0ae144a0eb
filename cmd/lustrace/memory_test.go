package main

import "testing"

func TestHeapGrowsLessAsItGetsLarger(t *testing.T) {
	for _, test := range []struct{ liveMB, goalMB uint64 }{{4, 64}, {16, 64}, {32, 64}, {40, 80}, {400, 600}} {
		percent := uint64(percentFor(test.liveMB << 20))
		if goal := test.liveMB * (100 + percent) / 100; goal != test.goalMB {
			t.Errorf("with %d MB live, the next collection is at %d MB, want %d", test.liveMB, goal, test.goalMB)
		}
	}
	if percent := percentFor(0); percent > floorPercent {
		t.Errorf("an empty heap gives GOGC=%d, which lifts the runtime's floor past ours", percent)
	}
}
