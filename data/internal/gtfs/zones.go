package gtfs

import (
	"slices"
	"time"
	_ "time/tzdata" // so that time zones work on a machine with no zone database

	"perron/data/internal/csv"
	"perron/data/internal/table"
)

// defaultZone is the time zone of a feed that has no agency.
const defaultZone = "Europe/Brussels"

func isZone(name string) bool {
	_, err := time.LoadLocation(name)
	return err == nil && name != "" && name != "Local"
}

// ownZone is the stop_timezone of a row of stops.txt, if the row gives a zone.
type ownZone struct {
	index table.ZoneIndex
	given bool
}

// readZone parses a stop_timezone, and adds it to the feed's zones if it is new.
func (r *reader) readZone(s *rowReader, column csv.Column) ownZone {
	const mostZones = 1000 // more zones than exist, but a zone's name can be spelt in many ways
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
