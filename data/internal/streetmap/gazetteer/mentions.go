package gazetteer

import (
	"perron/data/internal/streetmap/names"
	"perron/data/internal/streetmap/osm"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/streetmap/streets"
	"perron/data/internal/table"
)

// mention says that something with a name lies at a point. A street has a mention for each house, and some mentions
// along its ways.
type mention struct {
	point  plane.Point
	name   names.Index
	kind   kindIndex
	number number      // of a house
	city   names.Index // the town that the address gives
	within names.Index // its municipality
}

// neighbourhoods is the grid by which mentions are found to lie together: in one cell, or in cells that touch. A cell
// is 730 m from south to north.
const neighbourhoods plane.Grid = 16

// survey is the state of going through an extract for its names, their mentions and the borders of municipalities.
type survey struct {
	*osm.Extract
	names    *names.Builder
	mentions []mention
	borders  borders
	line     []plane.Point
}

func surveyOf(e *osm.Extract) *survey {
	s := &survey{Extract: e, names: names.NewBuilder()}
	for mark, tags := range e.Marks.All() {
		s.addSpot(tags, e.Points[e.Marks.Members.Of(mark)[0]])
	}
	for way, tags := range e.Ways.All() {
		s.addWay(way, tags)
	}
	for relation, tags := range e.Relations.All() {
		s.addArea(tags, e.Relations.Members.Of(relation))
	}
	s.borders.sort()
	for i := range s.mentions {
		s.mentions[i].within = s.borders.around(s.mentions[i].point)
	}
	return s
}

func (s *survey) addWay(way osm.WayIndex, tags osm.Tags) {
	if tags.Get("highway") == "" || !streets.IsWalkable(tags) {
		s.addArea(tags, []osm.WayIndex{way})
		return
	}
	name := s.names.Add(tags)
	if name == names.None || streets.IsPlatform(tags) {
		return
	}
	for line := range s.Lines(way, &s.line) {
		var last plane.Cell
		for from, to := range plane.Pieces(line, neighbourhoods.Units()/2) {
			middle := plane.Between(from, to, 0.5)
			if cell := (neighbourhoods - 2).Cell(middle); cell != last {
				s.mentions, last = append(s.mentions, mention{point: middle, name: name, kind: street}), cell
			}
		}
	}
}

// addArea adds what some ways enclose. It leaves a settlement to the settlement's node, since the middle of the area
// need not be the centre.
func (s *survey) addArea(tags osm.Tags, ways []osm.WayIndex) {
	if isMunicipality(tags) {
		s.borders.add(s.Extract, s.names.Add(tags), ways)
		return
	}
	if k, ok := kindOf(tags); Needs(tags) != osm.Nothing && (!ok || kinds[k].radius == 0) {
		s.addSpot(tags, s.middleOf(ways))
	}
}

// middleOf returns the middle of the box around some ways, judged by a few nodes of each way.
func (s *survey) middleOf(ways []osm.WayIndex) plane.Point {
	const looked = 16
	var low, high plane.Point
	for _, way := range ways {
		if way == table.None {
			continue
		}
		nodes := s.Ways.Members.Of(way)
		for i := 0; i < len(nodes); i += len(nodes)/looked + 1 {
			switch p := s.Points[nodes[i]]; {
			case !low.Known():
				low, high = p, p
			case p.Known():
				low = plane.Point{Lat: min(low.Lat, p.Lat), Lon: min(low.Lon, p.Lon)}
				high = plane.Point{Lat: max(high.Lat, p.Lat), Lon: max(high.Lon, p.Lon)}
			}
		}
	}
	return plane.Between(low, high, 0.5)
}

// addSpot adds mentions of an object under its name, and under its address.
func (s *survey) addSpot(tags osm.Tags, p plane.Point) {
	add := func(m mention) {
		if m.name != names.None && p.Known() {
			m.point, m.city = p, s.names.AddText(tags.Get("addr:city"))
			s.mentions = append(s.mentions, m)
		}
	}
	if k, ok := kindOf(tags); ok {
		add(mention{name: s.names.Add(tags), kind: k})
	}
	if name := streetOfAddress(tags); name != "" {
		for _, n := range numbersOf(tags.Get("addr:housenumber")) {
			add(mention{name: s.names.AddText(name), kind: street, number: n})
		}
	}
}
