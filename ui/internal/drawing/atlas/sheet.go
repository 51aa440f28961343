package atlas

import (
	"math"
	"strings"

	"perron/data"
	"perron/geo"
	"perron/geo/flat"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/format"
)

// A cell has so many dots. It is about twice as high as wide, so the dots are square.
const dotsAcross, dotsDown = 2, 4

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

// sheet is a map in the making.
type sheet struct {
	screen.Canvas
	Map

	perLat, perLon float64 // dots for each degree
	// These are by cell.
	dots   []uint8
	layers []layer
	styles []screen.Style // of the backdrop
}

func newSheet(c screen.Canvas, m Map) *sheet {
	cells := c.W * c.H
	s := &sheet{Canvas: c, Map: m, dots: make([]uint8, cells), layers: make([]layer, cells), styles: make([]screen.Style, cells)}
	s.perLat, s.perLon = m.Camera.perDegree()
	return s
}

// project returns where a point lies, in dots.
func (s *sheet) project(p geo.Point) (x, y float64) {
	centre := s.Camera.Centre
	return float64(dotsAcross*s.W)/2 + flat.East(centre, p)*s.perLon, float64(dotsDown*s.H)/2 - (p.Lat-centre.Lat)*s.perLat
}

// pointAt is the inverse of project.
func (s *sheet) pointAt(x, y float64) geo.Point {
	centre := s.Camera.Centre
	return geo.Point{Lat: centre.Lat - (y-float64(dotsDown*s.H)/2)/s.perLat, Lon: centre.Lon + (x-float64(dotsAcross*s.W)/2)/s.perLon}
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

// trace plots the dots of a straight line that lie on the map.
func (s *sheet) trace(a, b geo.Point, plot func(x, y int)) {
	x, y := s.project(a)
	endX, endY := s.project(b)
	dx, dy, from, to := endX-x, endY-y, 0.0, 1.0
	if !s.holds(x, y) || !s.holds(endX, endY) {
		from, to = clip(x, dx, float64(dotsAcross*s.W), from, to)
		from, to = clip(y, dy, float64(dotsDown*s.H), from, to)
	}
	if from > to {
		return
	}
	steps := math.Ceil((to - from) * max(math.Abs(dx), math.Abs(dy), 1e-9))
	for k, step := 0.0, (to-from)/max(1, steps); k <= steps; k++ {
		if at := from + k*step; s.holds(x+at*dx, y+at*dy) {
			plot(int(x+at*dx), int(y+at*dy))
		}
	}
}

// clip narrows the shares of a line, from one to another, to those that lie between 0 and some size.
func clip(start, delta, size, from, to float64) (float64, float64) {
	switch {
	case delta != 0:
		in, out := -start/delta, (size-start)/delta
		return max(from, min(in, out)), min(to, max(in, out))
	case start < 0 || start >= size:
		return 1, 0
	}
	return from, to
}

// line draws one through some points, with a dot at every so many steps.
func (s *sheet) line(points []geo.Point, every int, style screen.Style) {
	steps, lastX, lastY := 0, -1, -1
	plot := func(x, y int) {
		if x == lastX && y == lastY {
			return
		}
		if steps%every == 0 {
			s.dot(x, y, style)
		}
		steps, lastX, lastY = steps+1, x, y
	}
	for i := 1; i < len(points); i++ {
		s.trace(points[i-1], points[i], plot)
	}
}

func (s *sheet) dot(x, y int, style screen.Style) {
	column, row := x/dotsAcross, y/dotsDown
	i := row*s.W + column
	if s.layers[i] < drawing {
		s.dots[i], s.layers[i] = 0, drawing
	}
	s.dots[i] |= dotBits[y%dotsDown][x%dotsAcross]
	s.Set(column, row, braille[s.dots[i]], style)
}

// busiest returns those of the places on the map.
func (s *sheet) busiest() (places []data.PlaceIndex) {
	const most = 100
	for i := data.PlaceIndex(0); int(i) < s.Timetable.NumPlaces() && len(places) < most; i++ {
		if s.holds(s.project(s.Timetable.PlacePoint(i))) {
			places = append(places, i)
		}
	}
	return places
}

// scale returns a bar of a round length.
func (s *sheet) scale() screen.Span {
	perCell := dotsAcross * s.Camera.Metres
	most := perCell * max(3, min(12, float64(s.W)/5))
	metres := math.Pow(10, math.Floor(math.Log10(most)))
	for _, factor := range []float64{5, 2} {
		if factor*metres <= most {
			metres *= factor
			break
		}
	}
	cells := max(2, int(math.Round(metres/perCell)))
	return s.Theme.Muted.Of("├" + strings.Repeat("─", cells-1) + "┤ " + format.Distance(metres))
}
