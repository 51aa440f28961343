package itinerary

import (
	"cmp"
	"strings"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/geo"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/format"
)

// move writes the rows of a leg that is no ride, such as a walk. The name of the leg's mode is its verb.
func (s *sheet) move(i int, before, leg, after *journey.Leg) {
	calls, muted, isChange := Calls(leg), s.Theme.Muted, before != nil && after != nil
	if before == nil {
		s.stop(i, &calls[0], s.start, muted.Of("○"))
	}
	// The minutes add up to what the clocks above and below show.
	takes, wait := format.Between(leg.Depart, leg.Arrive), time.Duration(0)
	if isChange {
		gap := format.Between(leg.Depart, after.Depart)
		if takes = leg.Arrive.Sub(leg.Depart).Round(time.Minute); !leg.Arrive.After(after.Depart) { // otherwise the next ride is missed
			takes = min(gap, takes)
		}
		wait = gap - takes
	}
	spare, hasMargin := wait, s.WithMargins && isChange
	what, details := leg.Mode.String()+" "+format.Distance(leg.Metres), []string{}
	if onTheSpot := isChange && leg.Metres < 1; leg.InStation || onTheSpot {
		what, wait = "change platform", wait+takes
	} else if takes > 0 && !s.narrow() {
		what += ", " + format.Duration(takes)
	}
	line := screen.Line{muted.Of(what)}
	if leg.Tight {
		line = append(line, muted.Of(" · "), s.Theme.Warning.Of("tight"))
	}
	if leg.Straight && !leg.InStation {
		details = append(details, "straight line")
	}
	if !hasMargin {
		details = append(details, waiting(wait)...)
	}
	s.between(i, muted.Of("┊"), line, details, s.handle(i, len(leg.Streets) > 0))
	if s.isOpen(i) {
		s.stretches(i, leg, calls[1:])
	} else if s.WithStreets && len(leg.Streets) > 0 {
		s.wrapped(i, muted.Of("┊"), streetsOf(leg), muted.Of)
	}
	if hasMargin {
		s.margin(spare, after)
	}
	if after == nil {
		s.stop(i, &calls[len(calls)-1], s.end, muted.Of("○"))
	}
}

// nameOf returns what to call a stretch.
func nameOf(s journey.Stretch) string {
	switch {
	case s.Name != "" && s.Kind == "steps":
		return s.Name + " (steps)"
	case s.Kind == "street":
		return cmp.Or(s.Name, "unnamed street")
	}
	return cmp.Or(s.Name, s.Kind)
}

func streetsOf(walk *journey.Leg) string {
	var parts []string
	for _, s := range walk.Streets {
		parts = append(parts, nameOf(s)+" "+format.Distance(s.Metres))
	}
	return strings.Join(parts, " › ")
}

// stretches writes a row for each stretch of a walk. calls has the call halfway along each stretch.
func (s *sheet) stretches(i int, walk *journey.Leg, calls []journey.Call) {
	for k, stretch := range walk.Streets {
		line := screen.Line{s.Theme.Muted.Of(format.Distance(stretch.Metres))}.PadLeft(s.clockWidth)
		line = append(line.Pad(s.clockWidth+1), s.Theme.Muted.Of("┊"), screen.Plain(" "+nameOf(stretch)))
		s.rows = append(s.rows, Row{line, i, &calls[k]})
	}
}

// halfways returns, as a call, the middle of each of a walk's stretches.
func halfways(walk *journey.Leg) (calls []journey.Call) {
	var done float64
	for _, s := range walk.Streets {
		middle := done + s.Metres/2
		at := walk.Depart.Add(time.Duration(float64(walk.Arrive.Sub(walk.Depart)) * middle / max(1, walk.Metres)))
		stop := data.Stop{Index: data.NoStop, Name: nameOf(s), Point: pointAlong(walk.Path, middle)}
		calls = append(calls, journey.Call{Stop: stop, Arrive: at, Depart: at})
		done += s.Metres
	}
	return calls
}

func pointAlong(path []geo.Point, metres float64) geo.Point {
	for i := 1; i < len(path); i++ {
		a, b := path[i-1], path[i]
		length := geo.Distance(a, b)
		if metres < length {
			return geo.Point{Lat: a.Lat + (b.Lat-a.Lat)*metres/length, Lon: a.Lon + (b.Lon-a.Lon)*metres/length}
		}
		metres -= length
	}
	return path[len(path)-1]
}
