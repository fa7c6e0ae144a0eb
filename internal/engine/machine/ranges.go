package machine

import "github.com/lustrace/lustrace/internal/ts"

const (
	// patientRounds is how long a range may grow before the side that still
	// moves is given up. Modes settle by then; counters never do.
	patientRounds = 4
	maxRounds     = 24
)

// inferRanges returns inductive ranges for the numeric latches, by interval
// analysis that ignores conditions. It returns nil if they do not settle.
func (m *Machine) inferRanges() map[int32]*ts.Range {
	ranges := map[int32]*ts.Range{}
	var numeric []*ts.Term
	for _, latch := range m.Latches {
		if latch.Sort != ts.Bool {
			numeric = append(numeric, latch)
			ranges[latch.Index] = within(latch, m.Init.Value(int(latch.Index)).Range)
		}
	}
	analysis := intervals{latches: ranges}
	for analysis.round = 1; analysis.round <= maxRounds; analysis.round++ {
		settled := true
		for i := len(numeric) - 1; i >= 0; i-- { // sources of data come last
			latch := numeric[i]
			old := ranges[latch.Index]
			if old.Covers(latch.Range) {
				continue
			}
			grown := within(latch, old.Hull(analysis.of(m.Step.Value(int(latch.Index)))))
			if old.Covers(grown) {
				continue
			}
			if analysis.round > patientRounds && grown != nil {
				grown = within(latch, &ts.Range{
					Low: old.Low, HasLow: old.HasLow && grown.AtLeast(old.Low),
					High: old.High, HasHigh: old.HasHigh && grown.AtMost(old.High),
				})
			}
			ranges[latch.Index], settled = grown, false
		}
		if settled {
			return ranges
		}
	}
	return nil
}

// within cuts r down to a latch's declared range, unless that leaves nothing.
func within(latch *ts.Term, r *ts.Range) *ts.Range {
	r = latch.Range.Meet(r)
	if r.Empty() {
		return latch.Range
	}
	return r
}

type intervals struct {
	latches map[int32]*ts.Range
	round   int
	known   ts.Memo[interval]
}

type interval struct {
	*ts.Range
	round int
}

func (a *intervals) of(t *ts.Term) *ts.Range {
	if known, found := a.known.Get(t); found && known.round == a.round {
		return known.Range
	}
	var r *ts.Range
	switch t.Op {
	case ts.OpPre:
		return a.latches[t.Index]
	case ts.OpIte:
		r = a.of(t.Args[1]).Hull(a.of(t.Args[2]))
	case ts.OpSum:
		r = ts.RangeOfSum(t.Args, t.Coefs, t.Value, a.of)
	case ts.OpFloor:
		r = a.of(t.Args[0]).Floor()
	default:
		return t.Range
	}
	a.known.Set(t, interval{r, a.round})
	return r
}
