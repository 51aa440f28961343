package live

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"perron/data/internal/gtfs"
	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// Alert is an operator's notice, as plain text.
type Alert struct {
	Operator                 string
	Header, Description, URL string
	Effect                   string
}

// alert is an Alert together with what it is about, and when it is active.
type alert struct {
	Alert
	feed      table.FeedIndex
	periods   []span // an alert with no periods is always active
	selectors []selector
	isGeneral bool // the alert is about a whole operator
}

// selector is an informed_entity of an alert, with its ids looked up. A ride must match everything that it names.
type selector struct {
	agency, tripID  string
	named           namedTrips         // the trips that tripID may stand for
	routes          []table.RouteIndex // up to two: the selector's own route_id, and its trip's route_id
	stops           []table.Node       // the stop or station of its stop_id, if it names any
	kind, direction realtime.Number
	day, leaves     realtime.Number // the trip's start_date and start_time
}

func alertsOf(m *realtime.Message) iter.Seq[*realtime.Alert] {
	return func(yield func(*realtime.Alert) bool) {
		for _, e := range m.Entity {
			if e.Alert != nil && !e.IsDeleted && !yield(e.Alert) {
				return
			}
		}
	}
}

// addAlerts adds to the layer each alert of m that is about anything in the current feed, and returns how many it
// added. at is the Unix time of the message.
func (a *applier) addAlerts(m Message, at int64) (added int) {
	languages := append([]string{m.Language}, a.Feeds[a.feed].Languages...)
	for given := range alertsOf(m.Message) {
		own := &alert{feed: a.feed}
		for _, s := range given.InformedEntity {
			isForTrip := s.StopID == "" && cmp.Or(s.Trip.TripID, s.Trip.StartTime) != ""
			if a.addSelector(own, s, m.Language) && isForTrip && given.Effect == realtime.NoService {
				a.closures = append(a.closures, closure{own, own.selectors[len(own.selectors)-1], s.Trip, at})
			}
		}
		if len(own.selectors) == 0 {
			continue
		}
		for _, period := range given.ActivePeriod {
			own.periods = append(own.periods, spanOf(period))
		}
		own.setTexts(given, languages)
		a.layer.alerts, added = append(a.layer.alerts, own), added+1
	}
	return added
}

// spanOf converts an alert's period, which excludes its end, to a span, which includes it.
func spanOf(p realtime.Period) span {
	s := span{cmp.Or(p.Start.Moment(), math.MinInt64), math.MaxInt64}
	if end := p.End.Moment(); end != 0 {
		s.to = end - 1
	}
	return s
}

// addSelector adds a selector to an alert, unless the selector names nothing, or names something that the feed lacks.
func (a *applier) addSelector(to *alert, given realtime.Selector, language string) (added bool) {
	s, known := a.resolve(given)
	route, hasAgency := a.agencies[s.agency][a.feed]
	if !hasAgency && s.agency != "" { // a feed with one agency may have no agency_id
		route = a.usualRoute(a.feed)
		known = known && a.Routes[route].AgencyID == 0
	}
	namesMore := s.tripID != "" || len(s.routes)+len(s.stops) > 0 || s.kind.Given || s.direction.Given
	if !known || !namesMore && s.agency == "" {
		return false
	}
	if !namesMore {
		to.isGeneral, to.Operator = true, a.LineOf(route, language).Agency
	}
	to.selectors = append(to.selectors, s)
	return true
}

func (a *applier) resolve(given realtime.Selector) (s selector, known bool) {
	trip := given.Trip
	s = selector{agency: idOf(given.AgencyID), tripID: idOf(trip.TripID), kind: given.RouteType, direction: cmp.Or(given.DirectionID, trip.DirectionID)}
	s.named = a.tripsNamed(trip.TripID)
	for _, id := range []realtime.Text{given.RouteID, trip.RouteID} {
		if route, ok := a.routes.find(a.feed, id); ok {
			s.routes = append(s.routes, route)
		} else if id != "" {
			return s, false
		}
	}
	if node, ok := a.findNode(given.StopID); ok {
		s.stops = []table.Node{node}
	} else if given.StopID != "" {
		return s, false
	}
	day, hasDate := gtfs.ParseDate(idOf(trip.StartDate))
	leaves, hasTime := gtfs.ParseTime(idOf(trip.StartTime))
	s.day, s.leaves = realtime.Number{Value: int64(day), Given: hasDate}, realtime.Number{Value: int64(leaves), Given: hasTime}
	return s, true
}

