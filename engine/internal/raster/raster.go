// Package raster keeps the time to each spot of some ground, at every scale.
package raster

import (
	"math"
	"slices"

	"perron/geo"
	"perron/geo/flat"
)

const (
	smallestCell = 40 // metres
	mostAcross   = 1400
	// never is the time of a cell that is not reached. All other times count in ticks, up to the raster's whole time.
	never = math.MaxUint16
)

// Box is the bounding box of some discs.
type Box struct {
	first                    geo.Point
	narrowing                float64
	west, east, south, north float64 // in metres from the first centre
}

func (b *Box) offset(p geo.Point) (east, north float64) {
	return flat.East(b.first, p) * flat.MetresPerDegree * b.narrowing, (p.Lat - b.first.Lat) * flat.MetresPerDegree
}

// Add widens the box for a disc.
func (b *Box) Add(centre geo.Point, radius float64) {
	if !b.first.Known() {
		b.first, b.narrowing = centre, flat.Narrowing(centre.Lat)
	}
	x, y := b.offset(centre)
	b.west, b.east = min(b.west, x-radius), max(b.east, x+radius)
	b.south, b.north = min(b.south, y-radius), max(b.north, y+radius)
}

// Raster is a grid of cells over a box, with the time at which each cell is reached.
type Raster struct {
	box         Box
	cell        float64 // the width of a cell at the first level, in metres
	tick, speed float64 // the seconds of a tick, and the metres that one walks in a second
	// A cell of each further level has the least time of four cells of the level before.
	levels []level
}

type level struct {
	columns, rows int
	times         []uint16
}

func newLevel(columns, rows int) level {
	return level{columns, rows, slices.Repeat([]uint16{never}, columns*rows)}
}

// New returns the raster of a box, for times of up to some seconds and a speed in metres a second.
func New(box Box, seconds, speed float64) *Raster {
	width, height := box.east-box.west, box.north-box.south
	r := &Raster{box: box, cell: max(smallestCell, max(width, height)/mostAcross), tick: max(1, seconds/(never-1)), speed: speed}
	r.levels = []level{newLevel(int(width/r.cell)+1, int(height/r.cell)+1)}
	return r
}

// CellMetres returns the width of the smallest cells.
func (r *Raster) CellMetres() float64 { return r.cell }

// place returns where a point lies, in cells.
func (r *Raster) place(p geo.Point) (column, row float64) {
	x, y := r.box.offset(p)
	return (x - r.box.west) / r.cell, (y - r.box.south) / r.cell
}

// Cover says that a disc's centre is reached after some seconds, and the rest of the disc on foot from there.
func (r *Raster) Cover(centre geo.Point, after, radius float64) {
	l := &r.levels[0]
	x, y := r.place(centre)
	cells := radius / r.cell
	for row := max(0, int(y-cells)); row <= min(l.rows-1, int(y+cells)); row++ {
		for column := max(0, int(x-cells)); column <= min(l.columns-1, int(x+cells)); column++ {
			east, north := float64(column)+0.5-x, float64(row)+0.5-y
			apart := math.Sqrt(east*east + north*north)
			if column == int(x) && row == int(y) {
				apart = 0
			}
			if apart <= cells {
				ticks := uint16(min(never-1, (after+apart*r.cell/r.speed)/r.tick))
				l.times[row*l.columns+column] = min(l.times[row*l.columns+column], ticks)
			}
		}
	}
}

// Finish makes the coarser levels, once all discs are covered.
func (r *Raster) Finish() {
	for fine := r.levels[0]; fine.columns > 1 || fine.rows > 1; fine = r.levels[len(r.levels)-1] {
		coarse := newLevel((fine.columns+1)/2, (fine.rows+1)/2)
		for row := range fine.rows {
			into := coarse.times[row/2*coarse.columns:]
			for column, ticks := range fine.times[row*fine.columns:][:fine.columns] {
				into[column/2] = min(into[column/2], ticks)
			}
		}
		r.levels = append(r.levels, coarse)
	}
}

// Bounds returns the corners of the box.
func (r *Raster) Bounds() (southWest, northEast geo.Point) {
	b := &r.box
	if !b.first.Known() {
		return southWest, northEast
	}
	at := func(east, north float64) geo.Point {
		return geo.Point{
			Lat: b.first.Lat + north/flat.MetresPerDegree,
			Lon: math.Remainder(b.first.Lon+east/flat.MetresPerDegree/b.narrowing, 360),
		}
	}
	return at(b.west, b.south), at(b.east, b.north)
}

// At returns the seconds of the cell that holds a point, at the coarsest level whose cells are at most some
// metres wide.
func (r *Raster) At(p geo.Point, metres float64) (seconds float64, reached bool) {
	k := 0
	for k+1 < len(r.levels) && r.cell*float64(int(2)<<k) <= metres {
		k++
	}
	x, y := r.place(p)
	l, column, row := &r.levels[k], int(x)>>k, int(y)>>k
	if !(x >= 0 && y >= 0) || column < 0 || row < 0 || column >= l.columns || row >= l.rows {
		return 0, false
	}
	ticks := l.times[row*l.columns+column]
	return float64(ticks) * r.tick, ticks != never
}
