package atlas

import (
	"iter"

	"perron/data/scenery"
	"perron/geo"
	"perron/ui/internal/drawing/screen"
)

// fullest returns the share of a map's cells that the backdrop may fill with a layer added, before the map blurs. The
// share is higher at the scale of a walk, where the user looks for streets, and streets lie several cells apart.
func fullest(layer scenery.Layer, metres float64) float64 {
	const walkScale = 12 // metres to a dot
	if metres <= walkScale && layer <= scenery.Street {
		return 0.9
	}
	return 0.55
}

// source yields the straight lines of a backdrop's layer. It is the Strokes or the Lines method of scenery.Scenery.
type source func(layer scenery.Layer, southWest, northEast geo.Point, metres float64) iter.Seq2[geo.Point, geo.Point]

// backdrop draws the streets, railways and water of the extracts. If none are in view, it draws the network's lines.
func (pic *picture) backdrop() (fromExtract bool) {
	if pic.Scenery == nil {
		return false
	}
	if pic.layersOf(pic.Scenery.Strokes) > 0 {
		return true
	}
	pic.layersOf(pic.Scenery.Lines)
	return false
}

// layersOf draws the backdrop's layers in order of importance, until the map is full. So a town shows only main roads
// at a scale at which the countryside shows lanes. It returns the number of cells that it has drawn in.
func (pic *picture) layersOf(strokes source) (filled int) {
	southWest, northEast := pic.pointAt(0, float64(dotsDown*pic.H)), pic.pointAt(float64(dotsAcross*pic.W), 0)
	dots := make([]uint8, len(pic.dots))
	for layer := range scenery.Layers {
		clear(dots)
		room, fresh := int(fullest(layer, pic.Camera.Metres)*float64(len(dots)))-filled, 0
		plot := func(x, y int) {
			i := y/dotsDown*pic.W + x/dotsAcross
			if dots[i] == 0 && pic.layers[i] == empty {
				fresh++
			}
			dots[i] |= dotBits[y%dotsDown][x%dotsAcross]
		}
		for from, to := range strokes(layer, southWest, northEast, pic.Camera.Metres) {
			pic.trace(from, to, plot)
			if fresh > room {
				break
			}
		}
		switch {
		case fresh <= room:
			pic.underlay(dots, layer)
			filled += fresh
		case layer > scenery.Rail && layer != scenery.Pond:
			return filled
		}
	}
	return filled
}

// underlay adds the dots of a layer to the backdrop. A cell keeps the colour of the first layer that is drawn in it.
func (pic *picture) underlay(dots []uint8, l scenery.Layer) {
	style := pic.styleOf(l)
	for i, bits := range dots {
		if bits == 0 {
			continue
		}
		if pic.layers[i] == empty {
			pic.layers[i], pic.styles[i] = backdrop, style
		}
		pic.dots[i] |= bits
		pic.Set(i%pic.W, i/pic.W, braille[pic.dots[i]], pic.styles[i])
	}
}

func (pic *picture) styleOf(l scenery.Layer) screen.Style {
	switch ground := pic.Theme.Ground; {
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
