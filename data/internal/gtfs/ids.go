package gtfs

import (
	"perron/data/internal/csv"
	"perron/data/internal/table"
)

// ids finds the records of a file by the feed's own ids. The zero value is ready.
//
// Ids are text. But a spreadsheet may have turned a reference to 12 into 12.0, and that is forgiven
// unless the file has such ids itself.
type ids[I ~int32] struct {
	keys      pool[keyIndex, byte]
	entries   []entry[I] // by key
	last      keyIndex   // the one that was last found
	fractions bool       // some row has an id such as 12.0, even if it was left out
}

type keyIndex int32

// entry is what an id stands for.
type entry[I ~int32] struct {
	record I
	// next is the id that was last asked for after this one, or else the next in the file. References mostly
	// come in the same order again, as the stops of a line do, so trying it first spares most searches.
	next keyIndex
}

// set gives an id its record.
func (m *ids[I]) set(id []byte, record I) {
	key := m.keys.intern(id)
	if int(key) == len(m.entries) {
		m.entries = append(table.Grown(m.entries, 1), entry[I]{next: key})
		m.entries[max(0, key-1)].next = key
	}
	m.entries[key].record = record
}

// exactly looks up just that id.
func (m *ids[I]) exactly(id []byte) (record I, found bool) {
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

// find looks up a reference.
func (m *ids[I]) find(id []byte) (I, bool) {
	i, ok := m.exactly(id)
	if !ok && !m.fractions {
		return m.exactly(withoutZeroFraction(id))
	}
	return i, ok
}

// meet takes note of a row's id.
func (m *ids[I]) meet(id []byte) {
	m.fractions = m.fractions || len(withoutZeroFraction(id)) < len(id)
}

// fresh returns the id in a column of the current row, or counts the row if the id is blank or taken.
func (m *ids[I]) fresh(s *sheet, c csv.Column) ([]byte, bool) {
	id := s.Field(c)
	m.meet(id)
	_, taken := m.exactly(id)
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
