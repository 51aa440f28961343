// Package atlas draws maps in braille dots: of a journey, and of the area that a reach search finds.
package atlas

import (
	"perron/data"
	"perron/data/scenery"
	"perron/geo"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
)

// Subject is what a map shows on top of its backdrop: Ends, a Journey or a Reach.
type Subject interface {
	// Extent returns the area that the map shows until the user pans or zooms.
	Extent() Extent
	draw(pic *picture)
}

// Map holds what is needed to draw any Subject: the styles, the data and the point of view.
type Map struct {
	Theme     *theme.Theme
	Timetable *data.Timetable
	Scenery   *scenery.Scenery // nil for a map with no backdrop
	Camera    Camera
	// Cross is the position of the crosshair while the user picks a point on the map, and otherwise zero.
	Cross geo.Point
}

// Margins holds the texts that the caller draws on a map's border: the scale bar, and the credit for the map's data.
type Margins struct{ Scale, Credit screen.Span }

// Show draws the map of a subject.
func (m Map) Show(c screen.Canvas, subject Subject) Margins {
	if c.W < 4 || c.H < 2 {
		return Margins{}
	} else if m.Camera == (Camera{}) {
		c.DrawCentred([]screen.Line{{m.Theme.Muted.Of("no positions in the feed")}})
		return Margins{}
	}
	pic := newPicture(c, m)
	margins := Margins{Scale: pic.scale()}
	if fromExtract := pic.backdrop(); fromExtract {
		margins.Credit = m.Theme.Muted.Of(scenery.Credit)
	}
	subject.draw(pic)
	if column, row, ok := pic.cell(m.Cross); ok {
		pic.cross(column, row)
	}
	return margins
}

func (pic *picture) cross(column, row int) {
	style := pic.Theme.Accent.Bolder()
	pic.Set(column, row, "┼", style)
	pic.Set(column-1, row, "─", style)
	pic.Set(column+1, row, "─", style)
	pic.Set(column, row-1, "╷", style)
	pic.Set(column, row+1, "╵", style)
}

// Ends is the Subject of a map that shows only a query's two ends, before there is an answer. Either end may be zero.
type Ends struct {
	Timetable *data.Timetable
	From, To  data.End
}

// Extent covers the ends and their surroundings or, if neither end has a position, the busiest places.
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

func (e Ends) draw(pic *picture) {
	t := pic.Theme
	pic.pins([]pin{{e.From.Point, t.Strong.Of("○"), t.Strong.Of(e.From.Name)}, {e.To.Point, t.Strong.Of("◉"), t.Strong.Of(e.To.Name)}})
	pic.landmarks(pic.busiest(), 0, t.Muted)
}
