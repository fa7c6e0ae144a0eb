// Package certificate writes a proof as an SMT-LIB script that any solver can
// check: the script is unsatisfiable exactly if the proof is right.
//
// The script states the system's own definitions and assertions, so nothing
// that the engines did to them needs to be trusted.
package certificate

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/engine"
	"github.com/lustrace/lustrace/internal/solver/smtlib"
	"github.com/lustrace/lustrace/internal/ts"
)

// Write writes the certificate that the core's elements prove its first fact.
// Each line of the heading becomes a comment.
func Write(out io.Writer, system *ts.System, core engine.Core, heading ...string) error {
	w := newWriter(system, core)
	for _, line := range heading {
		w.comment(line)
	}
	w.comment("The answer unsat confirms the proof.")
	w.WriteString("(set-logic ALL)\n")
	for _, f := range w.functions {
		w.DeclareFunction(f)
	}
	w.defineModel()
	w.defineClaims(core.Proof)
	w.assertFailure(core.Proof.Depth)
	w.WriteString("(check-sat)\n")
	_, err := io.WriteString(out, w.String())
	return err
}

type writer struct {
	smtlib.Printer
	*cone
	system    *ts.System
	observers ts.Set
	bound     map[*ts.Term]string // by the "let"s around what is being written
}

func newWriter(system *ts.System, core engine.Core) *writer {
	w := &writer{system: system, observers: core.Observers, cone: newCone(system, core)}
	w.Function = func(f *ts.Func) string { return fmt.Sprintf("%s@f%d", plain(f.Name), slices.Index(w.functions, f)) }
	w.Name = func(t *ts.Term) (string, bool) {
		switch t.Op {
		case ts.OpFirst:
			return "first", true
		case ts.OpVar:
			return w.variable(int(t.Index), "now"), true
		case ts.OpPre:
			return w.variable(int(t.Index), "pre"), true
		}
		name, named := w.bound[t]
		return name, named
	}
	return w
}

// plain keeps a user's name recognisable, and makes it a simple symbol.
func plain(name string) string {
	return "$" + strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || r == '~' || r == '.' {
			return r
		}
		return '_'
	}, name)
}

func (w *writer) variable(v int, step string) string { return w.symbols[v] + "@" + step }

// comment writes text on one line, in ASCII, whatever it holds.
func (w *writer) comment(text string) {
	quoted := fmt.Sprintf("%+q", text)
	w.Printf("; %s\n", quoted[1:len(quoted)-1])
}

// formula writes t, with a "let" for each subterm that it has more than once.
func (w *writer) formula(t *ts.Term, sort ts.Sort) {
	var order []*ts.Term
	uses := map[*ts.Term]int{}
	var count func(*ts.Term)
	count = func(t *ts.Term) {
		uses[t]++
		if uses[t] == 1 {
			for _, arg := range t.Args {
				count(arg)
			}
			order = append(order, t)
		}
	}
	count(t)
	w.bound = map[*ts.Term]string{}
	for _, shared := range order {
		if atom, _ := shared.Atom(); uses[shared] > 1 && len(atom.Args) > 0 {
			name := fmt.Sprint("t", len(w.bound))
			w.Printf("(let ((%s ", name)
			w.Body(shared)
			w.WriteString(")) ")
			w.bound[shared] = name
		}
	}
	w.Term(t, sort)
	w.WriteString(strings.Repeat(")", len(w.bound)))
}
