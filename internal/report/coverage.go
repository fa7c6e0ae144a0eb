package report

// Metric is a way to say which elements properties cover, from "Proof-Based
// Coverage Metrics for Formal Verification".
type Metric string

// The metrics.
const (
	NondetMetric Metric = "nondet" // freeing the element breaks the property
	MustMetric   Metric = "must"   // the element is in every minimal core
	IVCMetric    Metric = "ivc"    // it is in one given minimal core
	MayMetric    Metric = "may"    // it is in some minimal core
	ModelMetric  Metric = "model"  // it is in some minimal core of some property
	SliceMetric  Metric = "slice"  // the property reads it, directly or not
)

// Metrics returns every metric, from the strictest to the loosest.
func Metrics() []Metric {
	return []Metric{NondetMetric, MustMetric, IVCMetric, MayMetric, ModelMetric, SliceMetric}
}

// Coverage holds the metrics that were asked for.
type Coverage map[Metric]*Measure

// Measure is the coverage by one metric.
type Measure struct {
	Covered   []string `json:"covered"`
	Undecided []string `json:"undecided,omitempty"`
	Complete  bool     `json:"complete"`
	// Share counts all elements, as the paper does.
	Share
	// Design leaves out the elements that only serve properties. It is nil if no other is left.
	Design *Share `json:"design,omitempty"`
	// OverMIVCs is the spread of IVC-Cov over the minimal cores, once all are known.
	OverMIVCs *Spread `json:"over_mivcs,omitempty"`
}

// Share is a part of the elements, from 0 to 1. The true score lies between
// Score, which counts the covered ones, and MaxScore, which adds the undecided.
type Share struct {
	Score    float64 `json:"score"`
	MaxScore float64 `json:"max_score"`
}

// Spread is the lowest and highest of several scores.
type Spread struct {
	Lowest  float64 `json:"lowest"`
	Highest float64 `json:"highest"`
}

func (c Coverage) complete() bool {
	for _, measure := range c {
		if !measure.Complete {
			return false
		}
	}
	return true
}

// Gate is a least score that coverage has to reach.
type Gate struct {
	Metric    Metric  `json:"metric"`
	Design    bool    `json:"design,omitempty"` // the design's score is the one judged
	FailUnder float64 `json:"fail_under"`
	// Passed is nil if the score is a range that lies on both sides of FailUnder.
	Passed *bool `json:"passed"`
}

func (g *Gate) outcome() Outcome {
	switch {
	case g == nil:
		return Passed
	case g.Passed == nil:
		return Incomplete
	case *g.Passed:
		return Passed
	}
	return Failed
}
