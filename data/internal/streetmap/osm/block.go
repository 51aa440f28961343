package osm

import (
	"cmp"
	"iter"

	"google.golang.org/protobuf/encoding/protowire"

	"perron/data/internal/limits"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/wire"
	"perron/geo"
)

// block is some thousands of objects, which share their strings.
type block struct {
	wire.Reader
	groups  [][]byte
	strings []string
	isRead  []bool // by string: tags with that key are read

	// A coordinate, in billionths of a degree, is the block's offset plus granularity times the stored number.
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
			for _, item := range b.Fields(f.Bytes) {
				text := string(item.Bytes)
				b.strings, b.isRead = append(b.strings, text), append(b.isRead, reads(text))
			}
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
		c := b.columnsOf(message)
		b.object.id = ID(protowire.DecodeZigZag(c[objectID].first()))
		b.object.point = b.pointAt(protowire.DecodeZigZag(c[nodeLat].first()), protowire.DecodeZigZag(c[nodeLon].first()))
		b.setTags(c[objectKeys], c[objectValues])
		if b.Err != nil || !yield(&b.object) {
			return
		}
	}
	for message := range b.messages(groupDense) {
		var id, lat, lon int64
		for c := b.columnsOf(message); len(c[objectID]) > 0; {
			id += b.step(&c[objectID])
			lat += b.step(&c[nodeLat])
			lon += b.step(&c[nodeLon])
			b.object.id, b.object.point = ID(id), b.pointAt(lat, lon)
			b.setDenseTags(&c[denseTags])
			if b.Err != nil || !yield(&b.object) {
				return
			}
		}
	}
}

// setDenseTags takes one node's tags off a column of keys and values, in which a 0 ends each node's tags.
func (b *block) setDenseTags(column *packed) {
	b.object.tags = b.object.tags[:0]
	for len(*column) > 0 {
		key := b.next(column)
		if key == 0 {
			return
		}
		b.addTag(key, b.next(column))
	}
}

// compounds yields the block's ways, or else its relations with only the members that are ways.
func (b *block) compounds(kind protowire.Number) iter.Seq[*object] {
	return func(yield func(*object) bool) {
		for message := range b.messages(kind) {
			c := b.columnsOf(message)
			b.object.id = ID(c[objectID].first())
			b.setTags(c[objectKeys], c[objectValues])
			if kind == groupWays {
				b.setMembers(c[wayNodes], func() bool { return true })
				b.setPoints(c[wayLats], c[wayLons])
			} else {
				b.setMembers(c[relationMembers], func() bool { return b.next(&c[relationKinds]) == memberWay })
			}
			if b.Err != nil || !yield(&b.object) {
				return
			}
		}
	}
}

// setMembers reads a column of differences between ids. It calls isKept once for each id.
func (b *block) setMembers(ids packed, isKept func() bool) {
	b.object.members = b.object.members[:0]
	var id ID
	for len(ids) > 0 && b.Err == nil {
		id += ID(b.step(&ids))
		if isKept() {
			b.object.members = append(b.object.members, id)
		}
	}
	b.Err = cmp.Or(b.Err, limits.MapMembers.Check(int64(len(b.object.members))))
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
