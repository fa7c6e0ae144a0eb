package main

import (
	"time"

	"github.com/lustrace/lustrace/benchmarks/internal/output"
	"github.com/lustrace/lustrace/benchmarks/internal/process"
	"github.com/lustrace/lustrace/benchmarks/internal/suite"
	"github.com/lustrace/lustrace/internal/report"
)

type status string

const (
	solved   status = "solved"   // everything asked was answered within the limit
	unsolved status = "unsolved" // the tool ran out of time, or gave up
	refused  status = "error"    // it stopped early without a result
)

// attempt is what one tool did with one model.
type attempt struct {
	status    status
	elapsed   time.Duration // at most the limit
	peakBytes int64
	verdicts  map[string]report.Verdict // by property
	fault     string                    // of lustrace alone
}

func newAttempt(run process.Run, limit time.Duration, s status, verdicts map[string]report.Verdict) attempt {
	if run.Elapsed >= limit {
		s = unsolved
	}
	return attempt{status: s, elapsed: min(run.Elapsed, limit), peakBytes: run.PeakBytes, verdicts: verdicts}
}

func lustraceAttempt(answer suite.Answer, limit time.Duration) attempt {
	verdicts := map[string]report.Verdict{}
	for _, p := range answer.Result.Properties {
		verdicts[p.Name] = p.Verdict
	}
	s := unsolved
	switch {
	case answer.Complete():
		s = solved
	case answer.Refused() || answer.Fault != "":
		s = refused
	}
	a := newAttempt(answer.Run, limit, s, verdicts)
	a.fault = answer.Fault
	return a
}

func (a attempt) String() string {
	if a.status == solved {
		return output.Duration(a.elapsed)
	}
	return string(a.status)
}

func (a attempt) count(verdict report.Verdict) (n int) {
	for _, v := range a.verdicts {
		if v == verdict {
			n++
		}
	}
	return n
}
