package cli

import (
	"cmp"
	"math"
	"slices"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/geo"
	"perron/ui/internal/wording/itinerary"
)

// The fields in this file are a promise to scripts: add to them, and change none.

type endJSON struct {
	Name string  `json:"name"`
	Ref  string  `json:"ref"`
	Lat  float64 `json:"lat"`
	Lon  float64 `json:"lon"`
}

func endOf(e data.End) endJSON { return endJSON{e.Name, e.Ref, e.Point.Lat, e.Point.Lon} }

type stopJSON struct {
	Feed     string  `json:"feed"`
	ID       string  `json:"id"`
	Name     string  `json:"name"`
	Platform string  `json:"platform,omitempty"`
	Code     string  `json:"code,omitempty"`
	Lat      float64 `json:"lat"`
	Lon      float64 `json:"lon"`

	ScheduledPlatform *string `json:"scheduled_platform,omitempty"`
	Wheelchair        string  `json:"wheelchair,omitempty"`
}

// provisions words what a feed states of wheelchairs and bikes. On a step-free ride, legOf turns "" into "unknown".
var provisions = [...]string{data.Unknown: "", data.Provided: "yes", data.NotProvided: "no"}

func stopOf(s data.Stop) stopJSON {
	return stopJSON{s.Feed, s.ID, s.Name, s.Platform, s.Code, s.Point.Lat, s.Point.Lon, nil, provisions[s.Wheelchair]}
}

// moment is a time, written as RFC 3339 has it.
type moment string

func momentOf(t time.Time) moment { return moment(t.Format(time.RFC3339)) }

type callJSON struct {
	stopJSON
	Arrive moment `json:"arrive"`
	Depart moment `json:"depart"`
	newsJSON
}

func callOf(c journey.Call) callJSON {
	return callJSON{calledAt(c.Stop, c.News), momentOf(c.Arrive), momentOf(c.Depart), newsOfCall(c)}
}

type tripJSON struct {
	Route    string `json:"route"`
	Headsign string `json:"headsign"`
	Agency   string `json:"agency"`
	TripID   string `json:"trip_id"`
	Number   string `json:"trip_short_name,omitempty"`
	Colour   string `json:"color,omitempty"`
	Vehicle  string `json:"vehicle"`

	Wheelchair string `json:"wheelchair,omitempty"`
	Bikes      string `json:"bikes,omitempty"`
}

func tripOf(t data.Trip) tripJSON {
	return tripJSON{t.Line.Name, t.Headsign, t.Line.Agency, t.ID, t.Number, t.Line.Colour, t.Line.Vehicle, provisions[t.Wheelchair], provisions[t.Bikes]}
}

// rideJSON is the part of a leg that only a ride has.
type rideJSON struct {
	tripJSON
	Stops []callJSON `json:"stops"`

	StaySeated bool       `json:"stay_seated,omitempty"`
	Passes     bool       `json:"passes,omitempty"`
	OtherParts []tripJSON `json:"other_parts,omitempty"`

	Notes      []string  `json:"notes,omitempty"`
	Pickup     string    `json:"pickup,omitempty"`
	DropOff    string    `json:"drop_off,omitempty"`
	StayAboard *callJSON `json:"stay_aboard,omitempty"`

	newsJSON
	ScheduledPlatform *string     `json:"scheduled_platform,omitempty"`
	Extra             bool        `json:"extra,omitempty"`
	CutShort          bool        `json:"cut_short,omitempty"`
	Alerts            []alertJSON `json:"alerts,omitempty"`

	IfMissed  *fallbackJSON `json:"if_missed,omitempty"`
	LastOfDay bool          `json:"last_of_day,omitempty"`
}

var arrangements = [...]string{data.Regular: "", data.Booked: "booked", data.OnRequest: "on_request"}

// walkJSON is the part of a leg that only a walk has.
type walkJSON struct {
	Metres    int  `json:"metres"`
	InStation bool `json:"in_station"`
	Straight  bool `json:"straight,omitempty"`
	Tight     bool `json:"tight,omitempty"`

	Streets   []string      `json:"streets,omitzero"`
	Stretches []stretchJSON `json:"stretches,omitempty"`
}

