// Package atlas draws maps in braille dots: of a journey, and of all that is in reach.
package atlas

import (
	"math"
	"strings"

	"perron/data"
	"perron/geo"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
)

// A cell has so many dots. It is about twice as high as wide, so the dots are square.
const dotsAcross, dotsDown = 2, 4

const (
	metresPerDegree = 111_195
	// leastSpan is the fewest metres that a map shows from top to bottom.
	leastSpan = 400
)

// dotBits gives the bit of each dot in a braille character, by row and column.
var dotBits = [dotsDown][dotsAcross]uint8{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

var braille = func() (glyphs [256]string) {
	for i := range glyphs {
		glyphs[i] = string(rune(0x2800 + i))
	}
	return glyphs
}()

// layer says what a cell holds. A higher one replaces a lower one.
type layer uint8

const (
	empty layer = iota
	backdrop
	drawing
	lettering
)

// sheet is a map in the making, on which a metre is as long from north to south as from east to west.
type sheet struct {
	screen.Canvas
	theme     *theme.Theme
	timetable *data.Timetable

	centre geo.Point
	perLat float64 // dots for each degree
	perLon float64
	dots   []uint8
	layers []layer
}

// extent is the box around some points, in degrees from the first.
type extent struct {
	first                    geo.Point
	west, east, south, north float64
}

// eastOf returns how many degrees p lies east of from, the short way round.
func eastOf(from, p geo.Point) float64 {
	switch d := p.Lon - from.Lon; {
	case d > 180:
		return d - 360
	case d < -180:
		return d + 360
	default:
		return d
	}
}

func (e *extent) add(p geo.Point) {
	if !p.Known() {
		return
	} else if !e.first.Known() {
		e.first = p
	}
	east, north := eastOf(e.first, p), p.Lat-e.first.Lat
	e.west, e.east, e.south, e.north = min(e.west, east), max(e.east, east), min(e.south, north), max(e.north, north)
}

// newSheet returns a map that shows an extent with a margin, or nil if there is nothing to show.
func newSheet(c screen.Canvas, t *theme.Theme, timetable *data.Timetable, e extent) *sheet {
	if c.W < 4 || c.H < 2 {
		return nil
	} else if !e.first.Known() {
		c.DrawCentred([]screen.Line{{t.Muted.Of("no positions in the feed")}})
		return nil
	}
	s := &sheet{Canvas: c, theme: t, timetable: timetable, dots: make([]uint8, c.W*c.H), layers: make([]layer, c.W*c.H)}
	s.centre = geo.Point{Lat: e.first.Lat + (e.south+e.north)/2, Lon: e.first.Lon + (e.west+e.east)/2}
	narrowing := max(0.01, math.Cos(s.centre.Lat*math.Pi/180))
	across, down := float64(dotsAcross*c.W)*0.84, float64(dotsDown*c.H)*0.94-2*dotsDown
	s.perLat = min(across/((e.east-e.west)*narrowing), max(down, dotsDown)/max(e.north-e.south, float64(leastSpan)/metresPerDegree))
	s.perLon = s.perLat * narrowing
	return s
}

// project returns where a point lies, in dots.
func (s *sheet) project(p geo.Point) (x, y float64) {
	return float64(dotsAcross*s.W)/2 + eastOf(s.centre, p)*s.perLon, float64(dotsDown*s.H)/2 - (p.Lat-s.centre.Lat)*s.perLat
}

func (s *sheet) holds(x, y float64) bool {
	return x >= 0 && y >= 0 && x < float64(dotsAcross*s.W) && y < float64(dotsDown*s.H)
}

// cell returns the cell in which a point lies, if it is on the map.
func (s *sheet) cell(p geo.Point) (column, row int, ok bool) {
	x, y := s.project(p)
	return int(x) / dotsAcross, int(y) / dotsDown, s.holds(x, y) && p.Known()
}

func (s *sheet) layer(column, row int) layer { return s.layers[row*s.W+column] }

func (s *sheet) dot(x, y float64, l layer, style screen.Style) {
	if !s.holds(x, y) {
		return
	}
	column, row := int(x)/dotsAcross, int(y)/dotsDown
	i := row*s.W + column
	if s.layer(column, row) > l {
		return
	} else if s.layer(column, row) < l {
		s.dots[i], s.layers[i] = 0, l
	}
	s.dots[i] |= dotBits[int(y)%dotsDown][int(x)%dotsAcross]
	s.Set(column, row, braille[s.dots[i]], style)
}

// line draws the part of a straight line that lies on the map, with a dot at every so many steps.
func (s *sheet) line(a, b geo.Point, every float64, style screen.Style) {
	x, y := s.project(a)
	endX, endY := s.project(b)
	dx, dy, from, to := endX-x, endY-y, 0.0, 1.0
	clip := func(start, delta, size float64) {
		if delta != 0 {
			in, out := -start/delta, (size-start)/delta
			from, to = max(from, min(in, out)), min(to, max(in, out))
		}
	}
	clip(x, dx, float64(dotsAcross*s.W))
	clip(y, dy, float64(dotsDown*s.H))
	for at, step := from, every/max(1, math.Abs(dx), math.Abs(dy)); at <= to; at += step {
		s.dot(x+at*dx, y+at*dy, drawing, style)
	}
}

// scatter draws the busiest places on the map as faint dots, one to a cell, and returns them.
func (s *sheet) scatter() (shown []data.PlaceIndex) {
	const cellsPerDot = 9
	for i := range data.PlaceIndex(s.timetable.NumPlaces()) {
		if x, y := s.project(s.timetable.PlacePoint(i)); s.holds(x, y) && s.layer(int(x)/dotsAcross, int(y)/dotsDown) == empty {
			s.dot(x, y, backdrop, s.theme.Border)
			if shown = append(shown, i); len(shown) > s.W*s.H/cellsPerDot {
				break
			}
		}
	}
	return shown
}

// scale returns a bar of a round length.
func (s *sheet) scale() screen.Line {
	perCell := dotsAcross * metresPerDegree / s.perLat
	most := perCell * max(3, min(12, float64(s.W)/5))
	metres := math.Pow(10, math.Floor(math.Log10(most)))
	for _, factor := range []float64{5, 2} {
		if factor*metres <= most {
			metres *= factor
			break
		}
	}
	cells := max(2, int(math.Round(metres/perCell)))
	return screen.Line{s.theme.Muted.Of("├" + strings.Repeat("─", cells-1) + "┤ " + format.Distance(metres))}
}
