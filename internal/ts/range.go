package ts

import "github.com/lustrace/lustrace/internal/ts/num"

// Range is a closed interval. It never changes once shared, and a nil *Range
// is the whole line: every method accepts one.
type Range struct {
	Low, High       num.Rat
	HasLow, HasHigh bool
}

// Between returns the range from low to high.
func Between(low, high num.Rat) *Range {
	return &Range{Low: low, High: high, HasLow: true, HasHigh: true}
}

// Contains reports whether v lies in the range.
func (r *Range) Contains(v num.Rat) bool { return !r.Above(v) && !r.Below(v) }

// Above reports whether all of the range is greater than v.
func (r *Range) Above(v num.Rat) bool { return r != nil && r.HasLow && r.Low.Cmp(v) > 0 }

// Below reports whether all of the range is less than v.
func (r *Range) Below(v num.Rat) bool { return r != nil && r.HasHigh && r.High.Cmp(v) < 0 }

// AtLeast reports whether none of the range is less than v.
func (r *Range) AtLeast(v num.Rat) bool { return r != nil && r.HasLow && r.Low.Cmp(v) >= 0 }

// AtMost reports whether none of the range is greater than v.
func (r *Range) AtMost(v num.Rat) bool { return r != nil && r.HasHigh && r.High.Cmp(v) <= 0 }

// Nearest returns the value of the range that is closest to v.
func (r *Range) Nearest(v num.Rat) num.Rat {
	switch {
	case r.Above(v):
		return r.Low
	case r.Below(v):
		return r.High
	}
	return v
}

// Covers reports whether all of other lies in r.
func (r *Range) Covers(other *Range) bool {
	return r == nil || (!r.HasLow || other.AtLeast(r.Low)) && (!r.HasHigh || other.AtMost(r.High))
}

// Width returns High - Low, if both exist and that is a machine integer.
func (r *Range) Width() (width int64, finite bool) {
	if r == nil || !r.HasLow || !r.HasHigh {
		return 0, false
	}
	return r.High.Sub(r.Low).Int64()
}

// Hull returns the least range that covers r and other.
func (r *Range) Hull(other *Range) *Range {
	switch {
	case r.Covers(other):
		return r
	case other.Covers(r):
		return other
	}
	hull := Range{
		Low: other.Low, HasLow: r.HasLow && other.HasLow,
		High: other.High, HasHigh: r.HasHigh && other.HasHigh,
	}
	if r.Low.Cmp(other.Low) < 0 {
		hull.Low = r.Low
	}
	if r.High.Cmp(other.High) > 0 {
		hull.High = r.High
	}
	return hull.orNil()
}

// Meet returns the values that r and other share; Low may then exceed High.
func (r *Range) Meet(other *Range) *Range {
	switch {
	case r.Covers(other):
		return other
	case other.Covers(r):
		return r
	}
	meet := *r
	if other.HasLow && !r.AtLeast(other.Low) {
		meet.Low, meet.HasLow = other.Low, true
	}
	if other.HasHigh && !r.AtMost(other.High) {
		meet.High, meet.HasHigh = other.High, true
	}
	return &meet
}

// Empty reports whether no value lies in the range.
func (r *Range) Empty() bool { return r != nil && r.HasLow && r.Below(r.Low) }

func (r Range) orNil() *Range {
	if !r.HasLow && !r.HasHigh {
		return nil
	}
	shared := r
	return &shared
}

// RangeOfSum returns a range for offset + the sum of coefs[i] * x[i], where
// x[i] lies in rangeOf(args[i]).
func RangeOfSum(args []*Term, coefs []num.Rat, offset num.Rat, rangeOf func(*Term) *Range) *Range {
	sum := Range{Low: offset, High: offset, HasLow: true, HasHigh: true}
	for i, arg := range args {
		shared := rangeOf(arg)
		if shared == nil {
			return nil
		}
		r := *shared
		if coefs[i].Sign() < 0 {
			r = Range{Low: r.High, High: r.Low, HasLow: r.HasHigh, HasHigh: r.HasLow}
		}
		sum.Low, sum.HasLow = sum.Low.Add(r.Low.Mul(coefs[i])), sum.HasLow && r.HasLow
		sum.High, sum.HasHigh = sum.High.Add(r.High.Mul(coefs[i])), sum.HasHigh && r.HasHigh
	}
	return sum.orNil()
}

// Floor returns the range of the floors of r's values.
func (r *Range) Floor() *Range {
	if r == nil {
		return nil
	}
	return &Range{Low: r.Low.Floor(), High: r.High.Floor(), HasLow: r.HasLow, HasHigh: r.HasHigh}
}
