package streetmap

import (
	"perron/data/internal/streetmap/osm"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/streetmap/sketch"
	"perron/data/internal/streetmap/streets"
	"perron/data/internal/table"
)

// drawnKeys are the keys of the tags that say how to draw a way, besides streets.Keys.
var drawnKeys = []string{"waterway", "natural", "service"}

var layers = func() map[osm.Tag]sketch.Layer {
	layers := map[osm.Tag]sketch.Layer{}
	set := func(layer sketch.Layer, key string, values ...string) {
		for _, value := range values {
			layers[osm.Tag{Key: key, Value: value}] = layer
		}
	}
	set(sketch.River, "waterway", "river", "canal", "riverbank")
	set(sketch.River, "natural", "coastline")
	set(sketch.Pond, "natural", "water")
	set(sketch.Pond, "waterway", "stream")
	set(sketch.Rail, "railway", "rail", "light_rail", "narrow_gauge")
	set(sketch.Motorway, "highway", "motorway", "trunk")
	set(sketch.MainRoad, "highway", "primary")
	set(sketch.Road, "highway", "secondary")
	set(sketch.Lane, "highway", "tertiary")
	set(sketch.Street, "highway", "residential", "unclassified", "living_street", "pedestrian", "road")
	set(sketch.Street, "highway", "motorway_link", "trunk_link", "primary_link", "secondary_link", "tertiary_link")
	return layers
}()

// layerOf returns the layer of a way, and whether the way is drawn. Pavements and sidings are not, since they would
// only blur the streets and railways beside them.
func layerOf(tags osm.Tags) (sketch.Layer, bool) {
	if tags.Get("footway") != "" || tags.Get("service") != "" {
		return 0, false
	}
	for _, tag := range tags {
		if layer, ok := layers[tag]; ok {
			return layer, layer != sketch.River && layer != sketch.Pond || tags.Get("tunnel") == ""
		}
	}
	return sketch.Path, tags.Get("highway") != "" && streets.IsWalkable(tags)
}

// sketchOf draws the ways of an extract, and the shores of its waters.
func sketchOf(e *osm.Extract) *sketch.Sketch {
	var (
		b       sketch.Builder
		scratch []plane.Point
	)
	shores := shoresOf(e)
	for way, tags := range e.Ways.All() {
		layer, isDrawn := layerOf(tags)
		if shores[way] && !isDrawn {
			layer, isDrawn = sketch.River, true
		}
		if !isDrawn {
			continue
		}
		for line := range e.Lines(way, &scratch) {
			if layer == sketch.Pond && tags.Get("natural") != "" && isLake(line) {
				layer = sketch.River
			}
			b.Add(layer, line)
		}
	}
	return b.Sketch()
}

// shoresOf returns the ways around the waters that are mapped as relations, as large waters are.
func shoresOf(e *osm.Extract) map[osm.WayIndex]bool {
	shores := map[osm.WayIndex]bool{}
	for relation, tags := range e.Relations.All() {
		for _, way := range e.Relations.Members.Of(relation) {
			if way != table.None && isWater(tags) {
				shores[way] = true
			}
		}
	}
	return shores
}

func isWater(tags osm.Tags) bool {
	return tags.Get("natural") == "water" || tags.Get("waterway") == "riverbank"
}

func isLake(shore []plane.Point) bool {
	const leastMetres = 500
	return plane.Metres(shore[0], shore[len(shore)/2]) >= leastMetres
}
