package num

import (
	"fmt"
	"math"
	"math/big"
)

// Arithmetic says how a simulation computes reals. The zero value is as Exact. No proof uses it.
type Arithmetic string

// The arithmetics.
const (
	Exact  Arithmetic = "exact"
	Double Arithmetic = "double" // IEEE 754 binary64, rounding to nearest
)

// Round returns the nearest real that the arithmetic has. Rounding an exact
// result is how IEEE 754 defines each operation.
func (a Arithmetic) Round(x Rat) (rounded Rat, finite bool) {
	if a != Double {
		return x, true
	}
	nearest := x.double()
	if math.IsInf(nearest, 0) {
		return Rat{}, false
	}
	return FromBig(new(big.Rat).SetFloat64(nearest)), true
}

// Format writes an exact real as a fraction, and a double as the shortest decimal that reads back.
func (a Arithmetic) Format(x Rat) string {
	if a != Double {
		return x.String()
	}
	return fmt.Sprint(x.double())
}

// Near reports whether a computed real is within a tolerance of an expected one, which is rounded as an input is.
func (a Arithmetic) Near(computed, expected, tolerance Rat) bool {
	expected, finite := a.Round(expected)
	return finite && computed.Sub(expected).Abs().Cmp(tolerance) <= 0
}

func (a Rat) double() float64 {
	nearest, _ := a.Big().Float64()
	return nearest
}
