package atlas

import (
	"perron/data"
	"perron/engine/journey"
	"perron/geo"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
)

// Journey is the Subject of a map that shows a journey, with each leg in its line's colour.
type Journey struct {
	journey.Journey
	Courses [][]geo.Point // by leg: the points that it passes through
	// Leg is the index of the leg that the map zooms to, or -1 for the whole journey. Stop, if not nil, is marked.
	Leg  int
	Stop *data.Stop
}

// Extent covers the chosen Leg, or the whole journey if no leg is chosen.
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

func (j Journey) draw(pic *picture) {
	for i := range j.Legs {
		if i != j.Leg {
			j.drawLeg(pic, i)
		}
	}
	if j.Leg >= 0 {
		j.drawLeg(pic, j.Leg)
	}
	pic.pins(j.pins(pic.Theme, pic.Timetable))
	pic.landmarks(pic.busiest(), 0, pic.Theme.Muted)
}

func (j Journey) drawLeg(pic *picture, i int) {
	const dotted = 2
	if leg := &j.Legs[i]; !leg.IsRide() {
		pic.line(j.Courses[i], dotted, pic.Theme.Strong)
	} else {
		pic.line(j.Courses[i], 1, pic.Theme.Stroke(leg.Trip.Line).Bolder())
	}
}

// pins returns the stops to mark and name, the most important first.
func (j Journey) pins(t *theme.Theme, timetable *data.Timetable) []pin {
	var pins []pin
	add := func(stop data.Stop, marker screen.Span, style screen.Style) {
		if stop.Index != data.NoStop && stop.Platform != "" {
			if place, ok := timetable.PlaceOf(stop.Index); ok {
				stop.Name = timetable.Place(place).Name // a place's name has no platform in it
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
