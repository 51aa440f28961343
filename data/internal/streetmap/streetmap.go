// Package streetmap compiles OpenStreetMap extracts into one map: streets to walk on, names to look up, and
// lines to draw.
package streetmap

import (
	"cmp"
	"context"
	"iter"
	"runtime"
	"slices"

	"perron/data/internal/fault"
	"perron/data/internal/mapped"
	"perron/data/internal/streetmap/gazetteer"
	"perron/data/internal/streetmap/osm"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/streetmap/sketch"
	"perron/data/internal/streetmap/streets"
	"perron/data/internal/table"
)

// Credit goes wherever the map is shown.
const Credit = "© OpenStreetMap contributors"

// Map is one or more extracts, compiled. It is safe for concurrent use.
type Map struct {
	Streets   streets.Network
	Gazetteer gazetteer.Gazetteer
	Sketch    sketch.Sketch
	// cover has, for each extract, the cells of coverGrid in which the extract has a node, in rising order.
	cover mapped.Lists[ExtractIndex, plane.Cell]
}

// ExtractIndex refers to one of the files that a map was compiled from.
type ExtractIndex int32

// coverGrid has cells of 3 km from south to north.
const coverGrid plane.Grid = 18

func coverOf(e *osm.Extract) (cells []plane.Cell) {
	for _, p := range e.Points {
		if cell := coverGrid.Cell(p); len(cells) == 0 || cells[len(cells)-1] != cell {
			cells = append(cells, cell)
		}
	}
	slices.Sort(cells)
	return slices.Compact(cells)
}

// Covers reports whether an extract has anything near any of some points.
func (m *Map) Covers(extract ExtractIndex, points iter.Seq[plane.Point]) bool {
	cells := m.cover.Of(extract)
	for p := range points {
		if _, found := slices.BinarySearch(cells, coverGrid.Cell(p)); found {
			return true
		}
	}
	return false
}

// Parts returns the map's arrays, for its file.
func (m *Map) Parts() mapped.Parts {
	return mapped.Parts{m.Streets.Parts(), m.Gazetteer.Parts(), m.Sketch.Parts(), &m.cover}
}

// readShare is the part of the time that goes into reading, as a progress bar shows it.
const readShare = 0.5

// Compile returns the map of some extracts. It tells progress how far it is, from 0 to 1.
func Compile(ctx context.Context, files []File, progress func(done float64, doing string)) (*Map, error) {
	var (
		all   *osm.Extract
		cover table.Lists[ExtractIndex, plane.Cell]
	)
	for i, f := range files {
		e, err := f.read(ctx, func(done float64) {
			progress(readShare*(float64(i)+done)/float64(len(files)), "Reading the map "+f.Name)
		})
		if err != nil {
			return nil, err
		}
		cover.Add(coverOf(e)...)
		if i > 0 {
			if e, err = osm.Merge(all, e); err != nil {
				return nil, &Error{f.Name, err}
			}
		}
		all = e
	}
	m := &Map{cover: table.Lazy(cover)}
	steps := []struct {
		doing string
		do    func()
	}{
		{"Joining up the streets", func() { m.Streets = *streets.Build(all) }},
		{"Listing the addresses", func() { m.Gazetteer = *gazetteer.Build(all) }},
		{"Drawing the map", func() { m.Sketch = *sketchOf(all) }},
	}
	for i, step := range steps {
		progress(readShare+(1-readShare)*float64(i)/float64(len(steps)), step.doing)
		runtime.GC() // what one step leaves would otherwise add to the peak of the next
		err := fault.Guard(func() error {
			step.do()
			return nil
		})
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
	}
	return m, nil
}
