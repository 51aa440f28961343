package pareto

import "perron/engine/internal/network"

// mark says that one can be somewhere by a time with some counts. A list of marks is sorted by time,
// and none in it is as early as another with counts within the other's.
type mark struct {
	counts counts
	at     network.Time
}

// note adds a mark to a list and drops those that it dominates, unless it is no better than one there.
func (s *Search) note(l *list, m mark) bool {
	marks := s.frontier.marks.of(*l)
	s.work += int64(len(marks)) + 1
	after := len(marks)
	for after > 0 && marks[after-1].at > m.at {
		after--
	}
	for k := after - 1; k >= 0; k-- {
		if marks[k].counts.within(m.counts, s.guards) {
			return false
		}
	}
	for after > 0 && marks[after-1].at == m.at {
		after--
	}
	kept := after
	for _, other := range marks[after:] {
		if !m.counts.within(other.counts, s.guards) {
			marks[kept], kept = other, kept+1
		}
	}
	l.len = int32(kept)
	marks = s.frontier.marks.grow(l)
	copy(marks[after+1:], marks[after:])
	marks[after] = mark{s.checked(m.counts), m.at}
	return true
}
