// Package sketch keeps lines for drawing, at each of several scales, so that a view of any size has about
// as many strokes to draw.
package sketch

import (
	"iter"
	"slices"

	"perron/data/internal/mapped"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
	"perron/geo"
)

// Layer is a kind of line.
type Layer uint8

// The layers. The most important come first.
const (
	River Layer = iota // also a lake's shore, and the coast
	Rail
	Motorway
	MainRoad
	Road
	Pond // also a stream
	Lane
	Street
	Path
	Layers
)

// coarsest has, by layer, the most metres to a dot at which it is drawn.
var coarsest = [Layers]float64{River: 5000, Rail: 50_000, Motorway: 5000, MainRoad: 400, Road: 170, Pond: 40, Lane: 90, Street: 40, Path: 10}

// Each level has its lines on a lattice that is four times as coarse as the lattice of the level before. The finest
// lattice has steps of 2.8 m.
const (
	levels                 = 8
	finest      plane.Grid = 8
	levelStride            = 2
	// A tile spans 256 steps of its lattice each way, and a stroke spans at most longestStroke steps.
	tileBits      = 8
	longestStroke = 120
)

func latticeOf(level int) plane.Grid { return finest + plane.Grid(levelStride*level) }

func metresOf(lattice plane.Grid) float64 { return lattice.Units() * plane.MetresPerUnit }

// stroke is a straight line: where in its tile it starts, and how far it goes.
type stroke struct {
	row, column uint8
	north, east int8
}

type tileIndex int32

// tiling is the strokes of one layer at one level, by tile.
type tiling struct {
	tiles   mapped.Array[tileIndex, plane.Cell] // rising
	strokes mapped.Lists[tileIndex, stroke]
}

// Sketch has the lines of a map, at every level. The zero value has no lines.
type Sketch struct{ tilings [levels][Layers]tiling }

// Parts returns the sketch's arrays, for the map's file.
func (s *Sketch) Parts() (parts mapped.Parts) {
	for level := range s.tilings {
		for layer := range s.tilings[level] {
			parts = append(parts, &s.tilings[level][layer].tiles, &s.tilings[level][layer].strokes)
		}
	}
	return parts
}

// Strokes yields the straight lines of a layer that may touch the box between two corners, with the detail
// that suits a drawing with so many metres to a dot.
func (s *Sketch) Strokes(layer Layer, southWest, northEast geo.Point, metres float64) iter.Seq2[geo.Point, geo.Point] {
	level := 0
	for level+1 < levels && metresOf(latticeOf(level+1)) <= metres {
		level++
	}
	tiling, lattice := &s.tilings[level][layer], latticeOf(level)
	tileAt := func(p geo.Point, margin int64) (row, column uint32) {
		corner := plane.Point{Lat: unitsOf(p.Lat, 90), Lon: unitsOf(p.Lon, 180)}
		row, column = lattice.Place(corner)
		return uint32(max(0, int64(row)+margin) >> tileBits), uint32(max(0, int64(column)+margin) >> tileBits)
	}
	south, west := tileAt(southWest, -longestStroke-1)
	north, east := tileAt(northEast, longestStroke+1)
	return func(yield func(from, to geo.Point) bool) {
		for row := south; row <= north && metres <= coarsest[layer]; row++ {
			first := tiling.tiles.Search(func(c plane.Cell) bool { return c >= plane.CellAt(row, west) })
			for i := first; int(i) < tiling.tiles.Len() && tiling.tiles.At(i) <= plane.CellAt(row, east); i++ {
				if !tiling.draw(i, lattice, yield) {
					return
				}
			}
		}
	}
}

func unitsOf(degrees, most float64) int32 {
	return int32(max(-most, min(degrees, most)) * plane.UnitsPerDegree)
}

func (s *tiling) draw(i tileIndex, lattice plane.Grid, yield func(from, to geo.Point) bool) (goOn bool) {
	corner, step := (lattice + tileBits).Corner(s.tiles.At(i).Place()).Geo(), lattice.Units()/plane.UnitsPerDegree
	for _, k := range s.strokes.Of(i) {
		from := geo.Point{Lat: corner.Lat + step*(float64(k.row)+0.5), Lon: corner.Lon + step*(float64(k.column)+0.5)}
		if !yield(from, geo.Point{Lat: from.Lat + step*float64(k.north), Lon: from.Lon + step*float64(k.east)}) {
			return false
		}
	}
	return true
}

// placed is a stroke in a form that sorts by tile: the tile's row and column, and then the stroke's four bytes.
type placed uint64

// Builder makes a sketch.
type Builder struct {
	strokes       [levels][Layers][]placed
	line, scratch []plane.Point
}

// Add adds a line.
func (b *Builder) Add(layer Layer, line []plane.Point) {
	for level := 0; level < levels && metresOf(latticeOf(level)) <= coarsest[layer]; level++ {
		lattice, strokes := latticeOf(level), &b.strokes[level][layer]
		b.line, b.scratch = plane.Simplify(b.scratch[:0], line, metresOf(lattice)/2), b.line
		line = b.line
		for from, to := range plane.Pieces(line, longestStroke*lattice.Units()) {
			start, end := lattice.Cell(from), lattice.Cell(to)
			if start != end {
				*strokes = append(*strokes, place(min(start, end), max(start, end)))
			}
		}
	}
}

func place(start, end plane.Cell) placed {
	row, column := start.Place()
	endRow, endColumn := end.Place()
	tile := placed(row>>tileBits)<<16 | placed(column>>tileBits)
	return tile<<32 | placed(uint8(row))<<24 | placed(uint8(column))<<16 | placed(uint8(endRow-row))<<8 | placed(uint8(endColumn-column))
}

func (p placed) tile() plane.Cell { return plane.CellAt(uint32(p>>48), uint32(uint16(p>>32))) }

func (p placed) stroke() stroke { return stroke{uint8(p >> 24), uint8(p >> 16), int8(p >> 8), int8(p)} }

// Sketch returns the lines. Strokes that fall together at some level are there once.
func (b *Builder) Sketch() *Sketch {
	s := &Sketch{}
	for level := range b.strokes {
		for layer, all := range b.strokes[level] {
			slices.Sort(all)
			tiles, strokes := table.Cut[tileIndex](slices.Compact(all), placed.tile, placed.stroke)
			s.tilings[level][layer] = tiling{mapped.Of[tileIndex](tiles), table.Lazy(strokes)}
		}
	}
	return s
}
