package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/work"
)

// Endings are what may follow MODEL.PROPERTY in a file's name. Those of cores are among them.
var (
	endings     = regexp.MustCompile(`(\.core|\.mivc-\d+|\.copy-\d+)*$`)
	coreEndings = regexp.MustCompile(`\.core|\.mivc-\d+`)
)

// names numbers the properties of a model whose files would be called alike.
// The numbers rest on no verdict and no choice of properties, so all shards give the same.
type names struct {
	numbers     map[string]int // by property; 1 stands for none
	conjunction int
	reserved    map[string]bool // by family
}

// newNames also looks at the run's other models, since property b.c of a.lus would meet property c of a.b.lus.
func newNames(model command.Outline, models []string, outline func(path string) command.Outline) names {
	n := names{reserved: map[string]bool{}}
	own := strings.ToLower(stemOf(model.File))
	shorter := slices.DeleteFunc(slices.Clone(models), func(path string) bool {
		return !strings.HasPrefix(own, strings.ToLower(stemOf(path))+".")
	})
	slices.SortStableFunc(shorter, func(a, b string) int { return cmp.Compare(len(stemOf(a)), len(stemOf(b))) })
	for _, path := range shorter {
		n.number(outline(path))
	}
	n.number(model)
	return n
}

func (n *names) number(model command.Outline) {
	n.numbers = map[string]int{}
	for _, property := range model.Properties {
		n.numbers[property] = n.reserve(baseName(model.File, property))
	}
	n.conjunction = n.reserve(baseName(model.File, command.Conjunction))
}

func (n *names) reserve(base string) int {
	number := 1
	for n.reserved[family(numbered(base, number))] {
		number++
	}
	n.reserved[family(numbered(base, number))] = true
	return number
}

// family is the same for the proof and the cores of one property, and ignores case, as some file systems do.
func family(name string) string {
	return endings.ReplaceAllStringFunc(strings.ToLower(name), func(ending string) string {
		return coreEndings.ReplaceAllString(ending, "")
	})
}

func numbered(name string, number int) string {
	if number <= 1 {
		return name
	}
	return fmt.Sprintf("%s.copy-%d", name, number)
}

// baseName is MODEL.SUBJECT.
func baseName(model, subject string) string { return stemOf(model) + "." + fileSafe(subject) }

// stemOf is how the names of a model's saved files start.
func stemOf(model string) string {
	if model == work.StandardInput { // a name that starts with a dash would pass for a flag
		return "stdin"
	}
	return strings.TrimSuffix(filepath.Base(model), filepath.Ext(model))
}

// fileSafe keeps a requirement's name, which may be any text, from leaving the folder or being no file name.
func fileSafe(subject string) string {
	const longest = 150 // bytes; file systems allow 255
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, strings.ToValidUTF8(subject[:min(len(subject), longest)], ""))
}
