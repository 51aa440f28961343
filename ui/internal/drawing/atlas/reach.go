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

// Bands is the number of equal bands into which the time limit of a reach search is divided.
const Bands = 4

// bandGlyphs tell the bands apart without colour, from near to far.
var bandGlyphs = [Bands]string{"█", "▓", "▒", "░"}

// BandOf returns the band in which the travel time after lies, for a search whose time limit is within.
func BandOf(after, within time.Duration) int {
	return max(0, min(int((after-1)*Bands/max(1, within)), Bands-1))
}

// Band returns the coloured glyph of the band in which the travel time after lies: see BandOf.
func Band(t *theme.Theme, after, within time.Duration) screen.Span {
	band := BandOf(after, within)
	return t.Bands[band].Of(bandGlyphs[band])
}

// Reach is the Subject of a map that shows the area found by a reach search, in bands of travel time.
type Reach struct {
	Timetable *data.Timetable
	Reply     *engine.Reply
	Selected  data.PlaceIndex
}

// Extent covers the places reached, and a last walk from them. It ignores the reply's Area, which arrives later.
func (r Reach) Extent() (e Extent) {
	const lastWalk = 400 // metres; the camera's margin adds the rest of a full walk
	e.add(r.Reply.Request.Query.From.Point)
	for _, reached := range r.Reply.Reached {
		e.add(r.Timetable.PlacePoint(reached.Place))
	}
	e.widen(lastWalk)
	return e
}

func (r Reach) draw(pic *picture) {
	const mostHidden = 12
	t, from, chosen := pic.Theme, r.Reply.Request.Query.From, r.Timetable.Place(r.Selected)
	if r.Reply.Area != nil {
		r.fill(pic)
	}
	r.legend(pic)
	pic.pins([]pin{
		{from.Point, t.Strong.Of("◉"), t.Strong.Of(from.Name)},
		{chosen.Point, t.Accent.Bolder().Of("◆"), t.Accent.Bolder().Of(chosen.Name)},
	})
	inReach := make([]bool, r.Timetable.NumPlaces())
	for _, reached := range r.Reply.Reached {
		inReach[reached.Place] = reached.Place != r.Selected
	}
	pic.landmarks(slices.DeleteFunc(pic.busiest(), func(i data.PlaceIndex) bool { return !inReach[i] }), mostHidden, screen.Style{})
}

// fill colours each cell by the shorter travel time to its upper and its lower half. The halves are square.
func (r Reach) fill(pic *picture) {
	within, width := r.Reply.Request.Within, dotsAcross*pic.Camera.Metres
	for i := range pic.layers {
		column, row := i%pic.W, i/pic.W
		x, y := float64(column*dotsAcross+1), float64(row*dotsDown+1)
		least := within + 1
		for _, half := range [...]float64{y, y + dotsDown/2} {
			if after, ok := r.Reply.Area.At(pic.pointAt(x, half), 1.5*width); ok {
				least = min(least, after)
			}
		}
		if least <= within {
			mark := Band(pic.Theme, least, within)
			pic.Set(column, row, mark.Text, mark.Style)
			pic.layers[i] = drawing
		}
	}
}

func (r Reach) legend(pic *picture) {
	t, within, legend := pic.Theme, r.Reply.Request.Within, screen.Line{screen.Gap(1)}
	for band := range time.Duration(Bands) {
		limit := within * (band + 1) / Bands
		legend = append(legend, Band(t, limit, within), t.Muted.Of(" ≤"+format.Short(limit)+"  "))
	}
	pic.write(max(0, pic.W-legend.Width())/2, pic.H-1, legend.Cut(pic.W+2))
}
