package gtfs

import (
	"perron/data/internal/csv"
	"perron/data/internal/table"
)

// ids finds the records of a file by the ids that the feed gives them. The zero value is ready to use.
//
// Ids are text. But a spreadsheet may have turned a reference to 12 into 12.0, so find drops such a fraction, unless
// the file's own ids have fractions too.
type ids[I ~int32] struct {
	keys      pool[keyIndex, byte]
	entries   []entry[I] // by key
	last      keyIndex   // the key that was found last
	fractions bool       // some row, even a skipped row, has an id such as 12.0
}

type keyIndex int32

// entry is the record of an id, with a guess at which id will be looked up next.
type entry[I ~int32] struct {
	record I
	// next is the id that last followed this id in the look-ups, or else the next id in the file. References mostly
	// repeat in the same order, as the stops of a line do, so trying next first spares most hashing.
	next keyIndex
}

// set maps an id to a record.
func (m *ids[I]) set(id []byte, record I) {
	key := m.keys.intern(id)
	if int(key) == len(m.entries) {
		m.entries = append(table.Grown(m.entries, 1), entry[I]{next: key})
		m.entries[max(0, key-1)].next = key
	}
	m.entries[key].record = record
}

// findExact looks up an id exactly as it is written.
func (m *ids[I]) findExact(id []byte) (record I, found bool) {
	if len(m.entries) == 0 {
		return 0, false
	}
	last := &m.entries[m.last]
	if string(m.keys.Of(last.next)) != string(id) {
		key, found := m.keys.find(id)
		if !found {
			return 0, false
		}
		last.next = key
	}
	m.last = last.next
	return m.entries[m.last].record, true
}

// find looks up a reference from another row, and forgives a fraction of zero that a spreadsheet has added.
func (m *ids[I]) find(id []byte) (I, bool) {
	i, ok := m.findExact(id)
	if !ok && !m.fractions {
		return m.findExact(withoutZeroFraction(id))
	}
	return i, ok
}

// noteFraction remembers whether one of the file's own ids ends in a fraction of zero, as 12.0 does.
func (m *ids[I]) noteFraction(id []byte) {
	m.fractions = m.fractions || len(withoutZeroFraction(id)) < len(id)
}

// readNew returns the id in column c of the current row. If the id is blank or taken, it counts the row as skipped.
func (m *ids[I]) readNew(s *rowReader, c csv.Column) ([]byte, bool) {
	id := s.Field(c)
	m.noteFraction(id)
	_, taken := m.findExact(id)
	switch {
	case len(id) == 0:
		s.skip("no id", c)
	case taken:
		s.skip("repeats the id of an earlier row", c)
	default:
		return id, true
	}
	return nil, false
}