type stretchJSON struct {
	Name   string `json:"name,omitempty"`
	Kind   string `json:"kind"`
	Metres int    `json:"metres"`
}

func walkOf(leg *journey.Leg) *walkJSON {
	w := &walkJSON{Metres: int(math.Round(leg.Metres)), InStation: leg.InStation, Straight: leg.Straight, Tight: leg.Tight}
	if leg.Path != nil {
		w.Streets = []string{}
	}
	for _, s := range leg.Streets {
		w.Stretches = append(w.Stretches, stretchJSON{s.Name, s.Kind, int(math.Round(s.Metres))})
		if s.Name != "" {
			w.Streets = append(w.Streets, s.Name)
		}
	}
	w.Streets = slices.Compact(w.Streets)
	return w
}

type positionJSON struct {
	Lat float64 `json:"lat"`
	Lon float64 `json:"lon"`
}

func pathOf(points []geo.Point) (path []positionJSON) {
	for _, p := range points {
		path = append(path, positionJSON(p))
	}
	return path
}

type legJSON struct {
	Mode   string   `json:"mode"`
	From   stopJSON `json:"from"`
	To     stopJSON `json:"to"`
	Depart moment   `json:"depart"`
	Arrive moment   `json:"arrive"`
	*rideJSON
	*walkJSON
	Path []positionJSON `json:"path,omitempty"`
}

func legOf(leg *journey.Leg) legJSON {
	l := legJSON{Mode: leg.Mode.String(), From: calledAt(leg.From, leg.FromNews), To: calledAt(leg.To, leg.ToNews), Depart: momentOf(leg.Depart), Arrive: momentOf(leg.Arrive)}
	if !leg.IsRide() {
		l.walkJSON, l.Path = walkOf(leg), pathOf(leg.Path)
		return l
	}
	l.rideJSON = &rideJSON{tripJSON: tripOf(leg.Trip), Stops: []callJSON{}, StaySeated: leg.StaySeated, Passes: itinerary.Passes(leg)}
	l.Notes, l.Pickup, l.DropOff = itinerary.Notes(leg), arrangements[leg.Pickup], arrangements[leg.DropOff]
	l.newsJSON, l.ScheduledPlatform, l.Alerts = newsOfLeg(leg), l.From.ScheduledPlatform, alertsOf(leg.Alerts)
	l.Extra, l.CutShort = leg.Extra, leg.CutShort
	if leg.AskedStepFree {
		for _, provision := range []*string{&l.Wheelchair, &l.From.Wheelchair, &l.To.Wheelchair} {
			*provision = cmp.Or(*provision, "unknown")
		}
	}
	if leg.IfMissed != nil {
		l.IfMissed, l.LastOfDay = (*fallbackJSON)(leg.IfMissed), leg.IfMissed.Last
	}
	if leg.StayAboard != nil {
		l.StayAboard = new(callOf(*leg.StayAboard))
	}
	for _, part := range leg.OtherParts {
		l.OtherParts = append(l.OtherParts, tripOf(part))
	}
	for _, call := range itinerary.StopsOnTheWay(leg) {
		l.Stops = append(l.Stops, callOf(call))
	}
	return l
}

func legsOf(j journey.Journey) (legs []legJSON) {
	for i := range j.Legs {
		legs = append(legs, legOf(&j.Legs[i]))
	}
	return legs
}

type journeyJSON struct {
	Depart moment         `json:"depart"`
	Arrive moment         `json:"arrive"`
	Rides  int            `json:"rides"`
	Counts map[string]int `json:"counts"`
	Legs   []legJSON      `json:"legs"`
}

func journeyOf(j journey.Journey, r engine.Request) journeyJSON {
	result := journeyJSON{momentOf(j.Depart()), momentOf(j.Arrive()), j.Rides(), map[string]int{}, legsOf(j)}
	counted := pareto.EachMode
	if r.Kind == engine.TradeOffs {
		counted |= r.Pareto.Criteria &^ (1 << pareto.Rides) // the rides have a field of their own
	}
	for c := range counted.All() {
		result.Counts[c.String()] = c.Count(j, r.Pareto.ByHops)
	}
	return result
}

