// Package maptest writes OpenStreetMap extracts for tests and benchmarks. It is no part of the promised API.
package maptest

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"perron/data/internal/streetmap/osm"
	"perron/data/internal/streetmap/plane"
	"perron/geo"
)

// T is the part of testing.TB that this package needs.
type T interface {
	TempDir() string
	Fatal(args ...any)
}

// Map is an extract in the making. Tags are given as in "highway=path;name=Long Walk", and positions as
// metres east and north of an origin. Ways meet where they have a position in common.
type Map struct {
	// Unsorted writes the objects backwards: relations first, and the highest ids.
	Unsorted bool

	frame   plane.Frame
	ids     map[plane.Point]osm.ID
	objects [3][]func(*osm.Writer) // nodes, ways, relations
}

// New returns a map with nothing in it.
func New(origin geo.Point) *Map {
	return &Map{frame: plane.FrameAt(plane.Of(origin)), ids: map[plane.Point]osm.ID{}}
}

// At returns a position.
func (m *Map) At(east, north float64) geo.Point { return m.frame.At(east, north).Geo() }

func tagsOf(text string) (tags osm.Tags) {
	for tag := range strings.SplitSeq(text, ";") {
		if key, value, ok := strings.Cut(tag, "="); ok {
			tags = append(tags, osm.Tag{Key: key, Value: value})
		}
	}
	return tags
}

func (m *Map) add(kind int, write func(*osm.Writer, osm.ID)) osm.ID {
	id := osm.ID(len(m.objects[kind]) + 1)
	m.objects[kind] = append(m.objects[kind], func(w *osm.Writer) { write(w, id) })
	return id
}

func (m *Map) node(tags string, p plane.Point) osm.ID {
	return m.add(0, func(w *osm.Writer, id osm.ID) { w.Node(id, p, tagsOf(tags)) })
}

// Node adds a node.
func (m *Map) Node(tags string, east, north float64) *Map {
	m.node(tags, m.frame.At(east, north))
	return m
}

func (m *Map) way(tags string, metres []float64) osm.ID {
	var nodes []osm.ID
	for at := range slices.Chunk(metres, 2) {
		p := m.frame.At(at[0], at[1])
		if m.ids[p] == 0 {
			m.ids[p] = m.node("", p)
		}
		nodes = append(nodes, m.ids[p])
	}
	return m.add(1, func(w *osm.Writer, id osm.ID) { w.Way(id, tagsOf(tags), nodes) })
}

// Way adds a way through some positions, each given as two numbers.
func (m *Map) Way(tags string, metres ...float64) *Map {
	m.way(tags, metres)
	return m
}

// Relation adds a relation, and its ways.
func (m *Map) Relation(tags string, ways ...[]float64) *Map {
	var members []osm.ID
	for _, metres := range ways {
		members = append(members, m.way("", metres))
	}
	m.add(2, func(w *osm.Writer, id osm.ID) { w.Relation(id, tagsOf(tags), members) })
	return m
}

// Omit leaves out the node that some ways have at a position, as an extract does that is cut off there.
func (m *Map) Omit(east, north float64) *Map {
	m.objects[0][m.ids[m.frame.At(east, north)]-1] = func(*osm.Writer) {}
	return m
}

// Bytes returns the file.
func (m *Map) Bytes() []byte {
	var file bytes.Buffer
	w, objects := osm.NewWriter(context.Background(), &file), slices.Concat(m.objects[:]...)
	if m.Unsorted {
		slices.Reverse(objects)
	}
	for _, write := range objects {
		write(w)
	}
	_ = w.Close() // writing to a buffer never fails
	return file.Bytes()
}

// Write writes the file under some name, less its ending, and returns its path.
func (m *Map) Write(t T, name string) string {
	path := filepath.Join(t.TempDir(), name+".osm.pbf")
	if err := os.WriteFile(path, m.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
