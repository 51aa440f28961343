package atlas

import (
	"slices"

	"perron/data"
	"perron/engine/journey"
	"perron/geo"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
)

// Focus is the part of a journey that a map follows.
type Focus struct {
	Leg  int        // or -1 for the whole journey
	Stop *data.Stop // or nil
}

// Journey draws a journey, each leg in its line's colour, and returns the map's scale.
func Journey(c screen.Canvas, t *theme.Theme, timetable *data.Timetable, j journey.Journey, focus Focus) screen.Line {
	var e extent
	for i := range j.Legs {
		for _, p := range path(&j.Legs[i]) {
			if focus.Leg < 0 || focus.Leg == i {
				e.add(p)
			}
		}
	}
	s := newSheet(c, t, timetable, e)
	if s == nil {
		return nil
	}
	around := s.scatter()
	for i := range j.Legs {
		if i != focus.Leg {
			s.leg(&j.Legs[i])
		}
	}
	if focus.Leg >= 0 {
		s.leg(&j.Legs[focus.Leg])
	}
	s.pins(s.pinsOf(j, focus))
	s.landmarks(around, 0, t.Muted)
	return s.scale()
}

// path returns the known positions along a leg. Stops that a train passes through show its track.
func path(leg *journey.Leg) []geo.Point {
	points := []geo.Point{leg.From.Point}
	for _, call := range leg.Via {
		points = append(points, call.Stop.Point)
	}
	return slices.DeleteFunc(append(points, leg.To.Point), func(p geo.Point) bool { return !p.Known() })
}

func (s *sheet) leg(leg *journey.Leg) {
	every, style := 1.0, s.theme.Stroke(leg.Trip.Line).Bolder()
	if leg.Mode == data.Walk {
		every, style = 3, screen.Style{}
	}
	points := path(leg)
	for i := 1; i < len(points); i++ {
		s.line(points[i-1], points[i], every, style)
	}
}

// pinsOf returns the stops to name, those that matter most first.
func (s *sheet) pinsOf(j journey.Journey, focus Focus) []pin {
	t := s.theme
	var pins []pin
	add := func(stop data.Stop, marker screen.Span, style screen.Style) {
		if stop.Index != data.NoStop && stop.Platform != "" {
			if place, ok := s.timetable.PlaceOf(stop.Index); ok {
				stop.Name = s.timetable.Place(place).Name // which leaves the platform out
			}
		}
		pins = append(pins, pin{stop.Point, marker, style.Of(stop.Name)})
	}
	if focus.Stop != nil {
		add(*focus.Stop, t.Accent.Bolder().Of("◆"), t.Accent.Bolder())
	}
	add(j.Legs[0].From, t.Strong.Of("○"), t.Strong)
	add(j.Legs[len(j.Legs)-1].To, t.Strong.Of("◉"), t.Strong)
	for i, leg := range j.Legs {
		if leg.Mode != data.Walk {
			add(leg.From, t.Stroke(leg.Trip.Line).Of("●"), screen.Style{})
		}
		if leg.Mode != data.Walk && focus.Leg >= 0 && i <= focus.Leg {
			add(leg.To, t.Stroke(leg.Trip.Line).Of("●"), screen.Style{})
		}
	}
	return pins
}
