package gtfs

import (
	"cmp"

	"perron/data/internal/table"
	"perron/geo"
)

// stationMetres is how far a stop may lie from most of the other stops of its station.
const stationMetres = 2_000

// stopRow is what stops.txt says of a stop, beyond what the table keeps.
type stopRow struct {
	parent string
	line   int
	zone   ownZone
}

// stationRow is what is known of a station, beyond what the table keeps.
type stationRow struct {
	point geo.Point       // the position for calls that name the station instead of a stop
	stop  table.StopIndex // the stop that stopFor made for such calls, or None
	zone  ownZone

	wheelchair table.Provision
}

func (r *reader) addStation(station table.Station, point geo.Point, zone ownZone, wheelchair table.Provision) table.StationIndex {
	r.table.Stations = append(r.table.Stations, station)
	r.stations = append(r.stations, stationRow{point, table.None, zone, wheelchair})
	return table.StationIndex(len(r.stations) - 1)
}

// assignStations puts each stop in its parent station, and names the stops that have no name. If the parent is itself a
// stop, its children form a new station with that stop's name.
func (r *reader) assignStations(rows []stopRow) {
	t := r.table
	standIns := map[table.Node]table.StationIndex{}
	for i, row := range rows {
		stop := &t.Stops[i]
		if parent, ok := r.nodes.find([]byte(row.parent)); ok && parent != ignoredNode {
			if stop.Station, ok = parent.Station(); !ok {
				if _, made := standIns[parent]; !made {
					standIns[parent] = r.addStation(table.Station{Name: t.Stops[parent].Name}, geo.Point{}, rows[parent].zone, t.Stops[parent].Wheelchair)
				}
				stop.Station = standIns[parent]
			}
			if stop.Name == 0 {
				stop.Name = t.Stations[stop.Station].Name
			}
		}
		if stop.Name == 0 {
			stop.Name = r.name(stopName, t.Texts.Of(stop.ID))
		}
	}
}

// detachFarStops takes a stop out of its station if it lies far from most of the station's other stops that have a
// position. It also moves a station whose own position is unknown, or far from its remaining stops, to one of those stops.
func (r *reader) detachFarStops(rows []stopRow) {
	t := r.table
	located := table.Group(len(t.Stations), func(add func(table.StationIndex, table.StopIndex)) {
		for i, stop := range t.Stops {
			if stop.Station != table.None && stop.Point.Known() {
				add(stop.Station, table.StopIndex(i))
			}
		}
	})
	var points []geo.Point
	for station := range table.StationIndex(len(t.Stations)) {
		points = points[:0]
		for _, stop := range located.Of(station) {
			points = append(points, t.Stops[stop].Point)
		}
		tree, own := geo.NewTree[table.StopIndex](points), &r.stations[station].point
		for _, i := range located.Of(station) {
			stop := &t.Stops[i]
			far, others := len(points)-tree.Count(stop.Point, stationMetres), len(points)-1
			if 2*far > others {
				stop.Station = table.None
				r.notesOn("stops").add(table.Mended, "the stop lies over 2 km from the rest of its station, so it stands alone", rows[i].line, t.Text(stop.ID))
			} else if !own.Known() || geo.Distance(*own, stop.Point) > stationMetres {
				*own = stop.Point
			}
		}
	}
}

// inheritFromStations gives each stop its station's time zone, or else the stop's own zone, or else the feed's zone.
// A stop whose wheelchair_boarding is unknown takes its station's value.
func (r *reader) inheritFromStations(rows []stopRow) {
	for i, row := range rows {
		stop := &r.table.Stops[i]
		var station stationRow
		if stop.Station != table.None {
			station = r.stations[stop.Station]
		}
		stop.Zone, stop.Wheelchair = cmp.Or(station.zone, row.zone).index, cmp.Or(stop.Wheelchair, station.wheelchair)
	}
}

// stopFor returns the stop for calls whose stop_id names a station. It makes that stop, with the station's id, once.
func (r *reader) stopFor(station table.StationIndex) table.StopIndex {
	t, row := r.table, &r.stations[station]
	if row.stop == table.None {
		row.stop = table.StopIndex(len(t.Stops))
		t.Stops = append(t.Stops, table.Stop{
			Point: row.point, ID: t.Stations[station].ID, Name: t.Stations[station].Name, Station: station, Place: table.None,
			Zone: row.zone.index, Wheelchair: row.wheelchair,
		})
		r.feed.Stops++
	}
	return row.stop
}
