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

// dotsAcross and dotsDown count the braille dots in a cell. A cell is twice as high as wide, so the dots are square.
const dotsAcross, dotsDown = 2, 4

// dotBits gives the bit of each dot in a braille character, by row and column.
var dotBits = [dotsDown][dotsAcross]uint8{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

var braille = func() (glyphs [256]string) {
	for i := range glyphs {
		glyphs[i] = string(rune(0x2800 + i))
	}
	return glyphs
}()

// layer says what a cell of a map holds. A higher layer is drawn over a lower layer.
type layer uint8

const (
	empty layer = iota
	backdrop
	drawing
	lettering
)

// picture is a map that is being drawn.
type picture struct {
	screen.Canvas
	Map

	perLat, perLon float64 // dots for each degree
	// These slices are indexed by cell, row after row.
	dots   []uint8
	layers []layer
	styles []screen.Style // of the backdrop
}

func newPicture(c screen.Canvas, m Map) *picture {
	cells := c.W * c.H
	pic := &picture{Canvas: c, Map: m, dots: make([]uint8, cells), layers: make([]layer, cells), styles: make([]screen.Style, cells)}
	pic.perLat, pic.perLon = m.Camera.perDegree()
	return pic
}

// project returns the position of a point, in dots from the map's top left corner.
func (pic *picture) project(p geo.Point) (x, y float64) {
	centre := pic.Camera.Centre
	return float64(dotsAcross*pic.W)/2 + flat.East(centre, p)*pic.perLon, float64(dotsDown*pic.H)/2 - (p.Lat-centre.Lat)*pic.perLat
}

// pointAt returns the point at a position in dots. It is the inverse of project.
func (pic *picture) pointAt(x, y float64) geo.Point {
	centre := pic.Camera.Centre
	return geo.Point{Lat: centre.Lat - (y-float64(dotsDown*pic.H)/2)/pic.perLat, Lon: centre.Lon + (x-float64(dotsAcross*pic.W)/2)/pic.perLon}
}

func (pic *picture) holds(x, y float64) bool {
	return x >= 0 && y >= 0 && x < float64(dotsAcross*pic.W) && y < float64(dotsDown*pic.H)
}

// cell returns the cell in which a point lies, if it is on the map.
func (pic *picture) cell(p geo.Point) (column, row int, ok bool) {
	x, y := pic.project(p)
	return int(x) / dotsAcross, int(y) / dotsDown, pic.holds(x, y) && p.Known()
}

func (pic *picture) layer(column, row int) layer { return pic.layers[row*pic.W+column] }

// trace calls plot for each dot of the straight line from a to b that lies on the map.
func (pic *picture) trace(a, b geo.Point, plot func(x, y int)) {
	x, y := pic.project(a)
	endX, endY := pic.project(b)
	dx, dy, from, to := endX-x, endY-y, 0.0, 1.0
	if !pic.holds(x, y) || !pic.holds(endX, endY) {
		from, to = clip(x, dx, float64(dotsAcross*pic.W), from, to)
		from, to = clip(y, dy, float64(dotsDown*pic.H), from, to)
	}
	if from > to {
		return
	}
	steps := math.Ceil((to - from) * max(math.Abs(dx), math.Abs(dy), 1e-9))
	for k, step := 0.0, (to-from)/max(1, steps); k <= steps; k++ {
		if at := from + k*step; pic.holds(x+at*dx, y+at*dy) {
			plot(int(x+at*dx), int(y+at*dy))
		}
	}
}

// clip narrows the range [from, to] of t to where start + t*delta lies between 0 and size.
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

// line draws a line through the points. With every = 1 the line is solid, and with 2 it has every second dot.
func (pic *picture) line(points []geo.Point, every int, style screen.Style) {
	steps, lastX, lastY := 0, -1, -1
	plot := func(x, y int) {
		if x == lastX && y == lastY {
			return
		}
		if steps%every == 0 {
			pic.dot(x, y, style)
		}
		steps, lastX, lastY = steps+1, x, y
	}
	for i := 1; i < len(points); i++ {
		pic.trace(points[i-1], points[i], plot)
	}
}

func (pic *picture) dot(x, y int, style screen.Style) {
	column, row := x/dotsAcross, y/dotsDown
	i := row*pic.W + column
	if pic.layers[i] < drawing {
		pic.dots[i], pic.layers[i] = 0, drawing
	}
	pic.dots[i] |= dotBits[y%dotsDown][x%dotsAcross]
	pic.Set(column, row, braille[pic.dots[i]], style)
}

// busiest returns the busiest places that lie on the map, busiest first.
func (pic *picture) busiest() (places []data.PlaceIndex) {
	const most = 100
	for i := data.PlaceIndex(0); int(i) < pic.Timetable.NumPlaces() && len(places) < most; i++ {
		if pic.holds(pic.project(pic.Timetable.PlacePoint(i))) {
			places = append(places, i)
		}
	}
	return places
}

// scale returns the map's scale bar, which stands for a round distance.
func (pic *picture) scale() screen.Span {
	perCell := dotsAcross * pic.Camera.Metres
	most := perCell * max(3, min(12, float64(pic.W)/5))
	metres := math.Pow(10, math.Floor(math.Log10(most)))
	for _, factor := range []float64{5, 2} {
		if factor*metres <= most {
			metres *= factor
			break
		}
	}
	cells := max(2, int(math.Round(metres/perCell)))
	return pic.Theme.Muted.Of("├" + strings.Repeat("─", cells-1) + "┤ " + format.Distance(metres))
}
