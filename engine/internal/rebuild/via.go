package rebuild

import (
	"slices"
	"time"

	"perron/data"
	"perron/engine/internal/view"
	"perron/engine/journey"
)

// passage is what a via needs to know of a segment, or of the leg that was built from a segment. Moving a change tries
// many lists of segments, and building legs for each list would be slow.
type passage struct {
	calls          []data.Call
	depart, arrive time.Time
	seated         bool
}

// meetsVia reports whether some passages do all that a via asks, given the via's open stops.
func meetsVia(via journey.Via, stops []data.StopIndex, passages []passage) bool {
	isVia := func(call data.Call) bool { return slices.Contains(stops, call.Stop) }
	for i, p := range passages {
		if via.NeedsChange() {
			if i > 0 && !p.seated {
				before := passages[i-1]
				if (isVia(before.calls[len(before.calls)-1]) || isVia(p.calls[0])) && p.depart.Sub(before.arrive) >= via.Stay {
					return true
				}
			}
			continue
		}
		for k, call := range p.calls {
			if isVia(call) && (call.Board && k < len(p.calls)-1 || call.Alight && k > 0) {
				return true
			}
		}
	}
	return false
}

// MeetsVia reports whether some segments do all that the via of a view asks. Without a via, they do.
func MeetsVia(v *view.View, segments []Segment) bool {
	if v.Via == nil {
		return true
	}
	var passages []passage
	for _, s := range segments {
		passages = append(passages, passage{s.calls(), s.Depart(), s.Arrive(), s.Seated})
	}
	return meetsVia(v.Query.Needs.Via, v.Via.Stops, passages)
}

// LegsMeetVia reports whether some legs, which may be on other times than the view's, do all that a via asks.
// If the via is not set, they do.
func (b Builder) LegsMeetVia(via journey.Via, legs []journey.Leg) bool {
	rides := slices.DeleteFunc(slices.Clone(legs), func(leg journey.Leg) bool { return !leg.IsRide() })
	var passages []passage
	for i, ride := range rides {
		calls := []data.Call{{Stop: ride.From.Index, Board: !ride.StaySeated || ride.Junction.Board}}
		for _, call := range ride.Via {
			calls = append(calls, data.Call{Stop: call.Stop.Index, Board: call.Board, Alight: call.Alight})
		}
		mayAlight := i+1 == len(rides) || !rides[i+1].StaySeated || rides[i+1].Junction.Alight
		calls = append(calls, data.Call{Stop: ride.To.Index, Alight: mayAlight})
		passages = append(passages, passage{calls, ride.Depart, ride.Arrive, ride.StaySeated})
	}
	return !via.IsSet() || meetsVia(via, b.Finder.StopsAt(via.Place, b.FirstHour.Filter), passages)
}
