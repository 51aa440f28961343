package gtfs

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"perron/data/internal/table"
)

// agencyIndex refers to a row of agency.txt.
type agencyIndex int32

// routeRow is what routes.txt says of a route, beyond what the table keeps.
type routeRow struct {
	agency  agencyIndex // None if agency_id is blank or unknown
	namedBy field
}

func (r *reader) readAgencies() error {
	var own string // the feed's time zone
	err := r.open("agency", []string{"agency_timezone"}, func(s *rowReader) {
		id, name, zone := s.Column("agency_id"), s.Column("agency_name"), s.Column("agency_timezone")
		var unknown error
		for s.next() {
			switch {
			case !isZone(s.Text(zone)):
				s.mend("unknown time zone, so that of another agency is used", zone)
				unknown = fmt.Errorf("line %d: unknown time zone %q: agency_timezone needs a name such as %s", s.Line(), s.Text(zone), defaultZone)
			case own == "":
				own = s.Text(zone)
			case own != s.Text(zone):
				s.mend("a feed has one time zone, so the first is used", zone)
			}
			agency := r.name(agencyName, s.Field(name))
			r.agencyIDs.noteFraction(s.Field(id))
			r.agencyIDs.set(s.Field(id), agencyIndex(len(r.agencies)))
			r.agencies, r.agencyKeys = append(r.agencies, agency), append(r.agencyKeys, r.name(untranslated, s.Field(id)))
			if text := r.table.Text(agency); text != "" {
				r.feed.Agencies = append(r.feed.Agencies, text)
			}
		}
		if own == "" {
			s.fail(unknown)
		}
	})
	r.feed.Zones = []string{cmp.Or(own, defaultZone)}
	slices.Sort(r.feed.Agencies)
	r.feed.Agencies = slices.Compact(r.feed.Agencies)
	return err
}

func (r *reader) readRoutes() error {
	return r.open("routes", []string{"route_id", "route_type"}, func(s *rowReader) {
		id, agency, kind := s.Column("route_id"), s.Column("agency_id"), s.Column("route_type")
		short, long := s.Column("route_short_name"), s.Column("route_long_name")
		colour, textColour := s.Column("route_color"), s.Column("route_text_color")
		for s.next() {
			key, ok := r.routeIDs.readNew(s, id)
			if !ok {
				continue
			}
			route := table.Route{
				ID: r.id(key), Type: table.None,
				Colour:     r.name(untranslated, []byte(parseColour(s.Field(colour)))),
				TextColour: r.name(untranslated, []byte(parseColour(s.Field(textColour)))),
			}
			var row routeRow
			route.Name, row.namedBy = r.routeName(s.Field(short), s.Field(long), s.Field(id))
			if row.agency, ok = r.agencyIDs.find(s.Field(agency)); !ok {
				row.agency = table.None
			}
			vehicle, known := parseRouteType(s.Field(kind))
			if !known {
				s.mend("unknown route_type, so counted as other", kind)
			}
			if n, ok := parseWhole(s.Field(kind)); ok && n <= math.MaxInt32 {
				route.Type = int32(n)
			}
			route.Mode, route.Vehicle = vehicle.mode, r.name(untranslated, []byte(vehicle.name))
			r.routeIDs.set(key, table.RouteIndex(len(r.routes)))
			r.routes = append(r.routes, row)
			r.table.Routes = append(r.table.Routes, route)
		}
	})
}

// routeName stores the first of a route's names that is not blank, and returns the field from which it came.
func (r *reader) routeName(short, long, id []byte) (table.TextIndex, field) {
	if name := r.name(routeShortName, short); name != 0 {
		return name, routeShortName
	}
	if name := r.name(routeLongName, long); name != 0 {
		return name, routeLongName
	}
	return r.name(untranslated, id), untranslated
}

// nameOperators gives each route its agency's name and id. It must run after the translations, which may replace the
// name's text. A route with no agency gets the feed's only agency, or else the feed's name.
func (r *reader) nameOperators() error {
	usual := r.name(untranslated, []byte(r.feed.Name))
	if len(r.feed.Agencies) == 1 {
		usual = cmp.Or(r.agencies...)
	}
	for i, row := range r.routes {
		route := &r.table.Routes[i]
		route.Agency = usual
		if row.agency != table.None {
			route.Agency, route.AgencyID = cmp.Or(r.agencies[row.agency], usual), r.agencyKeys[row.agency]
		} else if len(r.agencyKeys) == 1 {
			route.AgencyID = r.agencyKeys[0]
		}
	}
	return nil
}
