package campaign

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/report"
)

// piece is one shard's result for one model.
type piece struct {
	*report.Result
	origin string // the file that it was read from
}

// place says which piece of a run that is.
type place struct{ file, shard int }

// Merge reads what the shards of a run wrote, in any order, and returns the
// results of the whole run. It refuses pieces that are missing, repeated, or of another run.
func Merge(paths []string) ([]*report.Result, error) {
	pieces, err := readPieces(paths)
	if err != nil {
		return nil, err
	}
	first, found := pieces[0], map[place]piece{}
	for _, p := range pieces {
		if difference := p.differenceFrom(first); difference != "" {
			return nil, fmt.Errorf("%s and %s are not shards of one run: %s", first.origin, p.origin, difference)
		}
		at := place{p.Shard.File, p.Shard.Index}
		if earlier, repeated := found[at]; repeated {
			return nil, fmt.Errorf("shard %s is repeated: its result for %s is in %s and again in %s",
				p.Shard.Part, p.File, earlier.origin, p.origin)
		}
		found[at] = p
	}
	if err := cmp.Or(checkIncludes(pieces), checkWhole(first.Shard, found)); err != nil {
		return nil, err
	}
	byFile := make([][]*report.Result, first.Shard.Files)
	for _, at := range slices.SortedFunc(maps.Keys(found), func(a, b place) int {
		return cmp.Compare(a.shard,
			b.shard)
	}) {
		byFile[at.file-1] = append(byFile[at.file-1], found[at].Result)
	}
	results := make([]*report.Result, len(byFile))
	for i, parts := range byFile {
		results[i], err = join(parts)
		if err != nil {
			return nil, fmt.Errorf("the shards of %s do not match: %w", parts[0].File, err)
		}
	}
	return results, nil
}

func readPieces(paths []string) (pieces []piece, err error) {
	for _, path := range paths {
		results, err := report.ReadFile(path)
		if err != nil {
			return nil, fmt.Errorf("%s is not the whole JSON output of a shard: %w", path, err)
		}
		for _, r := range results {
			if r.Shard == nil {
				return nil, fmt.Errorf("%s was not written with --shard", path)
			}
			if !r.Shard.WellFormed() {
				return nil, fmt.Errorf("%s is damaged: its result for %s belongs to no shard", path, r.File)
			}
			pieces = append(pieces, piece{r, path})
		}
	}
	if len(pieces) == 0 {
		return nil, errors.New("every shard is missing: the files hold no result")
	}
	return pieces, nil
}

// differenceFrom says why two pieces are not of one run, or is empty if they are.
func (p piece) differenceFrom(first piece) string {
	switch a, b := first.Shard, p.Shard; {
	case first.Version != p.Version:
		return fmt.Sprintf("their versions of lustrace are %s and %s", first.Version, p.Version)
	case first.Command != p.Command:
		return fmt.Sprintf("their commands are %s and %s", first.Command, p.Command)
	case a.Count != b.Count || a.By != b.By:
		return fmt.Sprintf("one is of %d shards by %s, and the other of %d by %s", a.Count, a.By, b.Count, b.By)
	case a.Files != b.Files || a.Campaign != b.Campaign:
		return "their models, flags, other inputs or builds of lustrace differ"
	}
	return ""
}

// checkIncludes covers the files that a run's digest cannot, as only reading a model finds them.
func checkIncludes(pieces []piece) error {
	digests := map[string]string{}
	for _, p := range pieces {
		for _, include := range p.Includes {
			if digest, seen := digests[include.File]; seen && digest != include.SHA256 {
				return fmt.Errorf("the shards do not match: they read different texts of %s", include.File)
			}
			digests[include.File] = include.SHA256
		}
	}
	return nil
}

// checkWhole names the shards that lack a piece. One that had no file to work on is not missed.
func checkWhole(run *report.Shard, found map[place]piece) error {
	const mostNamed = 20
	has := map[int]int{}
	for at := range found {
		has[at.shard]++
	}
	var lacking []string
	for part := (report.Part{Index: 1, Count: run.Count}); part.Index <= run.Count; part.Index++ {
		owed := run.Files
		if run.By == report.ByFile {
			owed = part.Size(run.Files)
		}
		if owed == 0 {
			break
		}
		if len(lacking) == mostNamed {
			lacking = append(lacking, "and perhaps more")
			break
		}
		switch n := has[part.Index]; {
		case n == 0:
			lacking = append(lacking, fmt.Sprintf("shard %s is missing", part))
		case n < owed:
			lacking = append(lacking, fmt.Sprintf("shard %s has %d of its %d results", part, n, owed))
		}
	}
	if lacking != nil {
		return errors.New("the run is not whole: " + strings.Join(lacking, "; "))
	}
	return nil
}
