package osm

import (
	"iter"

	"google.golang.org/protobuf/encoding/protowire"

	"perron/data/internal/limits"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/wire"
	"perron/geo"
)

// block is some thousands of objects, which share their strings.
type block struct {
	decoder
	groups  [][]byte
	strings []string
	isRead  []bool // by string: tags with that key are read

	// A coordinate is its offset and so many granules, in billionths of a degree.
	granularity, latOffset, lonOffset int64

	object object
}

// object is a node, a way or a relation. It is valid until the next object is read.
type object struct {
	id      ID
	tags    Tags
	point   plane.Point   // of a node
	members []ID          // the nodes of a way, or the ways of a relation
	points  []plane.Point // of a way's nodes, if the file has its locations on the ways
}

// open takes a block apart as far as its groups. Only the tags whose keys are read will be seen.
func (b *block) open(content []byte, reads func(key string) bool) {
	const usualGranularity = 100
	*b = block{groups: b.groups[:0], strings: b.strings[:0], isRead: b.isRead[:0], granularity: usualGranularity, object: b.object}
	for name, f := range b.Fields(content) {
		switch name {
		case blockStrings:
			b.addStrings(f.Bytes, reads)
		case blockGroups:
			b.groups = append(b.groups, f.Bytes)
		case blockGranularity:
			b.granularity = int64(f.Number)
		case blockLat:
			b.latOffset = int64(f.Number)
		case blockLon:
			b.lonOffset = int64(f.Number)
		}
	}
}

func (b *block) addStrings(message []byte, reads func(key string) bool) {
	for _, f := range b.Fields(message) {
		text := string(f.Bytes)
		b.strings, b.isRead = append(b.strings, text), append(b.isRead, reads(text))
	}
}

// has reports whether the block has objects of some kind. Each group has only one kind.
func (b *block) has(kind protowire.Number) bool {
	for range b.messages(kind) {
		return true
	}
	return false
}

func (b *block) messages(kind protowire.Number) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for _, group := range b.groups {
			for name, f := range b.Fields(group) {
				if name == kind && !yield(f.Bytes) {
					return
				}
			}
		}
	}
}

func (b *block) addTag(key, value uint64) {
	switch {
	case max(key, value) >= uint64(len(b.strings)):
		b.Err = wire.ErrDamaged
	case b.isRead[key] && len(b.object.tags) < mostTags:
		b.object.tags = append(b.object.tags, Tag{b.strings[key], b.strings[value]})
	}
}

// mostTags is how many of an object's tags are seen. A capital has names in a few hundred languages.
const mostTags = 1000

func (b *block) setTags(keys, values packed) {
	b.object.tags = b.object.tags[:0]
	for len(keys) > 0 && b.Err == nil {
		b.addTag(b.next(&keys), b.next(&values))
	}
}

func (b *block) pointAt(lat, lon int64) plane.Point {
	degrees := func(offset, granules int64) float64 { return float64(offset+b.granularity*granules) / 1e9 }
	return plane.Of(geo.Point{Lat: degrees(b.latOffset, lat), Lon: degrees(b.lonOffset, lon)})
}

// nodes yields the block's nodes, whether they are written one by one or densely.
func (b *block) nodes(yield func(*object) bool) {
	for message := range b.messages(groupNodes) {
		b.readNode(message)
		if b.Err != nil || !yield(&b.object) {
			return
		}
	}
	for message := range b.messages(groupDense) {
		if !b.denseNodes(message, yield) {
			return
		}
	}
}

func (b *block) readNode(message []byte) {
	var (
		keys, values packed
		lat, lon     int64
	)
	for name, f := range b.Fields(message) {
		switch name {
		case objectID:
			b.object.id = ID(protowire.DecodeZigZag(f.Number))
		case objectKeys:
			keys.add(f)
		case objectValues:
			values.add(f)
		case nodeLat:
			lat = protowire.DecodeZigZag(f.Number)
		case nodeLon:
			lon = protowire.DecodeZigZag(f.Number)
		}
	}
	b.setTags(keys, values)
	b.object.point = b.pointAt(lat, lon)
}

// denseNodes reads nodes from columns of differences. In the column of tags, a 0 ends each node's tags.
func (b *block) denseNodes(message []byte, yield func(*object) bool) (goOn bool) {
	var ids, lats, lons, tags packed
	for name, f := range b.Fields(message) {
		switch name {
		case objectID:
			ids.add(f)
		case nodeLat:
			lats.add(f)
		case nodeLon:
			lons.add(f)
		case denseTags:
			tags.add(f)
		}
	}
	var id, lat, lon int64
	for len(ids) > 0 {
		id += b.step(&ids)
		lat += b.step(&lats)
		lon += b.step(&lons)
		b.object.id, b.object.point, b.object.tags = ID(id), b.pointAt(lat, lon), b.object.tags[:0]
		for len(tags) > 0 {
			key := b.next(&tags)
			if key == 0 {
				break
			}
			b.addTag(key, b.next(&tags))
		}
		if b.Err != nil || !yield(&b.object) {
			return false
		}
	}
	return true
}

// ways yields the block's ways.
func (b *block) ways(yield func(*object) bool) { b.compounds(groupWays, wayNodes, yield) }

// relations yields the block's relations, with only the members that are ways.
func (b *block) relations(yield func(*object) bool) {
	b.compounds(groupRelations, relationMembers, yield)
}

// compounds yields the ways or the relations of a block.
// A relation's members and kinds have the field numbers of a way's lats and lons, so the order of the cases matters.
func (b *block) compounds(kind, memberField protowire.Number, yield func(*object) bool) {
	for message := range b.messages(kind) {
		var keys, values, members, kinds, lats, lons packed
		for name, f := range b.Fields(message) {
			switch {
			case name == objectID:
				b.object.id = ID(f.Number)
			case name == objectKeys:
				keys.add(f)
			case name == objectValues:
				values.add(f)
			case name == memberField:
				members.add(f)
			case name == relationKinds && kind == groupRelations:
				kinds.add(f)
			case name == wayLats:
				lats.add(f)
			case name == wayLons:
				lons.add(f)
			}
		}
		b.setTags(keys, values)
		b.object.members = b.object.members[:0]
		var id ID
		for len(members) > 0 && b.Err == nil {
			id += ID(b.step(&members))
			if kind == groupWays || b.next(&kinds) == memberWay {
				b.object.members = append(b.object.members, id)
			}
		}
		if b.Err == nil {
			b.Err = limits.MapMembers.Check(int64(len(b.object.members)))
		}
		b.setPoints(lats, lons)
		if b.Err != nil || !yield(&b.object) {
			return
		}
	}
}

// setPoints reads the positions of a way's nodes, if the way has them.
func (b *block) setPoints(lats, lons packed) {
	b.object.points = b.object.points[:0]
	if len(lats) == 0 {
		return
	}
	var lat, lon int64
	for range b.object.members {
		lat += b.step(&lats)
		lon += b.step(&lons)
		b.object.points = append(b.object.points, b.pointAt(lat, lon))
	}
}
