package atlas

import (
	"iter"

	"perron/data/scenery"
	"perron/geo"
	"perron/ui/internal/drawing/screen"
)

// fullest returns the share of a map's cells beyond which one more layer would blur those before it. At the
// scale of a walk, the streets are what one looks for, and they lie some cells apart.
func fullest(layer scenery.Layer, metres float64) float64 {
	const walkScale = 12 // metres to a dot
	if metres <= walkScale && layer <= scenery.Street {
		return 0.9
	}
	return 0.55
}

// source is scenery.Scenery.Strokes, or its Lines.
type source func(layer scenery.Layer, southWest, northEast geo.Point, metres float64) iter.Seq2[geo.Point, geo.Point]

// backdrop draws what the extracts have on the map or, if that is nothing, the network's own lines.
func (s *sheet) backdrop() (fromExtract bool) {
	if s.Scenery == nil {
		return false
	}
	if s.layersOf(s.Scenery.Strokes) > 0 {
		return true
	}
	s.layersOf(s.Scenery.Lines)
	return false
}

// layersOf draws one layer after another, as long as the map can take them. So a town shows its main roads
// at a scale at which the country shows its lanes. It returns the number of cells that it has drawn in.
func (s *sheet) layersOf(strokes source) (filled int) {
	halfLat, halfLon := float64(dotsDown*s.H)/2/s.perLat, float64(dotsAcross*s.W)/2/s.perLon
	centre := s.Camera.Centre
	southWest, northEast := geo.Point{Lat: centre.Lat - halfLat, Lon: centre.Lon - halfLon}, geo.Point{Lat: centre.Lat + halfLat, Lon: centre.Lon + halfLon}
	dots := make([]uint8, len(s.dots))
	for layer := range scenery.Layers {
		clear(dots)
		room, fresh := int(fullest(layer, s.Camera.Metres)*float64(len(dots)))-filled, 0
		plot := func(x, y int) {
			i := y/dotsDown*s.W + x/dotsAcross
			if dots[i] == 0 && s.layers[i] == empty {
				fresh++
			}
			dots[i] |= dotBits[y%dotsDown][x%dotsAcross]
		}
		for from, to := range strokes(layer, southWest, northEast, s.Camera.Metres) {
			s.trace(from, to, plot)
			if fresh > room {
				break
			}
		}
		switch {
		case fresh <= room:
			s.underlay(dots, layer)
			filled += fresh
		case layer > scenery.Rail && layer != scenery.Pond:
			return filled
		}
	}
	return filled
}

// underlay adds the dots of a layer. A cell keeps the colour of the first that it has.
func (s *sheet) underlay(dots []uint8, l scenery.Layer) {
	style := s.styleOf(l)
	for i, bits := range dots {
		if bits == 0 {
			continue
		}
		if s.layers[i] == empty {
			s.layers[i], s.styles[i] = backdrop, style
		}
		s.dots[i] |= bits
		s.Set(i%s.W, i/s.W, braille[s.dots[i]], s.styles[i])
	}
}

func (s *sheet) styleOf(l scenery.Layer) screen.Style {
	switch ground := s.Theme.Ground; {
	case l == scenery.River, l == scenery.Pond:
		return ground.Water
	case l == scenery.Rail:
		return ground.Rail
	case l <= scenery.Road:
		return ground.Road
	default:
		return ground.Street
	}
}