// searchJSON is what the result of every search has.
type searchJSON struct {
	From       endJSON         `json:"from"`
	At         moment          `json:"at"`
	Warnings   []string        `json:"warnings"`
	SearchUS   int64           `json:"search_us"`
	Conditions []conditionJSON `json:"conditions,omitempty"`
	Causes     []conditionJSON `json:"causes,omitempty"`
	Jointly    bool            `json:"jointly,omitempty"`
	liveJSON
}

// conditionJSON is a condition as a flag's name and value. A place with a namesake has its reference too.
type conditionJSON struct {
	Flag  string `json:"flag"`
	Value string `json:"value,omitempty"`
	Ref   string `json:"ref,omitempty"`
}

func conditionOf(q journey.Query, c journey.Condition) conditionJSON {
	o, item := c.In(q)
	switch {
	case isSwitch(o):
		return conditionJSON{Flag: o.Name}
	case c.Namesake > 0:
		return conditionJSON{o.Name, item.Text, item.Place.Ref}
	}
	return conditionJSON{Flag: o.Name, Value: item.Text}
}

func conditionsOf(q journey.Query, conditions []journey.Condition) (all []conditionJSON) {
	for _, c := range conditions {
		all = append(all, conditionOf(q, c))
	}
	return all
}

func searchOf(r answer) searchJSON {
	q := r.Request.Query
	return searchJSON{
		From: endOf(q.From), At: momentOf(q.At), Warnings: r.warnings, SearchUS: max(1, r.Took.Microseconds()),
		Conditions: conditionsOf(q, q.Conditions()), Causes: conditionsOf(q, r.Causes), Jointly: r.Jointly, liveJSON: liveOf(r.news, r.Alerts),
	}
}

type routeJSON struct {
	searchJSON
	To            endJSON       `json:"to"`
	Journeys      []journeyJSON `json:"journeys"`
	CompleteUntil moment        `json:"complete_until,omitempty"`
	Stopped       pareto.Limit  `json:"stopped,omitempty"`
	Next          *journeyJSON  `json:"next,omitempty"`
	Unconnected   bool          `json:"unconnected,omitempty"`
	Walk          *legJSON      `json:"walk,omitempty"`
	Cancelled     []legJSON     `json:"cancelled,omitempty"`
}

func routeResult(r answer) routeJSON {
	result := routeJSON{searchJSON: searchOf(r), To: endOf(r.Request.Query.To), Journeys: []journeyJSON{}, Unconnected: r.Unconnected, Stopped: r.Stopped}
	if r.Request.Kind == engine.TradeOffs {
		result.CompleteUntil, result.Stopped = completeUntil(r)
	}
	for _, j := range r.journeys() {
		one := journeyOf(j, r.Request)
		for i := 0; i < len(j.Legs) && r.shapes != nil; i++ {
			one.Legs[i].Path = pathOf(j.Legs[i].Course(r.shapes))
		}
		result.Journeys = append(result.Journeys, one)
	}
	if r.LookedOn && len(result.Journeys) > 0 {
		result.Journeys, result.Next = result.Journeys[:0], &result.Journeys[0]
	}
	if len(r.Walk.Legs) > 0 {
		result.Walk = new(legOf(&r.Walk.Legs[0]))
	}
	for i := range r.Cancelled {
		result.Cancelled = append(result.Cancelled, legOf(&r.Cancelled[i].Ride))
	}
	return result
}

// completeUntil says up to what time the listed trade-offs are exact. An empty list is exact up to the horizon.
func completeUntil(r answer) (moment, pareto.Limit) {
	set, q := r.TradeOffs, r.Request.Query
	if !r.LookedOn {
		return momentOf(set.CompleteUntil), set.Stopped
	}
	horizon := journey.Horizon
	if q.ArriveBy {
		horizon = -horizon
	}
	return momentOf(q.At.Add(horizon).In(set.CompleteUntil.Location())), ""
}
