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

// bandGlyphs tell the bands of travel time apart without colour, from near to far.
var bandGlyphs = [...]string{"●", "•", "∘", "·"}

// Band returns the mark for a travel time, out of the longest.
func Band(t *theme.Theme, after, within time.Duration) screen.Span {
	band := min(int((after-1)*time.Duration(len(bandGlyphs))/max(1, within)), len(bandGlyphs)-1)
	return t.Bands[band].Of(bandGlyphs[band])
}

// Reach draws the places of a reply in the colours of their travel times, over a legend, and returns
// the map's scale.
func Reach(c screen.Canvas, t *theme.Theme, timetable *data.Timetable, reply *engine.Reply, selected data.PlaceIndex) screen.Line {
	from, within := reply.Request.Query.From, reply.Request.Within
	var (
		e      extent
		legend screen.Line
	)
	e.add(from.Point)
	inReach := make([]bool, timetable.NumPlaces())
	for _, r := range reply.Reached {
		e.add(timetable.PlacePoint(r.Place))
		inReach[r.Place] = true
	}
	for band := range time.Duration(len(bandGlyphs)) {
		limit := within * (band + 1) / time.Duration(len(bandGlyphs))
		legend = append(legend, Band(t, limit, within), t.Muted.Of(" ≤"+format.Short(limit)+"  "))
	}
	c.Draw(max(0, c.W-legend.Width()+2)/2, c.H-1, legend.Cut(c.W+2)...)

	s := newSheet(c.Part(screen.Rect{W: c.W, H: c.H - 1}), t, timetable, e)
	if s == nil {
		return nil
	}
	around := s.scatter()
	for _, r := range reply.Reached { // nearest first, so a cell shows its quickest place
		if column, row, ok := s.cell(timetable.PlacePoint(r.Place)); ok && s.layer(column, row) < drawing {
			mark := Band(t, r.After, within)
			s.Set(column, row, mark.Text, mark.Style)
			s.layers[row*s.W+column] = drawing
		}
	}
	chosen := timetable.Place(selected)
	s.pins([]pin{
		{from.Point, t.Strong.Of("◉"), t.Strong.Of(from.Name)},
		{chosen.Point, t.Accent.Bolder().Of("◆"), t.Accent.Bolder().Of(chosen.Name)},
	})
	const mostHidden = 12
	s.landmarks(slices.DeleteFunc(around, func(i data.PlaceIndex) bool { return !inReach[i] || i == selected }), mostHidden, screen.Style{})
	return s.scale()
}
