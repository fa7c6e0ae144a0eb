package work

import "sync"

// Shelf keeps the items that were last of use. Any goroutine may use it.
type Shelf[T comparable] struct {
	Room int

	mu    sync.Mutex
	items []T // replaced, never changed
}

// Recent returns the items, the latest of use first. The caller must not change them.
func (s *Shelf[T]) Recent() []T {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.items
}

// Promote puts an item first, and drops the last if there is no room.
func (s *Shelf[T]) Promote(item T) {
	s.mu.Lock()
	defer s.mu.Unlock()
	items := append(make([]T, 0, len(s.items)+1), item)
	for _, other := range s.items {
		if other != item && len(items) < s.Room {
			items = append(items, other)
		}
	}
	s.items = items
}
