package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// heapFloor is how large the heap may grow before any collection. Most runs
	// end below it, and the rest are spared many collections of a tiny heap.
	heapFloor = 64 << 20
	// runtimeFloor is Go's own such floor, which it scales by GOGC/100.
	runtimeFloor  = 4 << 20
	normalPercent = 100
	floorPercent  = normalPercent * heapFloor / runtimeFloor
	// Past largeHeap, room for garbage is worth more than the time that it saves.
	largeHeap      = 200 << 20
	thriftyPercent = 33
)

// paceCollector holds off each collection until the heap reaches heapFloor or
// has doubled, whichever is later. A large heap may grow by less. A GOGC in the environment overrides it.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		setPace(floorPercent)
	}
}

// setPace sets GOGC until the next collection.
func setPace(percent int) {
	debug.SetGCPercent(percent)
	runtime.AddCleanup(new(*byte), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		setPace(percentFor(live[0].Value.Uint64()))
	}, struct{}{})
}

func percentFor(liveBytes uint64) int {
	if liveBytes > largeHeap {
		return max(int(normalPercent*largeHeap/liveBytes), thriftyPercent)
	}
	growthToFloor := int(normalPercent*heapFloor/max(liveBytes, runtimeFloor)) - normalPercent
	return max(growthToFloor, normalPercent)
}
