package report

// Mode is the question asked about the cores of a property.
type Mode string

// The modes.
const (
	ApproxMode  Mode = "approx"  // one core, not always minimal
	MinimalMode Mode = "minimal" // one minimal core
	MustMode    Mode = "must"    // the elements in every minimal core
	AllMode     Mode = "all"     // every minimal core
	CutsMode    Mode = "cuts"    // every minimal cut set
)

// Cores says which elements the proofs of a property need. It holds only what
// is proved. A nil list was not asked for; an empty one is an answer.
type Cores struct {
	IVC   []string   `json:"ivc,omitzero"` // always a true core
	MIVCs [][]string `json:"mivcs,omitzero"`
	Cuts  [][]string `json:"cuts,omitzero"`

	// Must, May and Undecided are disjoint. Where Undecided is not nil, every
	// element in none of them is proved irrelevant.
	Must      []string `json:"must,omitzero"`
	May       []string `json:"may,omitzero"`
	Undecided []string `json:"undecided,omitzero"`

	// Complete is true when the answer to the mode's question is proved exact.
	Complete bool `json:"complete"`
	// CutShort says what stopped the search before it had that answer.
	CutShort    string  `json:"cut_short,omitempty"`
	CoreSeconds float64 `json:"core_seconds"`

	// Choices holds groups of alternatives, if all MIVCs are known: each is Must and one set of every group.
	Choices [][][]string `json:"choices,omitempty"`

	Why []Why `json:"why,omitempty"`
}

// Class is an element's part in the proofs of a property.
type Class string

// The classes.
const (
	Must       Class = "must" // in every minimal core
	May        Class = "may"  // in some, but not all
	Irrelevant Class = "irr"  // in none
	Undecided  Class = "undecided"
)

// Classifier returns a function that gives the class of an element by name.
func (c *Cores) Classifier() func(element string) Class {
	rest := Irrelevant
	if c.Undecided == nil {
		rest = Undecided
	}
	classes := map[string]Class{}
	for class, names := range map[Class][]string{Must: c.Must, May: c.May, Undecided: c.Undecided} {
		for _, name := range names {
			classes[name] = class
		}
	}
	return func(element string) Class {
		if class, listed := classes[element]; listed {
			return class
		}
		return rest
	}
}

// Why is the evidence for the class of one element.
type Why struct {
	Element string `json:"element"`
	Class   Class  `json:"class"`
	// Counterexample breaks the property once a MUST element is removed.
	Counterexample *Trace `json:"counterexample,omitempty"`
	// With is a minimal core that has the element, and Without a core that lacks it.
	With    []string `json:"with,omitzero"`
	Without []string `json:"without,omitzero"`
}