func (a *alert) isActive(from, to int64) bool {
	return len(a.periods) == 0 || slices.ContainsFunc(a.periods, func(p span) bool { return p.from <= to && p.to >= from })
}

// HasAlerts reports whether the layer has any alert.
func (l *Layer) HasAlerts() bool { return len(l.alerts) > 0 }

// GeneralAlerts returns the alerts about a whole operator that are active at any moment between two Unix times.
func (l *Layer) GeneralAlerts(from, to int64) []Alert {
	return l.activeAlerts(from, to, func(a *alert) bool { return a.isGeneral })
}

// AlertsFor returns the alerts for riders who get on or off a run at the given stops, between two Unix times. It leaves
// out the GeneralAlerts.
func (l *Layer) AlertsFor(run Identity, stops []table.StopIndex, from, to int64) []Alert {
	matches := func(s selector) bool {
		return l.isAboutRoute(&s, run) && l.isAboutTrip(&s, run) && l.isAboutStop(&s, stops)
	}
	return l.activeAlerts(from, to, func(a *alert) bool {
		return !a.isGeneral && a.feed == run.Feed && slices.ContainsFunc(a.selectors, matches)
	})
}

// mostAlerts is how many alerts are listed for one ride, or for all operators.
const mostAlerts = 100

// activeAlerts returns the wanted alerts, without repeats. Beyond mostAlerts, a last alert says how many are left out.
func (l *Layer) activeAlerts(from, to int64, wanted func(*alert) bool) (found []Alert) {
	seen := map[Alert]bool{}
	for _, a := range l.alerts {
		if a.isActive(from, to) && wanted(a) && !seen[a.Alert] {
			seen[a.Alert], found = true, append(found, a.Alert)
		}
	}
	if len(found) <= mostAlerts+1 {
		return found
	}
	return append(found[:mostAlerts:mostAlerts], Alert{Header: fmt.Sprintf("%d more alerts are not shown", len(found)-mostAlerts)})
}

func agrees(named realtime.Number, own int64) bool { return !named.Given || named.Value == own }

func (l *Layer) isAboutRoute(s *selector, run Identity) bool {
	if run.Route == table.None {
		return len(s.routes) == 0 && !s.kind.Given
	}
	route := &l.Table.Routes[run.Route]
	isOther := func(named table.RouteIndex) bool { return named != run.Route }
	ofAgency := s.agency == "" || route.AgencyID == 0 || string(l.Table.Texts.Of(route.AgencyID)) == s.agency
	return !slices.ContainsFunc(s.routes, isOther) && ofAgency && agrees(s.kind, int64(route.Type))
}

func (l *Layer) isAboutTrip(s *selector, run Identity) bool {
	if !agrees(s.direction, int64(run.Direction)) {
		return false
	}
	if run.Like == table.None || run.TripID != "" {
		return s.tripID == run.TripID || s.tripID == "" && !s.leaves.Given
	}
	planned := &l.Table.Runs[run.Like]
	hasID := l.index.tripOn(s.named, run.Day) == planned.Trip
	if hasID && !planned.Repeated {
		return agrees(s.day, int64(run.Day))
	}
	return (hasID || s.tripID == "") && agrees(s.day, int64(run.Day)) && agrees(s.leaves, int64(planned.Start))
}

func (l *Layer) isAboutStop(s *selector, stops []table.StopIndex) bool {
	return len(s.stops) == 0 || slices.ContainsFunc(stops, func(stop table.StopIndex) bool { return l.Table.Holds(s.stops[0], stop) })
}
