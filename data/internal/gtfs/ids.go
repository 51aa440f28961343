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
	records   []I  // by key
	fractions bool // some row has an id such as 12.0, even if it was left out
}

type keyIndex int32

// set gives an id its record.
func (m *ids[I]) set(id []byte, record I) {
	key := m.keys.intern(id)
	if int(key) == len(m.records) {
		m.records = append(table.Grown(m.records, 1), 0)
	}
	m.records[key] = record
}

// exactly looks up just that id.
func (m *ids[I]) exactly(id []byte) (record I, found bool) {
	if len(m.records) == 0 {
		return 0, false
	}
	key, found := m.keys.find(id)
	if !found {
		return 0, false
	}
	return m.records[key], true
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
