package campaign

import (
	"cmp"
	"fmt"

	"github.com/lustrace/lustrace/internal/report"
)

// Plan is one shard's part in a run. The zero Plan is the whole run.
type Plan struct {
	report.Part
	files    int
	campaign string
}

// NewPlan completes a part whose unit may be empty, for "choose one". The
// choice rests on nothing but the command line and the number of files, so all
// shards of a run make the same.
func NewPlan(part report.Part, q Question, files []string) (Plan, error) {
	finest := cmp.Or(q.Finest, report.ByFile)
	switch {
	case part.By == "" && len(files) < part.Count:
		part.By = finest
	case part.By == "":
		part.By = report.ByFile
	case part.By != report.ByFile && part.By != finest:
		return Plan{}, fmt.Errorf("%s cannot be split by %s, "+
			"since the parts would not add up to its answer; use --shard-by %s",
			q.Command, part.By, finest)
	}
	asked, err := q.digest()
	if err != nil {
		return Plan{}, fmt.Errorf("--shard cannot record an input: %w", err)
	}
	identity := []string{asked}
	for _, path := range files {
		content, _ := digestFile(path) // a bad file is refused in its turn
		identity = append(identity, path, content)
	}
	return Plan{part, len(files), digestOf(identity...)}, nil
}

// Files returns the indices, in the run's list of so many, of the files that the shard works on.
func (p Plan) Files(total int) (own []int) {
	for i := range total {
		if p.By != report.ByFile || p.Owns(i) {
			own = append(own, i)
		}
	}
	return own
}

// Label marks the result for the file at such an index, for Merge.
func (p Plan) Label(r *report.Result, file int) {
	if p.Count == 0 {
		return
	}
	r.Shard = &report.Shard{Part: p.Part, Campaign: p.campaign, File: file + 1, Files: p.files}
	if p.By == report.ByMutant { // a score of some mutants passes or fails no gate
		r.Shard.Gates, r.Gates = r.Gates, nil
	}
}
