package lower

import (
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/ts"
)

// markSpecification marks the elements that feed a property, and feed neither
// an assertion nor the design.
//
// The design is the main node's outputs that are not properties. Some models
// have none: they bundle design and observer behind one Boolean. There the
// design is each variable that is numeric or has state, which leaves the
// stateless Boolean glue above them. If that is all there is, the design is
// every variable but the properties.
func (l *lowerer) markSpecification(assertions []*ts.Term) {
	if len(l.system.Elements) == 0 {
		return
	}
	definitions := l.system.DefinitionsByVar()
	properties := make([]*ts.Term, len(l.system.Properties))
	for i, property := range l.system.Properties {
		properties[i] = property.Holds
	}
	checked := feeders(definitions, properties)
	design := feeders(definitions, append(l.designRoots(), assertions...))
	inDesign := make([]bool, len(l.system.Elements))
	for _, d := range l.system.Definitions {
		if d.Element != ts.Fixed {
			element := &l.system.Elements[d.Element]
			inDesign[d.Element] = inDesign[d.Element] || design[d.Var]
			element.Specification = (element.Specification || checked[d.Var]) && !inDesign[d.Element]
		}
	}
}

func (l *lowerer) designRoots() []*ts.Term {
	main := l.tree.Main().Node
	if outputs := l.defined(func(node *syntax.Node, v *syntax.Var) bool {
		return (node == main || node.Analysed) && v.Role == syntax.Output
	}); outputs != nil {
		return outputs
	}
	if beneathGlue := l.defined(func(_ *syntax.Node, v *syntax.Var) bool {
		return v.Type.Kind != types.Bool || v.Free || hasState(v.Equation.Right)
	}); beneathGlue != nil {
		return beneathGlue
	}
	return l.defined(func(*syntax.Node, *syntax.Var) bool { return true })
}

// defined returns the leaves of the locals and outputs that pass a test and are no property.
func (l *lowerer) defined(test func(*syntax.Node, *syntax.Var) bool) (leaves []*ts.Term) {
	passed := map[*syntax.Var]bool{}
	for _, property := range l.tree.Properties {
		passed[property.Var] = false
	}
	for leaf := range l.tree.Leaves {
		passes, tested := passed[leaf.Var]
		if !tested {
			passes = leaf.Var.Role != syntax.Input && (leaf.Var.Origin == syntax.Written || leaf.Var.Role == syntax.Output) && test(leaf.Instance.Node, leaf.Var)
			passed[leaf.Var] = passes
		}
		if passes {
			leaves = append(leaves, l.now(l.index(leaf.Instance, leaf.Var, leaf.Index)))
		}
	}
	return leaves
}

func hasState(e syntax.Expr) (found bool) {
	syntax.Walk(e, func(e syntax.Expr) bool {
		switch e := e.(type) {
		case *syntax.Unary:
			found = found || e.Op == syntax.Pre
		case *syntax.Call:
			found = found || e.Clocked()
		}
		return !found
	})
	return found
}

// feeders marks the variables that some terms read, directly or through definitions.
func feeders(definitions []*ts.Definition, work []*ts.Term) []bool {
	marked := make([]bool, len(definitions))
	var walker ts.Walker
	visit := func(t *ts.Term) {
		if t.IsVariable() && !marked[t.Index] {
			marked[t.Index] = true
			if d := definitions[t.Index]; d != nil {
				work = append(work, d.Value)
			}
		}
	}
	for len(work) > 0 {
		next := work[len(work)-1]
		work = work[:len(work)-1]
		walker.Walk(next, visit)
	}
	return marked
}
