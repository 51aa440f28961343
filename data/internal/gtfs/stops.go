package gtfs

import (
	"bytes"
	"math"

	"perron/data/internal/csv"
	"perron/data/internal/table"
	"perron/geo"
)

// elsewhere is the node of an entrance or another row of stops.txt that plays no part in routing.
const elsewhere table.Node = math.MinInt32

func (r *reader) readStops() error {
	t := r.table
	var parents []string // of each stop, since a parent may come after its child
	err := r.open("stops", []string{"stop_id", "stop_lat", "stop_lon"}, func(s *sheet) error {
		id, name, lat, lon := s.Column("stop_id"), s.Column("stop_name"), s.Column("stop_lat"), s.Column("stop_lon")
		kind, parent, platform := s.Column("location_type"), s.Column("parent_station"), s.Column("platform_code")
		for s.next() {
			code, ok := parseCode(s.Field(kind), 4)
			if !ok {
				s.skip("unknown location_type", kind)
				continue
			}
			key, ok := r.nodes.fresh(s, id)
			switch {
			case !ok:
			case code == 0:
				r.nodes[key], parents = table.Node(len(t.Stops)), append(parents, s.Text(parent))
				t.Stops = append(t.Stops, table.Stop{
					Point: readPoint(s, lat, lon), ID: r.id(key), Name: r.name(s.Field(name)),
					Platform: r.name(s.Field(platform)), Station: table.None, Place: table.None,
				})
			case code == 1:
				r.nodes[key] = table.StationIndex(len(t.Stations)).Node()
				t.Stations = append(t.Stations, table.Station{ID: r.id(key), Name: r.firstName(s.Field(name), s.Field(id))})
			default:
				r.nodes[key] = elsewhere
			}
		}
		return nil
	})
	r.adopt(parents)
	r.feed.Stops = len(t.Stops)
	return err
}

// adopt puts stops in their stations. Where a feed names a stop as a parent, its children form a
// station of their own under that stop's name.
func (r *reader) adopt(parents []string) {
	t := r.table
	standIns := map[table.Node]table.StationIndex{}
	for i, id := range parents {
		stop := &t.Stops[i]
		if parent, ok := r.nodes.find([]byte(id)); ok && parent != elsewhere {
			if stop.Station, ok = parent.Station(); !ok {
				if _, made := standIns[parent]; !made {
					standIns[parent] = table.StationIndex(len(t.Stations))
					t.Stations = append(t.Stations, table.Station{Name: t.Stops[parent].Name})
				}
				stop.Station = standIns[parent]
			}
			if stop.Name == 0 {
				stop.Name = t.Stations[stop.Station].Name
			}
		}
		if stop.Name == 0 {
			stop.Name = r.name([]byte(t.Text(stop.ID)))
		}
	}
}

func readPoint(s *sheet, lat, lon csv.Column) geo.Point {
	if len(s.Field(lat)) == 0 && len(s.Field(lon)) == 0 {
		return geo.Point{}
	}
	north, northOK := parseDegrees(s.Field(lat), 90)
	east, eastOK := parseDegrees(s.Field(lon), 180)
	switch {
	case !northOK:
		s.mend("not a position, so the stop has no footpaths", lat)
	case !eastOK:
		s.mend("not a position, so the stop has no footpaths", lon)
	case s.Overlong() && north != 0 && !bytes.ContainsAny(s.Field(lat), ".,") && !bytes.ContainsAny(s.Field(lon), ".,"):
		s.mend("a decimal comma seems to split the position, so the stop has no footpaths", lat)
	default:
		return geo.Point{Lat: north, Lon: east}
	}
	return geo.Point{}
}
