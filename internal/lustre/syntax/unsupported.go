package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"
	"github.com/lustrace/lustrace/internal/lustre/source"
)

const (
	notSupported    = " are not supported"
	machineIntegers = "machine integers"
)

// Unsupported returns the error for a feature of Kind 2 that lustrace lacks, named in the plural.
func Unsupported(file *source.File, at source.Span, features string) source.Diagnostic {
	return file.Errorf(at, "Kind 2's %s%s", features, notSupported)
}

func (p *parser) refuse(features string) { source.Abort(p.refusal(features)) }

func (p *parser) refusal(features string) source.Diagnostic {
	refusal := Unsupported(p.file, p.ahead.span(), features)
	if inLustre := fromC(p.ahead.text); inLustre != "" {
		refusal.Message += "; for C's " + p.ahead.text + ", write " + inLustre
	}
	return refusal
}

// fromC translates an operator of Kind 2 that is more likely typed with its meaning in C.
func fromC(operator string) string {
	return map[string]string{"&&": `"and"`, "||": `"or"`, "!": `"not"`, "?": `"if c then a else b"`}[operator]
}

// opensBlock reports whether a statement that starts with two words has statements of its own.
func opensBlock(first, second string) bool {
	return slices.Contains([]string{"if", "frame", "when", "cond"}, first) && second != "=" && second != ","
}

// featureAfter names the unsupported feature at which a rule stopped, having taken some tokens, or returns "".
func featureAfter(taken []lexer.Token, found string) string {
	back := func(n int) string {
		if n > len(taken) {
			return ""
		}
		return taken[len(taken)-n].Value
	}
	switch {
	case found == "<", found == "=" && back(2) == "node":
		return featureOf("@")
	case back(1) == "rec", back(1) == "auto":
		return featureOf(back(1))
	case found == ";" && back(2) == "type":
		return "abstract types"
	case found == "}" && back(1) == "{" && back(2) != "enum":
		return "empty records"
	case found == "(" && (back(1) == "(" || back(1) == "var"):
		return featureOf("when")
	}
	return ""
}

// refuseTypeWord refuses a name that Kind 2 reads as a type of its own.
func (p *parser) refuseTypeWord() {
	feature := featureOf(p.ahead.text)
	if p.dialect != Kind2 || feature == "" {
		return
	}
	if next := p.lookahead(1).text; feature == machineIntegers || next == "<" || next == "{" || next == "(" {
		p.refuse(feature)
	}
}

// IsMachineInteger reports whether a name is that of one of Kind 2's machine integer types.
func IsMachineInteger(name string) bool { return featureOf(name) == machineIntegers }

// featureOf names the unsupported feature that a token belongs to, or returns "".
func featureOf(word string) string {
	switch word {
	case "int8", "int16", "int32", "int64", "uint8", "uint16", "uint32",
		"uint64", "sint", "uint", "&&", "||", "!", "lsh", "rsh", "++":
		return machineIntegers
	case "forall", "exists":
		return "quantifiers"
	case "@":
		return "type parameters (polymorphism)"
	case "subtype", "|":
		return "refinement types"
	case "history":
		return "history types"
	case "any", "choose":
		return "any and choose operators"
	case "map", "set", "in":
		return "maps and sets"
	case "datatype", "match", "?":
		return "algebraic data types"
	case "rec", "decreases":
		return "recursive functions"
	case "lemma", "auto":
		return "lemmas"
	case "restart":
		return "restarted calls"
	case "current", "fby", "last":
		return word + " expressions"
	case "==>":
		return "lazy operators"
	case "..":
		return "array slices"
	case "#":
		return "one-hot expressions"
	case "with":
		return "static conditionals"
	case "when":
		return "clocks outside the branches of a merge"
	case "assumption_vars":
		return "assumption_vars items"
	}
	return ""
}

// refusePrefixWord refuses a name that Kind 2 reads as an operator here. Older
// models use some of these words as variables, which an operand cannot follow.
func (p *parser) refusePrefixWord() {
	feature := featureOf(p.ahead.text)
	if feature == "" {
		return
	}
	next := p.lookahead(1)
	isOperand := next.kind == tokenInt || next.kind == tokenIdent && !isClauseWord(next.text)
	switch word := p.ahead.text; {
	case word == "map" && next.text == "[", isOperand, next.text == "@", next.text == "{":
	case next.text == "(" && word != "set" && word != "in" && word != "history" && word != "auto":
	default:
		return
	}
	p.refuse(feature)
}

// isClauseWord reports whether a word may follow a whole expression.
func isClauseWord(word string) bool {
	switch word {
	case "when", "provided", "from", "within", "at", "initial", "every":
		return true
	}
	return false
}
