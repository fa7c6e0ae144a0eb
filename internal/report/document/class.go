package document

import "github.com/lustrace/lustrace/internal/report"

// Class is an element's part in some proofs. Over several properties, it is the
// greatest that the element has for any of them.
type Class uint8

// The classes.
const (
	Irrelevant Class = iota
	Undecided
	May
	Must
)

// AllClasses lists the classes in the order of reading.
func AllClasses() []Class { return []Class{Must, May, Irrelevant, Undecided} }

// Mark returns the mark that shows the class.
func (c Class) Mark() Mark { return [...]Mark{"irr", "undecided", "may", "must"}[c] }

func (c Class) String() string { return [...]string{"IRR", "undecided", "MAY", "MUST"}[c] }

// Cell returns a cell that shows the class.
func (c Class) Cell() Cell { return Cell{Text: c.String(), Mark: c.Mark()} }

// Covered reports whether some minimal core is known to have the element.
func (c Class) Covered() bool { return c >= May }

// Proof says what one property rests on.
type Proof struct {
	Classes []Class // by element; nil unless the property is valid and has cores
	// Cores holds the known MIVCs or, if Minimal is false, one core that may not be minimal.
	Cores   [][]int
	Minimal bool
	// Complete is true if Cores holds every MIVC.
	Complete bool
}

func (d *Document) classify() {
	r := d.Result
	d.Classified = r.Coverage != nil
	d.Classes = make([]Class, len(r.Elements))
	d.Proofs = make([]Proof, len(r.Properties))
	for i := range r.Properties {
		if p := &r.Properties[i]; p.Cores != nil {
			d.Classified, d.Proofs[i] = true, d.proof(p)
			merge(d.Classes, d.Proofs[i].Classes)
		}
	}
}

func (d *Document) proof(p *report.Property) Proof {
	classes := map[report.Class]Class{
		report.Must: Must, report.May: May, report.Undecided: Undecided, report.Irrelevant: Irrelevant,
	}
	classOf := p.Classifier()
	proof := Proof{Classes: make([]Class, len(d.Result.Elements)), Minimal: true}
	for i := range proof.Classes {
		proof.Classes[i] = classes[classOf(d.Result.Elements[i].Name)]
	}
	for _, mivc := range p.MIVCs {
		proof.Cores = append(proof.Cores, d.elementIndices(mivc))
	}
	core := p.Coverage[report.IVCMetric]
	if proof.Cores == nil && p.IVC != nil {
		proof.Cores, proof.Minimal = [][]int{d.elementIndices(p.IVC)}, core != nil && core.Complete
	}
	switch {
	case len(p.MIVCs) == 0:
	case d.Result.Options.Mode == report.AllMode:
		proof.Complete = p.Complete
	default: // either the scores range over all MIVCs, or MUST is the only one
		proof.Complete = core != nil && core.OverMIVCs != nil || len(p.MIVCs[0]) == len(p.Must)
	}
	return proof
}

func merge(into, classes []Class) {
	for i, class := range classes {
		into[i] = max(into[i], class)
	}
}

// Tally counts elements by class.
type Tally [Must + 1]int

// TallyOf counts classes.
func TallyOf(classes []Class) (tally Tally) {
	for _, class := range classes {
		tally[class]++
	}
	return tally
}

// Share is the part of the elements that is covered.
func (t Tally) Share() report.Share {
	all := float64(max(t[Must]+t[May]+t[Undecided]+t[Irrelevant], 1))
	return report.Share{Score: float64(t[Must]+t[May]) / all, MaxScore: float64(t[Must]+t[May]+t[Undecided]) / all}
}
