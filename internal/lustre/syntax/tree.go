// Package syntax turns Lustre text into a tree with spans, and the tree back
// into text. Fields marked "checked" are empty until package check fills them.
package syntax

import (
	"github.com/lustrace/lustrace/internal/lustre/source"
	"github.com/lustrace/lustrace/internal/lustre/types"
	"github.com/lustrace/lustrace/internal/num"
)

// File is a parsed source file. Each list is in source order.
type File struct {
	Source   *source.File
	Types    []*TypeDecl
	Consts   []*Const
	Nodes    []*Node // and functions
	Comments []source.Span
}

// Name is an identifier that is not an expression.
type Name struct {
	Text string
	Span source.Span
}

// TypeDecl declares an alias, a record or an enum. Exactly one of the three is set.
type TypeDecl struct {
	Name   Name
	Alias  TypeExpr
	Fields []FieldDecl
	Values []Name
}

// FieldDecl declares a field of a record.
type FieldDecl struct {
	Name     Name
	Declared TypeExpr
}

// Const declares a constant.
type Const struct {
	Name     Name
	Declared TypeExpr // may be nil
	Value    Expr
}

// Node declares a node, or an uninterpreted function, which has no body.
type Node struct {
	Name                    Name
	Function                bool
	Inputs, Outputs, Locals []*Var
	Body

	Vars  []*Var  // checked: inputs, outputs, then locals
	Calls []*Call // checked: the first of each set of node calls that share an instance
}

// Width returns the leaves of some checked variables that follow each other in Node.Vars.
func Width(vars []*Var) int {
	if len(vars) == 0 {
		return 0
	}
	last := vars[len(vars)-1]
	return last.Offset + last.Type.Width - vars[0].Offset
}

// Body is what stands between let and tel.
type Body struct {
	Equations  []*Equation
	Assertions []*Assertion
	Properties []*Annotation // each lists one variable
	Main       *Annotation   // nil if absent, as are the next two
	IVC        *Annotation
	Realizable *Annotation
}

// Role says which list of its node declares a variable.
type Role uint8

// The roles of a variable.
const (
	Input Role = iota
	Output
	Local
)

// String returns "input", "output" or "local".
func (r Role) String() string { return [...]string{"input", "output", "local"}[r] }

// Var declares a variable.
type Var struct {
	Name     Name
	Declared TypeExpr

	Role     Role        // checked
	Index    int         // checked: its place in Node.Vars
	Offset   int         // checked: the leaves of the variables before it
	Type     *types.Type // checked
	Equation *Equation   // checked: nil for an input
	Part     int         // checked: its place in Equation.Left
	Skip     int         // checked: the leaves of the variables to its left there
}

// Equation defines the variables on its left.
type Equation struct {
	Span  source.Span
	Left  []*Ident
	Right Expr
}

// Assertion restricts the traces of the main node.
type Assertion struct {
	Span  source.Span
	Holds Expr
}

// Annotation is a --% comment with the variables that it lists.
type Annotation struct {
	Span source.Span
	Vars []*Ident
}

// TypeExpr is a type as written: a *NamedType, *SubrangeType or *ArrayType.
type TypeExpr interface{ typeExpr() }

// NamedType is bool, int, real or a declared type.
type NamedType struct{ Name Name }

// SubrangeType is "subrange [Lo, Hi] of int".
type SubrangeType struct {
	Span   source.Span
	Lo, Hi num.Rat
}

// ArrayType is "Elem[Len]". Span covers the length.
type ArrayType struct {
	Span source.Span
	Elem TypeExpr
	Len  num.Rat
}

func (*NamedType) typeExpr()    {}
func (*SubrangeType) typeExpr() {}
func (*ArrayType) typeExpr()    {}
