package gtfs

import (
	"bytes"
	"math"

	"perron/data/internal/csv"
	"perron/data/internal/table"
	"perron/geo"
)

// ignoredNode stands for an entrance, or any other row of stops.txt that is neither a stop nor a station.
const ignoredNode table.Node = math.MinInt32

func (r *reader) readStops() error {
	t := r.table
	var rows []stopRow // by stop: a parent may come after its child
	err := r.open("stops", []string{"stop_id", "stop_lat", "stop_lon"}, func(s *rowReader) {
		id, name, lat, lon := s.Column("stop_id"), s.Column("stop_name"), s.Column("stop_lat"), s.Column("stop_lon")
		kind, parent, platform := s.Column("location_type"), s.Column("parent_station"), s.Column("platform_code")
		public, zone, wheelchair := s.Column("stop_code"), s.Column("stop_timezone"), s.Column("wheelchair_boarding")
		for s.next() {
			code, ok := parseCode(s.Field(kind), 4)
			if !ok {
				r.nodes.noteFraction(s.Field(id))
				s.skip("unknown location_type", kind)
				continue
			}
			key, ok := r.nodes.readNew(s, id)
			switch {
			case !ok:
			case code == 0:
				r.nodes.set(key, table.Node(len(t.Stops)))
				rows = append(rows, stopRow{s.Text(parent), s.Line(), r.readZone(s, zone)})
				t.Stops = append(t.Stops, table.Stop{
					Point: readPoint(s, lat, lon), ID: r.id(key), Name: r.name(stopName, s.Field(name)),
					Platform: r.name(untranslated, s.Field(platform)), Code: r.code(s.Field(public)),
					Station: table.None, Place: table.None, Wheelchair: s.provision(wheelchair),
				})
			case code == 1:
				station := table.Station{ID: r.id(key), Name: r.name(stopName, s.Field(name)), Code: r.code(s.Field(public))}
				if station.Name == 0 {
					station.Name = r.name(stopName, s.Field(id))
				}
				point, _, _ := parsePoint(s, lat, lon) // a station's position is seldom used, so a bad value is no finding
				r.nodes.set(key, r.addStation(station, point, r.readZone(s, zone), s.provision(wheelchair)).Node())
			default:
				r.nodes.set(key, ignoredNode)
			}
		}
	})
	r.assignStations(rows)
	r.detachFarStops(rows)
	r.inheritFromStations(rows)
	r.feed.Stops = len(t.Stops)
	return err
}

func readPoint(s *rowReader, lat, lon csv.Column) geo.Point {
	point, fault, at := parsePoint(s, lat, lon)
	if fault != "" {
		s.mend(fault+", so the stop has no footpaths", at)
	}
	return point
}

// parsePoint returns a position, or else what is wrong with it and the column at fault.
func parsePoint(s *rowReader, lat, lon csv.Column) (_ geo.Point, fault string, at csv.Column) {
	north, northOK := parseDegrees(s.Field(lat), 90)
	east, eastOK := parseDegrees(s.Field(lon), 180)
	switch {
	case len(s.Field(lat)) == 0 && len(s.Field(lon)) == 0:
		return geo.Point{}, "", csv.Absent
	case !northOK:
		return geo.Point{}, "not a position", lat
	case !eastOK:
		return geo.Point{}, "not a position", lon
	case s.Overlong() && north != 0 && !bytes.ContainsAny(s.Field(lat), ".,") && !bytes.ContainsAny(s.Field(lon), ".,"):
		return geo.Point{}, "a decimal comma seems to split the position", lat
	}
	return geo.Point{Lat: north, Lon: east}, "", csv.Absent
}
