package atlas

import (
	"slices"
	"time"

	"perron/data"
	"perron/engine"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
)

// Bands is the number of equal parts that the travel time is cut into.
const Bands = 4

// bandGlyphs tell them apart without colour, from near to far.
var bandGlyphs = [Bands]string{"█", "▓", "▒", "░"}

// BandOf returns the one that a travel time lies in, out of the longest.
func BandOf(after, within time.Duration) int {
	return max(0, min(int((after-1)*Bands/max(1, within)), Bands-1))
}

// Band returns the mark for a travel time, out of the longest.
func Band(t *theme.Theme, after, within time.Duration) screen.Span {
	band := BandOf(after, within)
	return t.Bands[band].Of(bandGlyphs[band])
}

// Reach is the subject of a map of a reply's area, in bands of travel time.
type Reach struct {
	Timetable *data.Timetable
	Reply     *engine.Reply
	Selected  data.PlaceIndex
}

// Extent takes in the places and a last walk. It does not wait for the area, which comes later.
func (r Reach) Extent() (e Extent) {
	const lastWalk = 400 // metres, which the margin makes up to a whole one
	e.add(r.Reply.Request.Query.From.Point)
	for _, reached := range r.Reply.Reached {
		e.add(r.Timetable.PlacePoint(reached.Place))
	}
	e.widen(lastWalk)
	return e
}

func (r Reach) draw(s *sheet) {
	const mostHidden = 12
	t, from, chosen := s.Theme, r.Reply.Request.Query.From, r.Timetable.Place(r.Selected)
	if r.Reply.Area != nil {
		r.fill(s)
	}
	r.legend(s)
	s.pins([]pin{
		{from.Point, t.Strong.Of("◉"), t.Strong.Of(from.Name)},
		{chosen.Point, t.Accent.Bolder().Of("◆"), t.Accent.Bolder().Of(chosen.Name)},
	})
	inReach := make([]bool, r.Timetable.NumPlaces())
	for _, reached := range r.Reply.Reached {
		inReach[reached.Place] = reached.Place != r.Selected
	}
	s.landmarks(slices.DeleteFunc(s.busiest(), func(i data.PlaceIndex) bool { return !inReach[i] }), mostHidden, screen.Style{})
}

// fill gives each cell the band of the quicker of its two halves, which are square.
func (r Reach) fill(s *sheet) {
	within, width := r.Reply.Request.Within, dotsAcross*s.Camera.Metres
	for i := range s.layers {
		column, row := i%s.W, i/s.W
		x, y := float64(column*dotsAcross+1), float64(row*dotsDown+1)
		least := within + 1
		for _, half := range [...]float64{y, y + dotsDown/2} {
			if after, ok := r.Reply.Area.At(s.pointAt(x, half), 1.5*width); ok {
				least = min(least, after)
			}
		}
		if least <= within {
			mark := Band(s.Theme, least, within)
			s.Set(column, row, mark.Text, mark.Style)
			s.layers[i] = drawing
		}
	}
}

func (r Reach) legend(s *sheet) {
	t, within, legend := s.Theme, r.Reply.Request.Within, screen.Line{screen.Gap(1)}
	for band := range time.Duration(len(bandGlyphs)) {
		limit := within * (band + 1) / time.Duration(len(bandGlyphs))
		legend = append(legend, Band(t, limit, within), t.Muted.Of(" ≤"+format.Short(limit)+"  "))
	}
	s.write(max(0, s.W-legend.Width())/2, s.H-1, legend.Cut(s.W+2))
}
