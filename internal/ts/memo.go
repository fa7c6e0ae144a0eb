package ts

// memoPage is how many entries a Memo allocates at a time, so that a few terms
// of a large Builder cost little.
const memoPage = 128

// Memo maps terms to values. It is an array lookup for the terms of one
// Builder, and stays right for a mix of Builders. The zero Memo is empty.
type Memo[V any] struct {
	pages  []*[memoPage]memoEntry[V] // by ID
	others map[*Term]V
}

type memoEntry[V any] struct {
	key   *Term
	value V
}

// Get returns the value stored for t.
func (m *Memo[V]) Get(t *Term) (value V, found bool) {
	if page := uint(t.ID) / memoPage; page < uint(len(m.pages)) && m.pages[page] != nil {
		if entry := &m.pages[page][uint(t.ID)%memoPage]; entry.key == t {
			return entry.value, true
		}
	}
	if m.others != nil {
		value, found = m.others[t]
	}
	return value, found
}

// Set stores the value for t.
func (m *Memo[V]) Set(t *Term, value V) {
	page := int(t.ID) / memoPage
	if page >= len(m.pages) {
		m.pages = append(m.pages, make([]*[memoPage]memoEntry[V], page+1-len(m.pages))...)
	}
	if m.pages[page] == nil {
		m.pages[page] = new([memoPage]memoEntry[V])
	}
	if entry := &m.pages[page][uint(t.ID)%memoPage]; entry.key == nil || entry.key == t {
		*entry = memoEntry[V]{t, value}
		return
	}
	if m.others == nil {
		m.others = map[*Term]V{}
	}
	m.others[t] = value
}
