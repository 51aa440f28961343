package gtfs

import "perron/data/internal/csv"

// ids finds the records of a file by the feed's own ids.
//
// Ids are text. But a spreadsheet may have turned a reference to 12 into 12.0, and that is forgiven
// unless the file has such ids itself.
type ids[I ~int32] struct {
	known     map[string]I
	fractions bool // some row has an id such as 12.0, even if it was left out
}

func newIDs[I ~int32]() ids[I] { return ids[I]{known: map[string]I{}} }

// find looks up a reference.
func (m *ids[I]) find(id []byte) (I, bool) {
	i, ok := m.known[string(id)]
	if !ok && !m.fractions {
		i, ok = m.known[string(withoutZeroFraction(id))]
	}
	return i, ok
}

// meet takes note of a row's id.
func (m *ids[I]) meet(id []byte) {
	m.fractions = m.fractions || len(withoutZeroFraction(id)) < len(id)
}

// fresh returns the id in a column of the current row, or counts the row if the id is blank or taken.
func (m *ids[I]) fresh(s *sheet, c csv.Column) (string, bool) {
	m.meet(s.Field(c))
	id := s.Text(c)
	_, taken := m.known[id]
	switch {
	case id == "":
		s.skip("no id", c)
	case taken:
		s.skip("repeats the id of an earlier row", c)
	default:
		return id, true
	}
	return "", false
}
