package analysis

import (
	"bufio"
	"bytes"
	"fmt"
	"iter"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/engine/certificate"
	"github.com/lustrace/lustrace/internal/report"
)

// Conjunction is what certificates call all the valid properties together.
const Conjunction = "all-valid"

// How the first line of a certificate starts.
const (
	proofClaim = "The model proves "
	coreClaim  = "These elements prove "
)

// Certificate is the SMT-LIB script that confirms a proof or a core.
type Certificate struct {
	Property string `json:"property"`
	// Conjunction tells it from a property of the same name.
	Conjunction bool   `json:"conjunction,omitempty"`
	Core        string `json:"core,omitempty"` // like "core" or "mivc-2"; empty for the whole model
	Script      []byte `json:"script"`
}

// certifyProofs saves a certificate for each valid property, on the whole model.
func (j *job) certifyProofs(results []engine.Result) error {
	for i, result := range results {
		if result.Verdict != engine.Valid || j.options.SaveCertificate == nil {
			continue
		}
		name := j.result.Properties[i].Name
		whole := engine.Core{Elements: j.system.AllElements(), Proof: result.Proof}
		if err := j.certify(Certificate{Property: name}, whole, proofClaim+name); err != nil {
			return err
		}
	}
	return nil
}

// certifyCores saves a certificate for each core that the result lists.
func (j *job) certifyCores(goals []*goal) error {
	if j.options.SaveCertificate == nil {
		return nil
	}
	for _, g := range goals {
		name, listed := Conjunction, j.result.Conjunction
		if g.property != nil {
			name, listed = g.property.Name, g.property.Cores
		}
		for subject, core := range j.listedCores(g, listed) {
			claim := coreClaim + name + ": " + strings.Join(j.names(core.Elements), ", ")
			c := Certificate{Property: name, Conjunction: g.property == nil, Core: subject}
			if err := j.certify(c, core, claim); err != nil {
				return err
			}
		}
	}
	return nil
}

// listedCores yields "core", then "mivc-N" for the Nth of listed.MIVCs.
func (j *job) listedCores(g *goal, listed *report.Cores) iter.Seq2[string, engine.Core] {
	return func(yield func(string, engine.Core) bool) {
		if core, _ := g.Core(); listed.IVC != nil && !yield("core", core) {
			return
		}
		rest := listed.MIVCs // in the order of g.MIVCs, but perhaps fewer
		for _, core := range g.MIVCs() {
			if len(rest) > 0 && slices.Equal(rest[0], j.names(core.Elements)) {
				if rest = rest[1:]; !yield(fmt.Sprint("mivc-", len(listed.MIVCs)-len(rest)), core) {
					return
				}
			}
		}
	}
}

func (j *job) certify(c Certificate, core engine.Core, claim string) error {
	r := j.result
	heading := []string{
		claim,
		fmt.Sprintf("Written by lustrace %s for node %s of %s, whose SHA-256 is %s",
			r.Version, r.Main, r.File, r.SHA256),
	}
	for _, include := range r.Includes {
		heading = append(heading, fmt.Sprintf("It includes %s, whose SHA-256 is %s", include.File, include.SHA256))
	}
	var script bytes.Buffer
	if err := certificate.Write(&script, j.system, core, heading...); err != nil {
		return err
	}
	c.Script = script.Bytes()
	return j.saveCertificate(c)
}

func (j *job) saveCertificate(c Certificate) error {
	if err := j.outside(func() error { return j.options.SaveCertificate(j.result.File, c) }); err != nil {
		return refusef("%v", err)
	}
	return nil
}

// These read the lines that certify writes.
var (
	originLine  = regexp.MustCompile(`(?s)^Written by lustrace .*? for node (\S+) of (.*), whose SHA-256 is (\w+)$`)
	includeLine = regexp.MustCompile(`(?s)^It includes .*, whose SHA-256 is (\w+)$`)
)

// CertificateHeader is what a saved certificate says of itself.
type CertificateHeader struct {
	Node, File string
	claim      string
	hashes     []string // of the file, then of each that it includes
}

// ReadCertificateHeader also reports whether the file is a certificate that lustrace wrote.
func ReadCertificateHeader(path string) (CertificateHeader, bool) {
	lines := openingComments(path)
	if len(lines) < 2 {
		return CertificateHeader{}, false
	}
	origin := originLine.FindStringSubmatch(lines[1])
	if origin == nil {
		return CertificateHeader{}, false
	}
	header := CertificateHeader{Node: origin[1], File: origin[2], claim: lines[0], hashes: origin[3:]}
	for _, line := range lines[2:] {
		if include := includeLine.FindStringSubmatch(line); include != nil {
			header.hashes = append(header.hashes, include[1])
		}
	}
	return header, true
}

// openingComments undoes the quoting of package certificate. A file that cannot be read has none.
func openingComments(path string) (comments []string) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }() // it was only read
	lines := bufio.NewScanner(file)
	lines.Buffer(nil, storedSize)
	for lines.Scan() {
		quoted, isComment := strings.CutPrefix(lines.Text(), "; ")
		comment, err := strconv.Unquote(`"` + quoted + `"`)
		if !isComment || err != nil {
			break
		}
		comments = append(comments, comment)
	}
	return comments
}

// SameText reports whether the certificate is about the bytes that gave the result.
func (h CertificateHeader) SameText(r *report.Result) bool {
	hashes := []string{r.SHA256}
	for _, include := range r.Includes {
		hashes = append(hashes, include.SHA256)
	}
	return slices.Equal(h.hashes, hashes)
}

// Properties returns what the property may be called, longest first: a name may hold the colon that ends it.
func (h CertificateHeader) Properties() (names []string) {
	if name, whole := strings.CutPrefix(h.claim, proofClaim); whole {
		return []string{name}
	}
	rest := strings.TrimPrefix(h.claim, coreClaim)
	for end := strings.LastIndex(rest, ": "); end >= 0; end = strings.LastIndex(rest[:end], ": ") {
		names = append(names, rest[:end])
	}
	return names
}
