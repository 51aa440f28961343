package engine

import (
	"slices"
	"time"

	"perron/engine/journey"
	"perron/engine/option"
)

// memoSize is how many journeys a memo holds.
const memoSize = 64

// memo has the last journeys of one query at different times. The best journey from some time is also
// the best from any later time at which it can still be caught. So stepping through time costs one
// search for each new journey, and not one for each journey in the list.
type memo struct {
	query   journey.Query
	answers []memoAnswer
}

type memoAnswer struct {
	at      time.Time
	mayWalk bool
	answer
}

// sameButForTime reports whether two queries have the same ends, options and live times.
func sameButForTime(a, b journey.Query) bool {
	return option.SameEnd(a.From, b.From) && option.SameEnd(a.To, b.To) && a.ArriveBy == b.ArriveBy && a.Live == b.Live &&
		slices.EqualFunc(a.Options(), b.Options(), option.Option.Equal)
}

// find returns the answer to a query, if the memo has it. The caller must not change the answer.
func (m *memo) find(q journey.Query, mayWalk bool) (answer, bool) {
	if !sameButForTime(m.query, q) {
		m.query, m.answers = cloneQuery(q), nil
	}
	for _, a := range m.answers {
		from, to := a.at, a.Depart()
		if q.ArriveBy {
			from, to = a.Arrive(), a.at
		}
		if a.mayWalk == mayWalk && !q.At.Before(from) && !q.At.After(to) {
			return a.answer, true
		}
	}
	return answer{}, false
}

// add keeps the answer to the query that find was last asked.
func (m *memo) add(at time.Time, mayWalk bool, a answer) {
	m.answers = append(m.answers[max(0, len(m.answers)-memoSize+1):], memoAnswer{at, mayWalk, a})
}
