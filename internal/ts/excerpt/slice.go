package excerpt

import (
	"encoding/binary"
	"slices"

	"github.com/lustrace/lustrace/internal/ts"
)

// Slice is an excerpt that keeps its elements, and every constraint. So its goals
// hold of some of its elements exactly if they hold of those in the whole.
type Slice struct {
	*Excerpt
	// Sources gives each element's index in the whole. They are in the same order.
	Sources []int
	// Extras are the further terms that it was asked to hold, as they are here.
	Extras []*ts.Term
}

// constraints is what every Slice holds.
type constraints struct {
	holds, anchors []*ts.Term
	size           int // of their cone
}

func (c *Cutter) findConstraints() constraints {
	found := constraints{anchors: c.anchors()}
	for _, a := range c.system.Assertions {
		found.holds = append(found.holds, a.Holds)
	}
	found.size = len(reach(ts.VariablesOf(slices.Concat(found.holds, found.anchors)...), c.sources))
	return found
}

// Slice returns what some goals and further terms depend on, with a property for each
// goal. It is nil if that is so much of the system that a copy would not pay.
func (c *Cutter) Slice(goals, extras []*ts.Term) *Slice {
	most, always := len(c.system.Vars)/4, c.bounds()
	if always.size > most || len(reach(ts.VariablesOf(slices.Concat(goals, extras)...), c.sources)) > most {
		return nil
	}
	e := c.cut(goals, always.holds, slices.Concat(always.anchors, extras), func(int) bool { return true })
	s := &Slice{Excerpt: e, Extras: e.anchors[len(always.anchors):]}
	for _, goal := range e.Goals {
		e.Properties = append(e.Properties, ts.Property{Holds: goal})
	}
	var owners []*int
	for i := range e.Definitions {
		d := &e.Definitions[i]
		d.Element = c.definitions[e.Origins[d.Var]].Element
		owners = append(owners, &d.Element)
	}
	for i := range e.Assertions {
		e.Assertions[i].Element = c.system.Assertions[i].Element
		owners = append(owners, &e.Assertions[i].Element)
	}
	s.renumber(owners, c.system)
	return s
}

// renumber replaces each element of the whole by the slice's own, and adds that to the Key.
func (s *Slice) renumber(owners []*int, whole *ts.System) {
	for _, element := range owners {
		if *element != ts.Fixed {
			s.Sources = append(s.Sources, *element)
		}
	}
	slices.Sort(s.Sources)
	s.Sources = slices.Compact(s.Sources)
	for _, source := range s.Sources {
		s.Elements = append(s.Elements, whole.Elements[source])
	}
	key := binary.AppendVarint(nil, int64(len(owners)))
	for _, element := range owners {
		if *element != ts.Fixed {
			*element, _ = slices.BinarySearch(s.Sources, *element)
		}
		key = binary.AppendVarint(key, int64(*element))
	}
	s.Key = string(key) + s.Key
}

// ToWhole returns some of the slice's elements as those of the whole.
func (s *Slice) ToWhole(elements ts.Set) ts.Set {
	list := elements.List()
	for i, element := range list {
		list[i] = s.Sources[element]
	}
	return ts.SetOf(list...)
}

// FromWhole returns those of some elements of the whole that the slice has, as its own.
func (s *Slice) FromWhole(elements ts.Set) ts.Set {
	var list []int
	for element, source := range s.Sources {
		if elements.Has(source) {
			list = append(list, element)
		}
	}
	return ts.SetOf(list...)
}
