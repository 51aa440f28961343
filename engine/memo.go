package engine

import (
	"slices"
	"time"

	"perron/data"
	"perron/engine/journey"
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
	journey journey.Journey
}

func sameEnd(a, b data.End) bool {
	return a.Name == b.Name && a.Point == b.Point && slices.Equal(a.Stops, b.Stops)
}

func (m *memo) find(q journey.Query, mayWalk bool) (journey.Journey, bool) {
	old := &m.query
	if !sameEnd(old.From, q.From) || !sameEnd(old.To, q.To) || old.ArriveBy != q.ArriveBy || old.Without != q.Without || old.Walking != q.Walking {
		q.From.Stops, q.To.Stops = slices.Clone(q.From.Stops), slices.Clone(q.To.Stops)
		m.query, m.answers = q, nil
	}
	for _, a := range m.answers {
		from, to := a.at, a.journey.Depart()
		if q.ArriveBy {
			from, to = a.journey.Arrive(), a.at
		}
		if a.mayWalk == mayWalk && !q.At.Before(from) && !q.At.After(to) {
			return clone(a.journey), true
		}
	}
	return journey.Journey{}, false
}

// add keeps the answer to the query that find was last asked.
func (m *memo) add(at time.Time, mayWalk bool, j journey.Journey) {
	m.answers = append(m.answers[max(0, len(m.answers)-memoSize+1):], memoAnswer{at, mayWalk, clone(j)})
}

// clone returns a journey that shares nothing with j, so that a caller may edit either.
func clone(j journey.Journey) journey.Journey {
	legs := slices.Clone(j.Legs)
	for i := range legs {
		legs[i].Via, legs[i].OtherParts = slices.Clone(legs[i].Via), slices.Clone(legs[i].OtherParts)
	}
	return journey.Journey{Legs: legs}
}
