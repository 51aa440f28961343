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
	answer
}

func sameEnd(a, b data.End) bool {
	return a.Name == b.Name && a.Point == b.Point && slices.Equal(a.Stops, b.Stops)
}

func sameButForTime(a, b journey.Query) bool {
	return sameEnd(a.From, b.From) && sameEnd(a.To, b.To) && a.ArriveBy == b.ArriveBy && a.Without == b.Without &&
		a.Walking == b.Walking && a.Access == b.Access && a.Horizon == b.Horizon && a.Live == b.Live && sameNeeds(a.Needs, b.Needs)
}

func sameNeeds(a, b journey.Needs) bool {
	return sameEnd(a.Via.Place, b.Via.Place) && a.Via.Change == b.Via.Change && a.Via.Stay == b.Via.Stay &&
		slices.EqualFunc(a.Avoid, b.Avoid, sameEnd) && slices.Equal(a.WithoutLines, b.WithoutLines) &&
		slices.Equal(a.WithoutOperators, b.WithoutOperators) && a.MostRides == b.MostRides && a.StepFree == b.StepFree && a.Bike == b.Bike
}

// find returns the answer to a query, if it is there. That must not be changed.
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
