package data

import (
	"iter"
	"time"

	"perron/data/internal/places"
	"perron/data/internal/table"
	"perron/geo"
)

// StopIndex refers to a stop of one Timetable. Indices go from 0 up to Timetable.NumStops.
type StopIndex = table.StopIndex

// NoStop is the index of a Stop that is only a point.
const NoStop StopIndex = table.None

// Stop is where vehicles call.
type Stop struct {
	Index    StopIndex
	Feed, ID string
	Name     string
	Platform string // its platform_code, or the platform or the pole at the end of its name
	Point    geo.Point
	Code     string // the stop_code that the public sees, or ""
	// Wheelchair says whether a wheelchair user can board at the stop. If the feed says nothing, the station's value
	// holds.
	Wheelchair Provision
}

// NumStops returns the number of stops.
func (t *Timetable) NumStops() int { return len(t.table().Stops) }

// Stop describes a stop.
func (t *Timetable) Stop(i StopIndex) Stop {
	s := &t.table().Stops[i]
	stop := Stop{
		Index: i, Feed: t.table().Feeds[s.Feed].Name, ID: t.table().Text(s.ID),
		Name: t.text(s.Name), Platform: t.table().Text(s.Platform), Point: s.Point, Code: t.table().Text(s.Code),
		Wheelchair: s.Wheelchair,
	}
	if stop.Platform == "" {
		_, stop.Platform = places.Split(stop.Name, t.poleOf(i))
	}
	return stop
}

// poleOf returns which part of a stop's name is its pole, and so no part of its place's name.
func (t *Timetable) poleOf(i StopIndex) table.Pole {
	if place, ok := t.PlaceOf(i); ok {
		return t.table().Places[place].Pole
	}
	return table.NoPole
}

// SameStation reports whether two stops belong to one station. It is false for a stop with no station, even if a == b.
func (t *Timetable) SameStation(a, b StopIndex) bool { return t.table().SameStation(a, b) }

// StopsNear yields the stops at most metres from a point, with their distances.
func (t *Timetable) StopsNear(p geo.Point, metres float64) iter.Seq2[StopIndex, float64] {
	return t.core().Tree().Within(p, metres)
}

// Zone returns the time zone of an end: the zone of its first stop, or of the stop nearest to its point. For the zero
// End it returns the zone of the first feed.
func (t *Timetable) Zone(e End) *time.Location {
	zones := t.core().Zones()
	if len(e.Stops) > 0 && t.owns(e) {
		return zones.OfStop(&t.table().Stops[e.Stops[0]])
	}
	if oneZone := len(zones) == 1 && len(zones[0]) == 1; e.Point.Known() && !oneZone {
		if nearest, ok := t.core().Tree().Nearest(e.Point); ok {
			return zones.OfStop(&t.table().Stops[nearest])
		}
	}
	return zones.OfFeed(0)
}
