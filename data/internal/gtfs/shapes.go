package gtfs

import (
	"cmp"
	"context"
	"slices"

	"perron/data/internal/clean"
	"perron/data/internal/limits"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
)

// ShapeIndex refers to one of a feed's shapes.
type ShapeIndex int32

// Shapes holds the lines of shapes.txt, and says which trip follows which line.
type Shapes struct {
	Lines table.Lists[ShapeIndex, plane.Point]
	Trips []ShapedTrip
}

// ShapedTrip is a trip that has a shape.
type ShapedTrip struct {
	ID    string // the trip_id, cleaned as in the table
	Shape ShapeIndex
}

type shapePoint struct {
	shape    ShapeIndex
	sequence uint32
	point    plane.Point
}

// MayHaveShapes reports whether the feed has a shapes.txt, or is a zip inside a zip whose files are not known yet.
func (s *Source) MayHaveShapes() bool { return s.nested != nil || s.Files["shapes"].Size > 0 }

// ShapesStamp returns a text that changes when the feed's shapes do.
func (s *Source) ShapesStamp() (string, error) {
	if f, ok := s.Files["shapes"]; ok {
		return f.stamp()
	}
	return "", nil
}

// ReadShapes reads only the shapes of a feed, which Read leaves out because no search needs them. It skips bad rows.
func ReadShapes(ctx context.Context, source *Source) (*Shapes, error) {
	file := source.Files["shapes"]
	if file.Size == 0 {
		return new(Shapes), ctx.Err()
	}
	r := shapeReader{reader: newReader(ctx, source), ids: map[string]ShapeIndex{}}
	checkRatio := func() error { return limits.CheckRatio(file.Size, file.packed) }
	return &r.shapes, r.do(checkRatio, r.choosePage, r.readLines, r.readShapedTrips)
}

// shapeReader is the state of reading one feed's shapes.
type shapeReader struct {
	*reader
	shapes Shapes
	ids    map[string]ShapeIndex
}

func (r *shapeReader) readLines() error {
	var rows []shapePoint
	err := r.open("shapes", []string{"shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence"}, func(s *rowReader) {
		id, lat, lon, sequence := s.Column("shape_id"), s.Column("shape_pt_lat"), s.Column("shape_pt_lon"), s.Column("shape_pt_sequence")
		for s.limit = limits.ShapePoints; s.next(); {
			point, _, _ := parsePoint(s, lat, lon)
			n, ok := parseWhole(s.Field(sequence))
			if !ok || !point.Known() || len(s.Field(id)) == 0 {
				continue
			}
			shape, known := r.ids[string(s.Field(id))]
			if !known {
				shape = ShapeIndex(len(r.ids))
				r.ids[string(s.Field(id))] = shape
			}
			rows = append(rows, shapePoint{shape, uint32(n), plane.Of(point)})
		}
	})
	if err != nil {
		return err
	}
	slices.SortFunc(rows, func(a, b shapePoint) int {
		return cmp.Or(cmp.Compare(a.shape, b.shape), cmp.Compare(a.sequence, b.sequence))
	})
	_, r.shapes.Lines = table.Cut[ShapeIndex](rows, func(p shapePoint) ShapeIndex { return p.shape }, func(p shapePoint) plane.Point { return p.point })
	return nil
}

func (r *shapeReader) readShapedTrips() error {
	return r.open("trips", []string{"trip_id"}, func(s *rowReader) {
		trip, shape := s.Column("trip_id"), s.Column("shape_id")
		for s.next() {
			if i, ok := r.ids[string(s.Field(shape))]; ok {
				r.shapes.Trips = append(r.shapes.Trips, ShapedTrip{clean.ID(s.Text(trip)), i})
			}
		}
	})
}
