package suite

import (
	"slices"
	"time"
)

// Quantity is what can be summed up.
type Quantity interface{ float64 | time.Duration }

// Sum adds values.
func Sum[T Quantity](values []T) (sum T) {
	for _, value := range values {
		sum += value
	}
	return sum
}

// Mean is NaN for no values.
func Mean(values []float64) float64 { return Sum(values) / float64(len(values)) }

// Median is zero for no values.
func Median[T Quantity](values []T) T {
	if len(values) == 0 {
		return 0
	}
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// Ratio compares two quantities over many models.
type Ratio struct {
	// Each holds the ratio on each model where the denominator is not zero.
	Each        []float64
	Over, Under float64 // the totals, of every model
}

// Add counts one model.
func (r *Ratio) Add(over, under float64) {
	r.Over, r.Under = r.Over+over, r.Under+under
	if under != 0 {
		r.Each = append(r.Each, over/under)
	}
}

// OfTotals weighs each model by its size, where the mean of Each weighs all alike.
func (r *Ratio) OfTotals() float64 { return r.Over / r.Under }
