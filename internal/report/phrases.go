package report

// The phrases that other formats share with the terminal, so that all read alike.

// Count writes a number with its noun.
func Count(n int, one, many string) string { return count(n, one, many) }

// Percent writes a score. It never rounds a part up to all, or down to nothing.
func Percent(score float64) string { return percent(score) }

// Duration writes a time in seconds.
func Duration(seconds float64) string { return duration(seconds) }

// Grounds says how the property came by its verdict.
func (p *Property) Grounds() string {
	if p.Verdict == Invalid && p.Counterexample == nil && p.Kind != Reachability { // in a simulation
		return "fails after " + count(p.Depth, "step", "steps")
	}
	return grounds(p)
}
