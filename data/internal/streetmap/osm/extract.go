// Package osm reads what is wanted of an OpenStreetMap extract from a PBF file, and writes such files.
//
// It takes the messages apart with protowire. A library that reads whole objects would allocate for each of a
// country's 80 million, and the best-known library needs C headers wherever there is a C compiler.
package osm

import (
	"iter"

	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
)

// ID is OpenStreetMap's id of a node, a way or a relation.
type ID int64

// Each kind of index has a type of its own.
//
//nolint:revive // the names need no comments
type (
	NodeIndex     int32
	MarkIndex     int32
	WayIndex      int32
	RelationIndex int32
)

// Extract is what has been kept of one or more files.
type Extract struct {
	// NodeIDs are in rising order. A node that a way names, but that the file lacks, has no known position.
	NodeIDs []ID
	Points  []plane.Point

	// Marks are the nodes that have tags. Each has its node for its only member.
	Marks     Objects[MarkIndex, NodeIndex]
	Ways      Objects[WayIndex, NodeIndex]
	Relations Objects[RelationIndex, WayIndex]
}

// Objects are objects of one kind, each with its tags and its members.
type Objects[I ~int32, Member any] struct {
	IDs     []ID
	Members table.Lists[I, Member]
	tagged[I]
}

// Tag is one fact about an object.
type Tag struct{ Key, Value string }

// Tags are the tags of one object.
type Tags []Tag

// Get returns the value of a key, or "".
func (tags Tags) Get(key string) string {
	for _, tag := range tags {
		if tag.Key == key {
			return tag.Value
		}
	}
	return ""
}

type tagIndex int32

// tagged has the tags of some objects. Each distinct tag is there once.
type tagged[I ~int32] struct {
	lists    table.Lists[I, tagIndex]
	distinct []Tag
	numbers  map[Tag]tagIndex
	scratch  []tagIndex
	bytes    int64 // the size of the distinct tags
}

// Add appends an object.
func (o *Objects[I, Member]) Add(id ID, tags Tags, members ...Member) I {
	if o.numbers == nil {
		o.numbers = map[Tag]tagIndex{}
	}
	o.scratch = o.scratch[:0]
	for _, tag := range tags {
		i, known := o.numbers[tag]
		if !known {
			i = tagIndex(len(o.distinct))
			o.numbers[tag], o.distinct = i, append(o.distinct, tag)
			o.bytes += int64(len(tag.Key) + len(tag.Value))
		}
		o.scratch = append(o.scratch, i)
	}
	o.IDs = append(o.IDs, id)
	o.lists.Add(o.scratch...)
	return o.Members.Add(members...)
}

// appendTags appends the tags of an object.
func (t *tagged[I]) appendTags(tags Tags, i I) Tags {
	for _, tag := range t.lists.Of(i) {
		tags = append(tags, t.distinct[tag])
	}
	return tags
}

// All yields each object with its tags, which are valid until the next object.
func (o *Objects[I, Member]) All() iter.Seq2[I, Tags] {
	return func(yield func(I, Tags) bool) {
		var tags Tags
		for i := range I(len(o.IDs)) {
			tags = o.appendTags(tags[:0], i)
			if !yield(i, tags) {
				return
			}
		}
	}
}

// longestStep is the most units, each way, from one node of a way to the next: half a degree. A longer step is a fault
// in the map.
const longestStep = plane.UnitsPerDegree / 2

// Parts yields the nodes of a way, in as many parts as it falls into where the extract lacks a node.
func (e *Extract) Parts(way WayIndex) iter.Seq[[]NodeIndex] {
	return func(yield func([]NodeIndex) bool) {
		nodes, first := e.Ways.Members.Of(way), 0
		for i := 1; i <= len(nodes); i++ {
			if i < len(nodes) && isStep(e.Points[nodes[i-1]], e.Points[nodes[i]]) {
				continue
			}
			if i-first > 1 && !yield(nodes[first:i]) {
				return
			}
			first = i
		}
	}
}

func isStep(a, b plane.Point) bool { return a.Known() && b.Known() && plane.Span(a, b) <= longestStep }

// AppendPoints appends the positions of some nodes.
func (e *Extract) AppendPoints(points []plane.Point, nodes []NodeIndex) []plane.Point {
	for _, node := range nodes {
		points = append(points, e.Points[node])
	}
	return points
}

// Lines is Parts as positions, which are valid until the next part.
func (e *Extract) Lines(way WayIndex, scratch *[]plane.Point) iter.Seq[[]plane.Point] {
	return func(yield func([]plane.Point) bool) {
		for nodes := range e.Parts(way) {
			*scratch = e.AppendPoints((*scratch)[:0], nodes)
			if !yield(*scratch) {
				return
			}
		}
	}
}
