package ivc

// The metrics of Ghassabani et al., "Proof-Based Coverage Metrics for Formal
// Verification". MODEL-Cov is the union of MayBounds over the single properties.

import "github.com/lustrace/lustrace/internal/ts"

// Bounds says that a set holds all of Lower, and nothing outside Upper.
type Bounds struct{ Lower, Upper ts.Set }

// Exact reports whether the set is known.
func (b Bounds) Exact() bool { return b.Lower.Equal(b.Upper) }

// Union returns the bounds of the union of two sets.
func (b Bounds) Union(other Bounds) Bounds {
	return Bounds{b.Lower.Union(other.Lower), b.Upper.Union(other.Upper)}
}

// Slice returns the backward slice, the paper's baseline.
func (e *evidence) Slice() ts.Set { return e.slice }

// MustBounds bounds MUST-Cov: the elements in every MIVC.
func (e *evidence) MustBounds() Bounds {
	must := Bounds{Upper: e.slice}
	for _, c := range e.cores {
		must.Upper = must.Upper.Intersect(c.Elements)
	}
	for _, cut := range e.cuts {
		if cut.Elements.Len() == 1 {
			must.Lower = must.Lower.Union(cut.Elements)
		}
	}
	return must
}

// MayBounds bounds MAY-Cov: the elements in some MIVC, which are also those in
// some minimal cut set.
func (e *evidence) MayBounds() Bounds {
	may := Bounds{Upper: e.slice}
	for _, mivc := range e.MIVCs() {
		may.Lower = may.Lower.Union(mivc.Elements)
	}
	if e.Complete() {
		return Bounds{may.Lower, may.Lower}
	}
	for _, cut := range e.Cuts() {
		may.Lower = may.Lower.Union(cut.Elements)
	}
	return may
}

// Class is the part that an element plays in the proofs of a goal.
type Class uint8

// The classes.
const (
	Undecided  Class = iota
	Must             // in every MIVC
	May              // in some MIVC, but not in all
	Irrelevant       // in none
)

// Classes returns the class of each element.
func (e *evidence) Classes() []Class {
	must, may := e.MustBounds(), e.MayBounds()
	classes := make([]Class, e.all.Len())
	for element := range classes {
		switch {
		case must.Lower.Has(element):
			classes[element] = Must
		case may.Lower.Has(element) && !must.Upper.Has(element):
			classes[element] = May
		case !may.Upper.Has(element):
			classes[element] = Irrelevant
		}
	}
	return classes
}

// InClass returns the elements of one class.
func (e *evidence) InClass(wanted Class) ts.Set {
	var elements []int
	for element, class := range e.Classes() {
		if class == wanted {
			elements = append(elements, element)
		}
	}
	return ts.SetOf(elements...)
}
