package ts

import (
	"fmt"
	"math/bits"
	"slices"
)

// Set is an immutable set of elements, by index. The zero Set is empty.
type Set struct {
	words []uint64 // the last is never zero
}

func trimmed(words []uint64) Set {
	for len(words) > 0 && words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	return Set{words}
}

// SetOf returns the set of the given elements.
func SetOf(elements ...int) Set {
	if len(elements) == 0 {
		return Set{}
	}
	words := make([]uint64, slices.Max(elements)/64+1)
	for _, e := range elements {
		words[e/64] |= 1 << (e % 64)
	}
	return Set{words}
}

// FullSet returns the elements from 0 up to but not including n.
func FullSet(n int) Set {
	words := slices.Repeat([]uint64{^uint64(0)}, n/64+1)
	words[n/64] = 1<<(n%64) - 1
	return trimmed(words)
}

func (s Set) word(i int) uint64 {
	if i < len(s.words) {
		return s.words[i]
	}
	return 0
}

func combine(s, t Set, op func(x, y uint64) uint64) Set {
	words := make([]uint64, max(len(s.words), len(t.words)))
	for i := range words {
		words[i] = op(s.word(i), t.word(i))
	}
	return trimmed(words)
}

// Union returns the elements in s or t.
func (s Set) Union(t Set) Set { return combine(s, t, func(x, y uint64) uint64 { return x | y }) }

// Intersect returns the elements in both s and t.
func (s Set) Intersect(t Set) Set { return combine(s, t, func(x, y uint64) uint64 { return x & y }) }

// Minus returns the elements in s and not in t.
func (s Set) Minus(t Set) Set { return combine(s, t, func(x, y uint64) uint64 { return x &^ y }) }

// With returns s and one more element.
func (s Set) With(e int) Set { return s.Union(SetOf(e)) }

// Without returns s less one element.
func (s Set) Without(e int) Set { return s.Minus(SetOf(e)) }

// Has reports whether e is in s.
func (s Set) Has(e int) bool { return s.word(e/64)>>(e%64)&1 != 0 }

// Empty reports whether s has no element.
func (s Set) Empty() bool { return len(s.words) == 0 }

// Equal reports whether s and t have the same elements.
func (s Set) Equal(t Set) bool { return slices.Equal(s.words, t.words) }

// SubsetOf reports whether every element of s is in t.
func (s Set) SubsetOf(t Set) bool {
	for i, word := range s.words {
		if word&^t.word(i) != 0 {
			return false
		}
	}
	return true
}

// Meets reports whether s and t share an element.
func (s Set) Meets(t Set) bool {
	for i, word := range s.words {
		if word&t.word(i) != 0 {
			return true
		}
	}
	return false
}

// Len returns the number of elements.
func (s Set) Len() int {
	n := 0
	for _, word := range s.words {
		n += bits.OnesCount64(word)
	}
	return n
}

// All yields the elements in increasing order.
func (s Set) All(yield func(int) bool) {
	for i, word := range s.words {
		for ; word != 0; word &= word - 1 {
			if !yield(64*i + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// List returns the elements in increasing order.
func (s Set) List() []int { return slices.Collect(s.All) }

// Compare orders sets by size, then by their elements.
func (s Set) Compare(t Set) int {
	if bySize := s.Len() - t.Len(); bySize != 0 {
		return bySize
	}
	return slices.Compare(s.List(), t.List())
}

func (s Set) String() string { return fmt.Sprint(s.List()) }
