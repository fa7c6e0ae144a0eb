package export

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/report/document"
)

// writeLCOV counts, for the first line of each element, the valid properties
// for which it is MUST or MAY. Elements that share a line are its branches, and
// the line takes their greatest count: lcov refuses a hit branch on a line that is not hit.
func writeLCOV(w io.Writer, documents []*document.Document) error {
	var text strings.Builder
	for _, d := range documents {
		if !d.Classified {
			continue
		}
		files := []string{d.Result.File}
		for _, include := range d.Result.Includes {
			files = append(files, include.File)
		}
		for _, file := range files {
			fmt.Fprintf(&text, "TN:lustrace\nSF:%s\n", report.Printable(file))
			writeCounts(&text, d, file)
			fmt.Fprintln(&text, "end_of_record")
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// hits totals one kind of LCOV's counters.
type hits struct{ found, hit int }

func (h *hits) add(count int) { h.found, h.hit = h.found+1, h.hit+min(count, 1) }

func writeCounts(w io.Writer, d *document.Document, file string) {
	byLine, byNode := map[int][]int{}, map[string]int{}
	firstLines := map[string]int{} // lcov gives a function the lines from there to the next
	var nodes []string
	for i, e := range d.Result.Elements {
		home, line := d.Result.Locate(e.Line)
		if home != file {
			continue
		}
		count := 0
		for _, proof := range d.Proofs {
			if proof.Classes != nil && proof.Classes[i].Covered() {
				count++
			}
		}
		if _, seen := byNode[e.Node]; !seen {
			nodes = append(nodes, e.Node)
			firstLines[e.Node] = line
		}
		firstLines[e.Node] = min(firstLines[e.Node], line)
		byLine[line], byNode[e.Node] = append(byLine[line], count), max(byNode[e.Node], count)
	}
	for _, node := range nodes {
		fmt.Fprintf(w, "FN:%d,%s\n", firstLines[node], report.Printable(node))
	}
	var functions, branches, lines hits
	for _, node := range nodes {
		functions.add(byNode[node])
		fmt.Fprintf(w, "FNDA:%d,%s\n", byNode[node], report.Printable(node))
	}
	for _, line := range slices.Sorted(maps.Keys(byLine)) {
		counts := byLine[line]
		for i := 0; i < len(counts) && len(counts) > 1; i++ {
			branches.add(counts[i])
			fmt.Fprintf(w, "BRDA:%d,0,%d,%d\n", line, i, counts[i])
		}
		lines.add(slices.Max(counts))
		fmt.Fprintf(w, "DA:%d,%d\n", line, slices.Max(counts))
	}
	fmt.Fprintf(w, "FNF:%d\nFNH:%d\nBRF:%d\nBRH:%d\nLF:%d\nLH:%d\n", functions.found,
		functions.hit, branches.found, branches.hit, lines.found, lines.hit)
}
