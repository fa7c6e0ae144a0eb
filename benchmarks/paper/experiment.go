package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/benchmarks/internal/suite"
	"github.com/lustrace/lustrace/internal/report"
)

// metric is a set of elements that the experiment measures.
type metric int

const (
	approx metric = iota
	minimal
	must
	may
	slice
	metricCount
)

// algorithmCount counts the metrics that have a run of their own, which come first.
const algorithmCount = slice

func (m metric) String() string {
	return [...]string{"IVC_UC", "minimal IVC", "MUST", "MAY", "slice"}[m]
}

// algorithm names what computes the metric.
func (m metric) algorithm() string {
	if m == may {
		return "all MIVCs"
	}
	return m.String()
}

// args asks for a metric alone, so that its time has no other work in it. The
// slice costs nothing, and comes with MAY.
func (m metric) args() []string {
	return [algorithmCount][]string{
		approx:  {"ivc", "--mode", "approx"},
		minimal: {"ivc", "--mode", "minimal"},
		must:    {"ivc", "--mode", "must"},
		may:     {"coverage", "--metric", "may,slice"},
	}[m]
}

// subject is one valid property, and what each metric made of it.
type subject struct {
	model, property string
	elements        int
	findings        [metricCount]finding
}

type finding struct {
	complete                  bool
	covered                   []string
	proofSeconds, coreSeconds float64 // both of the same run
}

func (s *subject) size(m metric) float64  { return float64(len(s.findings[m].covered)) }
func (s *subject) score(m metric) float64 { return s.size(m) / float64(max(s.elements, 1)) }

func (s *subject) completed(metrics ...metric) bool {
	return !slices.ContainsFunc(metrics, func(m metric) bool { return !s.findings[m].complete })
}

type experiment struct {
	suite.Plan
	reached  int // models
	subjects []*subject
	leftOut  []string
	failures []string
}

// measure adds the valid properties of a model.
func (e *experiment) measure(ctx context.Context, path string) error {
	first, err := e.ask(ctx, path, approx)
	if err != nil || first.Fault != "" {
		return err
	}
	if first.Refused() {
		e.leftOut = append(e.leftOut, output.Code(filepath.Base(path))+" is refused: "+output.Code(first.Result.Errors[0].Message))
		return nil
	}
	for _, p := range first.Result.Properties {
		s := &subject{model: filepath.Base(path), property: p.Name, elements: len(first.Result.Elements)}
		if p.Verdict != report.Valid {
			e.leftOut = append(e.leftOut, fmt.Sprintf("%v is %s", s, p.Verdict))
			continue
		}
		for m := range algorithmCount {
			answer := first
			// Properties that are proved together share their time, so each is timed alone.
			if m != approx || len(first.Result.Properties) > 1 {
				if answer, err = e.ask(ctx, path, m, "--property", p.Name); err != nil {
					return err
				}
			}
			e.record(s, m, answer)
		}
		e.checkInclusions(s)
		e.subjects = append(e.subjects, s)
	}
	return nil
}

func (s *subject) String() string { return output.Code(s.property) + " of " + output.Code(s.model) }

func (e *experiment) ask(ctx context.Context, path string, m metric, args ...string) (suite.Answer, error) {
	answer, err := e.Lustrace.Run(ctx, path, slices.Concat(m.args(), args, []string{"--elements", e.Elements})...)
	if err == nil && answer.Fault != "" {
		e.failures = append(e.failures, fmt.Sprintf("%s, %s: %s", output.Code(filepath.Base(path)), m.algorithm(), output.Code(answer.Fault)))
	}
	return answer, err
}

func (e *experiment) record(s *subject, m metric, answer suite.Answer) {
	if answer.Result.Named(report.Invalid) != nil {
		e.failures = append(e.failures, fmt.Sprintf("%v is valid in one run, and invalid in another", s))
	}
	if answer.Result.Named(report.Valid) == nil {
		return
	}
	p := answer.Result.Properties[0]
	f := finding{complete: answer.Complete(), proofSeconds: p.Seconds, coreSeconds: p.CoreSeconds}
	switch m {
	case must:
		f.covered = p.Must
	case may:
		f.covered = p.Coverage[report.MayMetric].Covered
		s.findings[slice] = finding{complete: true, covered: p.Coverage[report.SliceMetric].Covered}
	default:
		f.covered = p.IVC
	}
	s.findings[m] = f
}

// checkInclusions holds the separate runs to the relations that the paper proves.
func (e *experiment) checkInclusions(s *subject) {
	for _, pair := range [][2]metric{{must, approx}, {must, minimal}, {minimal, may}, {may, slice}, {approx, slice}} {
		inner, outer := s.findings[pair[0]].covered, s.findings[pair[1]].covered
		if s.completed(pair[:]...) && slices.ContainsFunc(inner, func(name string) bool { return !slices.Contains(outer, name) }) {
			e.failures = append(e.failures, fmt.Sprintf("%v: %v is not within %v", s, pair[0], pair[1]))
		}
	}
}

// completing returns the subjects for which all the given metrics are complete.
func (e *experiment) completing(metrics ...metric) []*subject {
	return slices.DeleteFunc(slices.Clone(e.subjects), func(s *subject) bool { return !s.completed(metrics...) })
}
