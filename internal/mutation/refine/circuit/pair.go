package circuit

import (
	"fmt"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/ts"
)

// Pair is an implementation and a specification, with their observed inputs
// and outputs in the same order.
type Pair struct {
	Impl, Spec *Node
	// Ranges gives the values that each observed input may be offered.
	Ranges []*ts.Range
}

// Mismatch is an error in what the user asked, rather than in the model's text.
type Mismatch string

func (m Mismatch) Error() string { return string(m) }

// Mismatchf formats a Mismatch.
func Mismatchf(format string, args ...any) error { return Mismatch(fmt.Sprintf(format, args...)) }

// NewPair observes the inputs and outputs that both main nodes name. A signal
// is an input if both nodes take it, and otherwise an output.
func NewPair(implModel, specModel *lustre.Model) (*Pair, error) {
	impl, err := Load(implModel)
	if err != nil {
		return nil, err
	}
	spec, err := Load(specModel)
	if err != nil {
		return nil, err
	}
	inputs, outputs, err := sharedPorts(impl, spec)
	if err != nil {
		return nil, err
	}
	p := &Pair{Impl: impl, Spec: spec}
	impl.Observe(inputs.impl, outputs.impl)
	for i, v := range inputs.spec {
		p.Ranges = append(p.Ranges, impl.inputRange(i))
		spec.Offer(spec.Vars[v], p.Ranges[i])
	}
	spec.Observe(inputs.spec, outputs.spec)
	return p, nil
}

// ports gives the indices of some signals in each node.
type ports struct{ impl, spec []int }

func sharedPorts(impl, spec *Node) (inputs, outputs ports, err error) {
	isPort := func(v Variable) bool { return v.Is(syntax.Input) || v.Is(syntax.Output) }
	byName, declared := map[string]Variable{}, map[string]*syntax.Var{}
	for _, v := range spec.Vars {
		if isPort(v) {
			byName[v.Name], declared[v.Declared.Name.Text] = v, v.Declared
		}
	}
	for _, v := range impl.Vars {
		if !isPort(v) || declared[v.Declared.Name.Text] == nil {
			continue
		}
		twin, found := byName[v.Name]
		other := declared[v.Declared.Name.Text]
		if !found || !alike(v.Type, twin.Type) || other.Type.Width != v.Declared.Type.Width {
			return inputs, outputs, Mismatchf("%s has type %v in %s, but %v in %s",
				other.Name.Text, v.Declared.Type, impl.Name, other.Type, spec.Name)
		}
		kind := &outputs
		if v.Is(syntax.Input) && twin.Is(syntax.Input) {
			kind = &inputs
		}
		kind.impl, kind.spec = append(kind.impl, v.Index), append(kind.spec, twin.Index)
	}
	if len(inputs.impl)+len(outputs.impl) == 0 {
		err = Mismatchf("%s and %s name no input or output in common, so there is nothing to compare",
			impl.Name, spec.Name)
	}
	return inputs, outputs, err
}

// alike goes by name, since each node has its own copy of the file's types.
func alike(a, b *types.Type) bool { return a.Kind == b.Kind && a.Name == b.Name }

// inputRange is an observed input's type or, if that is large, as much of it as assertions leave.
func (n *Node) inputRange(i int) *ts.Range {
	declared := n.Term(ts.NewBuilder(), n.Inputs[i])
	if r := RangeOf(declared); Few(r) {
		return r
	}
	asserted := declared.Range.Meet(n.Init.Inputs[i].Range.Hull(n.Step.Inputs[i].Range))
	if asserted.Empty() {
		return declared.Range
	}
	return asserted
}
