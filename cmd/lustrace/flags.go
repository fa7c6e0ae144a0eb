package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/lustrace/lustrace/internal/suggest"
)

// choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value   *T
	options []T
}

// addChoice adds such a flag. The first option is its default.
func addChoice[T ~string](c *cobra.Command, value *T, name, usage string, options ...T) {
	*value = options[0]
	c.Flags().Var(choice[T]{value, options}, name, usage+": "+join(options, ", "))
}

func (c choice[T]) String() string  { return string(*c.value) }
func (c choice[T]) Type() string    { return "word" }
func (c choice[T]) words() []string { return texts(c.options) }

func (c choice[T]) Set(word string) error {
	if !slices.Contains(c.options, T(word)) {
		return fmt.Errorf("choose from %s%s", join(c.options, ", "), suggest.Hint(word, c.words()))
	}
	*c.value = T(word)
	return nil
}

// choices is a flag that takes several of a few words, with commas between them.
type choices[T ~string] struct {
	values  *[]T
	options []T
}

func (c choices[T]) String() string  { return join(*c.values, ",") }
func (c choices[T]) Type() string    { return "list" }
func (c choices[T]) words() []string { return texts(c.options) }

func (c choices[T]) Set(list string) error {
	for word := range strings.SplitSeq(list, ",") {
		var value T
		if err := (choice[T]{&value, c.options}).Set(strings.TrimSpace(word)); err != nil {
			return err
		}
		if !slices.Contains(*c.values, value) {
			*c.values = append(*c.values, value)
		}
	}
	return nil
}

func join[T ~string](words []T, separator string) string {
	return strings.Join(texts(words), separator)
}

func texts[T ~string](words []T) []string {
	return namesOf(words, func(word T) string { return string(word) })
}

// score is a flag that takes a share, as 0.8 or 80%. It is nil until set.
type score struct{ value **float64 }

func (score) String() string { return "" }
func (score) Type() string   { return "score" }

func (s score) Set(text string) error {
	if digits, isPercent := strings.CutSuffix(text, "%"); isPercent {
		text = digits + "e-2" // dividing would round twice, and miss a score that is just met
	}
	value, err := strconv.ParseFloat(text, 64)
	if inRange := 0 <= value && value <= 1; err != nil || !inRange {
		return errors.New("give a score from 0 to 1, or a percentage such as 80%")
	}
	*s.value = &value
	return nil
}

// positive is a flag that takes a count of at least 1. It is 0 until set.
type positive int

func (p *positive) String() string { return strconv.Itoa(int(*p)) }
func (p *positive) Type() string   { return "n" }

func (p *positive) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return errors.New("give a whole number, at least 1")
	}
	*p = positive(n)
	return nil
}

// timeLimit is a flag that takes a duration, or a bare number of seconds.
type timeLimit time.Duration

func (t *timeLimit) Type() string { return "duration" }

func (t *timeLimit) String() string {
	if *t == 0 {
		return ""
	}
	return time.Duration(*t).String()
}

func (t *timeLimit) Set(text string) error {
	limit, err := time.ParseDuration(text)
	if err != nil {
		limit, err = time.ParseDuration(text + "s")
	}
	if err != nil || limit < 0 {
		return errors.New("give a duration such as 500ms, 20s or 5m")
	}
	*t = timeLimit(limit)
	return nil
}
