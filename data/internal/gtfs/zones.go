package gtfs

import (
	"slices"
	"time"
	_ "time/tzdata" // so that zones work on a machine that has none

	"perron/data/internal/csv"
	"perron/data/internal/table"
)

// defaultZone is that of a feed with no agency.
const defaultZone = "Europe/Brussels"

func isZone(name string) bool {
	_, err := time.LoadLocation(name)
	return err == nil && name != "" && name != "Local"
}

// ownZone is the stop_timezone of a row of stops.txt, if it has one.
type ownZone struct {
	index table.ZoneIndex
	given bool
}

// readZone reads a stop_timezone, and lists it among the feed's zones.
func (r *reader) readZone(s *sheet, column csv.Column) ownZone {
	const mostZones = 1000 // more than there are, though a name may be spelt in many ways
	name := s.Text(column)
	if name == "" {
		return ownZone{}
	}
	i := slices.Index(r.feed.Zones, name)
	if i < 0 && len(r.feed.Zones) < mostZones && isZone(name) {
		i, r.feed.Zones = len(r.feed.Zones), append(r.feed.Zones, name)
	}
	if i < 0 {
		s.mend("unknown stop_timezone, so it is left aside", column)
		return ownZone{}
	}
	return ownZone{table.ZoneIndex(i), true}
}

// zoneStops gives each stop its station's zone, or else its own, or else the feed's.
func (r *reader) zoneStops(rows []stopRow) {
	for i, row := range rows {
		stop := &r.table.Stops[i]
		stop.Zone = row.zone.index
		if stop.Station != table.None && r.stations[stop.Station].zone.given {
			stop.Zone = r.stations[stop.Station].zone.index
		}
	}
}
