package gtfs

import (
	"fmt"
	"slices"
	"time"
	_ "time/tzdata" // so that zones work on a machine that has none

	"perron/data/internal/table"
)

// defaultZone is that of a feed with no agency.
const defaultZone = "Europe/Brussels"

func (r *reader) readAgencies() error {
	err := r.open("agency", []string{"agency_timezone"}, func(s *sheet) error {
		id, name, zone := s.Column("agency_id"), s.Column("agency_name"), s.Column("agency_timezone")
		var unknown error
		for s.next() {
			switch _, err := time.LoadLocation(s.Text(zone)); {
			case err != nil || s.Text(zone) == "" || s.Text(zone) == "Local":
				s.mend("unknown time zone, so that of another agency is used", zone)
				unknown = fmt.Errorf("line %d: unknown time zone %q: agency_timezone needs a name such as %s", s.Line(), s.Text(zone), defaultZone)
			case r.feed.Zone == "":
				r.feed.Zone = s.Text(zone)
			case r.feed.Zone != s.Text(zone):
				s.mend("a feed has one time zone, so the first is used", zone)
			}
			agency := r.name(s.Field(name))
			r.agencies[s.Text(id)] = agency
			if text := r.table.Text(agency); text != "" {
				r.feed.Agencies = append(r.feed.Agencies, text)
			}
		}
		if r.feed.Zone == "" {
			return unknown
		}
		return nil
	})
	if r.feed.Zone == "" {
		r.feed.Zone = defaultZone
	}
	slices.Sort(r.feed.Agencies)
	r.feed.Agencies = slices.Compact(r.feed.Agencies)
	return err
}

func (r *reader) readRoutes() error {
	usual := r.feed.Name
	if len(r.feed.Agencies) == 1 {
		usual = r.feed.Agencies[0]
	}
	return r.open("routes", []string{"route_id", "route_type"}, func(s *sheet) error {
		id, agency, kind := s.Column("route_id"), s.Column("agency_id"), s.Column("route_type")
		short, long := s.Column("route_short_name"), s.Column("route_long_name")
		colour, textColour := s.Column("route_color"), s.Column("route_text_color")
		for s.next() {
			key, ok := r.routes.fresh(s, id)
			if !ok {
				continue
			}
			route := table.Route{
				Name:       r.firstName(s.Field(short), s.Field(long), s.Field(id)),
				Agency:     r.agencies[s.Text(agency)],
				Colour:     r.name([]byte(parseColour(s.Field(colour)))),
				TextColour: r.name([]byte(parseColour(s.Field(textColour)))),
			}
			if route.Agency == 0 {
				route.Agency = r.name([]byte(usual))
			}
			if route.Mode, ok = parseMode(s.Field(kind)); !ok {
				s.mend("unknown route_type, so counted as other", kind)
			}
			r.routes[key] = table.RouteIndex(len(r.table.Routes))
			r.table.Routes = append(r.table.Routes, route)
		}
		return nil
	})
}

// firstName stores the first of some names that is not blank.
func (r *reader) firstName(names ...[]byte) table.TextIndex {
	for _, raw := range names {
		if i := r.name(raw); i != 0 {
			return i
		}
	}
	return 0
}
