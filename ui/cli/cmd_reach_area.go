package cli

import (
	"math"
	"time"

	"perron/engine"
	"perron/geo"
	"perron/geo/flat"
	"perron/ui/internal/drawing/atlas"
)

type (
	areaJSON struct {
		Type     string     `json:"type"`
		Features []bandJSON `json:"features"`
	}
	bandJSON struct {
		Type     string `json:"type"`
		Geometry struct {
			Type        string         `json:"type"`
			Coordinates [][1]stripJSON `json:"coordinates"`
		} `json:"geometry"`
		Properties struct {
			Seconds int `json:"seconds"`
		} `json:"properties"`
	}
	// stripJSON is the ring of a rectangle, in longitudes and latitudes.
	stripJSON [5][2]float64
)

// areaOf returns an area as GeoJSON: a feature for each quarter of the time, made of strips.
func areaOf(area *engine.Area, within time.Duration) areaJSON {
	result := areaJSON{"FeatureCollection", make([]bandJSON, atlas.Bands)}
	for i := range result.Features {
		f := &result.Features[i]
		f.Type, f.Geometry.Type, f.Geometry.Coordinates = "Feature", "MultiPolygon", [][1]stripJSON{}
		f.Properties.Seconds = int(within.Seconds()) * (i + 1) / atlas.Bands
	}
	l := latticeOver(area.Bounds())
	bandAt := func(column, row int) int {
		after, ok := area.At(l.at(float64(column)+0.5, float64(row)+0.5), l.metres)
		if !ok || column == l.columns {
			return -1
		}
		return atlas.BandOf(after, within)
	}
	for row := range l.rows {
		first := 0
		for column := 1; column <= l.columns; column++ {
			band := bandAt(first, row)
			if bandAt(column, row) == band {
				continue
			}
			if band >= 0 {
				strips := &result.Features[band].Geometry.Coordinates
				*strips = append(*strips, [1]stripJSON{l.strip(first, column, row)})
			}
			first = column
		}
	}
	return result
}

// lattice is a grid of square cells that covers a bounding box.
type lattice struct {
	corner        geo.Point
	metres        float64
	north, east   float64 // the height and the width of a cell, in degrees
	columns, rows int
}

func latticeOver(southWest, northEast geo.Point) lattice {
	const smallest, mostAcross = 50, 300
	narrowing := flat.Narrowing(southWest.Lat)
	width := math.Mod(northEast.Lon-southWest.Lon+360, 360) * narrowing * flat.MetresPerDegree
	height := (northEast.Lat - southWest.Lat) * flat.MetresPerDegree
	metres := max(smallest, max(width, height)/mostAcross)
	north := metres / flat.MetresPerDegree
	return lattice{southWest, metres, north, north / narrowing, int(math.Ceil(width / metres)), int(math.Ceil(height / metres))}
}

func (l lattice) at(columns, rows float64) geo.Point {
	return geo.Point{Lat: l.corner.Lat + rows*l.north, Lon: l.corner.Lon + columns*l.east}
}

// strip returns the rectangle that covers a row of cells, from one column up to another.
func (l lattice) strip(from, to, row int) stripJSON {
	corner := func(column, row int) [2]float64 {
		p := l.at(float64(column), float64(row))
		return [2]float64{math.Round(p.Lon*1e5) / 1e5, math.Round(p.Lat*1e5) / 1e5}
	}
	return stripJSON{corner(from, row), corner(to, row), corner(to, row+1), corner(from, row+1), corner(from, row)}
}
