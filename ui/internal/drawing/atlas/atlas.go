// Package atlas draws maps in braille dots: of a journey, and of all that is in reach.
package atlas

import (
	"perron/data"
	"perron/data/scenery"
	"perron/geo"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
)

// Subject is what a map is about.
type Subject interface {
	// Extent returns what the map shows until it is moved.
	Extent() Extent
	draw(s *sheet)
}

// Map is one to be drawn.
type Map struct {
	Theme     *theme.Theme
	Timetable *data.Timetable
	Scenery   *scenery.Scenery // or nil
	Camera    Camera
	// Cross is where a spot is being picked, if one is.
	Cross geo.Point
}

// Margins is what goes around a map.
type Margins struct{ Scale, Credit screen.Span }

// Show draws the map of a subject.
func (m Map) Show(c screen.Canvas, subject Subject) Margins {
	if c.W < 4 || c.H < 2 {
		return Margins{}
	} else if m.Camera == (Camera{}) {
		c.DrawCentred([]screen.Line{{m.Theme.Muted.Of("no positions in the feed")}})
		return Margins{}
	}
	s := newSheet(c, m)
	margins := Margins{Scale: s.scale()}
	if fromExtract := s.backdrop(); fromExtract {
		margins.Credit = m.Theme.Muted.Of(scenery.Credit)
	}
	subject.draw(s)
	if column, row, ok := s.cell(m.Cross); ok {
		s.cross(column, row)
	}
	return margins
}

func (s *sheet) cross(column, row int) {
	style := s.Theme.Accent.Bolder()
	s.Set(column, row, "┼", style)
	s.Set(column-1, row, "─", style)
	s.Set(column+1, row, "─", style)
	s.Set(column, row-1, "╷", style)
	s.Set(column, row+1, "╵", style)
}

// Ends is the subject of a map with no answer on it yet. Either end may be zero.
type Ends struct {
	Timetable *data.Timetable
	From, To  data.End
}

// Extent takes in the ends and their surroundings or, if there are none, the busiest places.
func (e Ends) Extent() (extent Extent) {
	const surroundings, busiest = 2000, 100
	extent.add(e.From.Point)
	extent.add(e.To.Point)
	if extent.first.Known() {
		extent.widen(surroundings)
		return extent
	}
	for i := range data.PlaceIndex(min(busiest, e.Timetable.NumPlaces())) {
		extent.add(e.Timetable.PlacePoint(i))
	}
	return extent
}

func (e Ends) draw(s *sheet) {
	t := s.Theme
	s.pins([]pin{{e.From.Point, t.Strong.Of("○"), t.Strong.Of(e.From.Name)}, {e.To.Point, t.Strong.Of("◉"), t.Strong.Of(e.To.Name)}})
	s.landmarks(s.busiest(), 0, t.Muted)
}
