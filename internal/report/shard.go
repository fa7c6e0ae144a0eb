package report

import "fmt"

// Unit is what a run is split by.
type Unit string

// The units.
const (
	ByFile     Unit = "file"
	ByProperty Unit = "property"
	ByMutant   Unit = "mutant"
)

// Part is one of several shares of a run. Units are dealt to the shares in turn, like cards.
type Part struct {
	Index int  `json:"index"` // from 1 to Count
	Count int  `json:"count"`
	By    Unit `json:"by"`
}

func (p Part) String() string { return fmt.Sprintf("%d/%d", p.Index, p.Count) }

// Owns reports whether the unit at a position, counted from 0, falls to this part.
func (p Part) Owns(position int) bool { return position%p.Count == p.Index-1 }

// Size says how many of so many units fall to this part.
func (p Part) Size(units int) int {
	if units < p.Index {
		return 0
	}
	return (units-p.Index)/p.Count + 1
}

// Shard marks a result as a piece of a run that was split.
type Shard struct {
	Part
	// Campaign is a digest of the build, command, flags and files, which all pieces of one run share.
	Campaign string `json:"campaign"`
	// File is the model's place, from 1, among the run's Files.
	File  int `json:"file"`
	Files int `json:"files"`
	// Gates wait here until the pieces are joined, if only the whole can be judged.
	Gates []Gate `json:"gates,omitempty"`
}

// WellFormed reports whether some run has such a piece.
func (s *Shard) WellFormed() bool {
	if s.Index < 1 || s.Index > s.Count || s.File < 1 || s.File > s.Files {
		return false
	}
	return s.By == ByProperty || s.By == ByMutant || s.By == ByFile && s.Owns(s.File-1)
}
