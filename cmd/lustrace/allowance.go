package main

import (
	"context"
	"errors"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
	"time"
)

// allowance is the flag --memory: the bytes that the process may use, or 0 for no limit.
type allowance int64

// The shares of an allowance, in percent. Near the first, the collector runs
// whatever its pace says. Work ends once data in use reach the second, beyond
// which the collector would do little else.
const (
	collectedShare = 85
	usableShare    = 65
)

const memoryUsage = "the memory to use, such as 4GB; past it, the rest is unknown (default no limit)"

// smallestAllowance leaves room for the program's own code.
const smallestAllowance = 64 << 20

func (*allowance) Type() string { return "size" }

func (a *allowance) String() string {
	if *a == 0 {
		return ""
	}
	return strconv.FormatInt(int64(*a)>>20, 10) + " MB"
}

// Set takes megabytes if there is no unit, as Slurm does.
func (a *allowance) Set(text string) error {
	number := strings.TrimRight(strings.ToUpper(text), "MGTIB")
	shift, known := map[string]int{
		"": 20, "M": 20, "MB": 20, "MIB": 20, "G": 30, "GB": 30, "GIB": 30, "T": 40, "TB": 40, "TIB": 40,
	}[strings.ToUpper(text)[len(number):]]
	size, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	size *= float64(int64(1) << shift)
	if inRange := smallestAllowance <= size && size < 1<<55; err != nil || !known || !inRange {
		return errors.New("give a size such as 500MB or 4GB, of at least 64MB")
	}
	*a = allowance(size)
	return nil
}

func (a *allowance) share(percent int64) int64 { return int64(*a) * percent / 100 }

// guard returns a context that ends, with a cause that says so, when the allowance is used up.
func (a *allowance) guard(parent context.Context) (context.Context, context.CancelFunc) {
	const interval = 10 * time.Millisecond
	if *a == 0 {
		return parent, func() {}
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(a.share(collectedShare))
	}
	ctx, cancel := context.WithCancelCause(parent)
	go func() {
		for ticks := time.Tick(interval); inUse() <= a.share(usableShare); {
			select {
			case <-ctx.Done():
				return
			case <-ticks:
			}
		}
		cancel(errors.New("out of memory (--memory " + a.String() + ")"))
	}()
	return ctx, func() { cancel(nil) }
}

// regained waits until earlier files have let go of their memory, and reports
// whether they did. Work that was abandoned may hold on to it, or even take more.
func (a *allowance) regained() bool {
	const tries, interval, freeShare = 100, 100 * time.Millisecond, 40
	for try := 0; *a > 0 && inUse() > a.share(freeShare); try++ {
		if try == tries || try > 0 && inUse() > 2*int64(*a) {
			return false
		} else if try > 0 {
			time.Sleep(interval)
		}
		runtime.GC()
	}
	return true
}

// inUse is the size of the stacks, and of what the last collection kept.
func inUse() (bytes int64) {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	for _, sample := range samples {
		bytes += int64(sample.Value.Uint64())
	}
	return bytes
}
