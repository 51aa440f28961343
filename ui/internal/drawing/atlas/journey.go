package atlas

import (
	"perron/data"
	"perron/engine/journey"
	"perron/geo"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
)

// Journey is the subject of a map with each leg in its line's colour.
type Journey struct {
	journey.Journey
	Courses [][]geo.Point // by leg
	// The map follows this Leg, or the whole journey if that is -1. It marks the Stop, unless that is nil.
	Leg  int
	Stop *data.Stop
}

// Extent takes in the legs that the map follows.
func (j Journey) Extent() (e Extent) {
	for i, course := range j.Courses {
		for _, p := range course {
			if j.Leg < 0 || j.Leg == i {
				e.add(p)
			}
		}
	}
	return e
}

func (j Journey) draw(s *sheet) {
	for i := range j.Legs {
		if i != j.Leg {
			j.drawLeg(s, i)
		}
	}
	if j.Leg >= 0 {
		j.drawLeg(s, j.Leg)
	}
	s.pins(j.pins(s.Theme, s.Timetable))
	s.landmarks(s.busiest(), 0, s.Theme.Muted)
}

func (j Journey) drawLeg(s *sheet, i int) {
	const dotted = 2
	if leg := &j.Legs[i]; !leg.IsRide() {
		s.line(j.Courses[i], dotted, s.Theme.Strong)
	} else {
		s.line(j.Courses[i], 1, s.Theme.Stroke(leg.Trip.Line).Bolder())
	}
}

// pins returns the stops to name, those that matter most first.
func (j Journey) pins(t *theme.Theme, timetable *data.Timetable) []pin {
	var pins []pin
	add := func(stop data.Stop, marker screen.Span, style screen.Style) {
		if stop.Index != data.NoStop && stop.Platform != "" {
			if place, ok := timetable.PlaceOf(stop.Index); ok {
				stop.Name = timetable.Place(place).Name // which leaves the platform out
			}
		}
		pins = append(pins, pin{stop.Point, marker, style.Of(stop.Name)})
	}
	if j.Stop != nil {
		add(*j.Stop, t.Accent.Bolder().Of("◆"), t.Accent.Bolder())
	}
	add(j.Legs[0].From, t.Strong.Of("○"), t.Strong)
	add(j.Legs[len(j.Legs)-1].To, t.Strong.Of("◉"), t.Strong)
	for i, leg := range j.Legs {
		if leg.IsRide() {
			add(leg.From, t.Stroke(leg.Trip.Line).Of("●"), screen.Style{})
		}
		if leg.IsRide() && j.Leg >= 0 && i <= j.Leg {
			add(leg.To, t.Stroke(leg.Trip.Line).Of("●"), screen.Style{})
		}
	}
	return pins
}
