// Package table is the compiled timetable: flat arrays of pointer-free records that refer to each
// other by typed indices, so that a file mapped into memory serves as it is.
package table

import (
	"bytes"
	"cmp"

	"perron/geo"
)

// Each kind of index has a type of its own.
//
//nolint:revive // the names need no comments
type (
	FeedIndex      int32
	StopIndex      int32
	StationIndex   int32
	PlaceIndex     int32
	RouteIndex     int32
	TripIndex      int32
	RunIndex       int32
	LaneIndex      int32
	ServiceIndex   int32
	PeriodIndex    int32
	CallIndex      int32
	TimesIndex     int32
	ListingIndex   int32
	ExceptionIndex int32
	NameIndex      int32
	WordIndex      int32
	StreetIndex    int32  // in a map
	ZoneIndex      uint16 // in the Zones of a feed
)

// None is the index that refers to nothing.
const None = -1

// Seconds is a length of time, or a time counted from a stated moment.
type Seconds int32

// Table is the timetable of one or more feeds.
type Table struct {
	Feeds        []Feed
	Texts        Texts
	Translations []Translation // by Text

	Stops     []Stop   // neighbours together
	Numbering []uint64 // a single hash of the stops in their order
	Stations  []Station
	Platforms Lists[StationIndex, StopIndex]
	ByID      []Node // every stop and station, by its id
	ByCode    []Node // the stops and stations that have a code, by the code in lower case

	Routes     []Route
	Trips      []Trip
	Calls      []Call
	Times      []Times
	Listings   []Listing
	Runs       []Run // by feed, then by Start
	Services   []Service
	Periods    []Period
	Exceptions []Exception

	Transfers []Transfer
	Links     []Link     // by From
	BlockRuns []RunIndex // the runs of one block after another, by Start
	Seats     []RunIndex // the runs that some link leads into, by Trip and then by Start
	Overrides []Override // by Trip

	Joins Lists[StopIndex, Join] // no list at all unless some stop joins a street
	Graph Graph                  // under UsualWalking

	Places      []Place // busiest first
	PlaceStops  Lists[PlaceIndex, StopIndex]
	PlaceRoutes Lists[PlaceIndex, RouteIndex] // one route for each line name, busiest first
	Names       []Name                        // by Place
	NameWords   Lists[NameIndex, WordIndex]
	Words       Lists[WordIndex, byte] // folded, distinct and sorted
}

// Stop is where vehicles call.
type Stop struct {
	Point              geo.Point
	ID, Name, Platform TextIndex
	Code               TextIndex // the stop_code that the public sees
	Feed               FeedIndex
	Station            StationIndex
	Place              PlaceIndex
	Zone               ZoneIndex
	Served             bool // some trip lets riders on or off
	Wheelchair         Provision
}

// Station stands for its stops.
type Station struct {
	ID, Name, Code TextIndex
	Feed           FeedIndex
}

// Node is a stop or a station: a StopIndex, or the complement of a StationIndex.
type Node int32

// Node returns the node of a station.
func (s StationIndex) Node() Node { return Node(^s) }

// Station returns the station that n refers to. It reports false if n is a stop.
func (n Node) Station() (StationIndex, bool) { return StationIndex(^n), n < 0 }

// StopsOf returns the stops that a node stands for.
func (t *Table) StopsOf(n Node) []StopIndex {
	if station, ok := n.Station(); ok {
		return t.Platforms.Of(station)
	}
	return []StopIndex{StopIndex(n)}
}

// Identity returns a node's id, name, code and feed.
func (t *Table) Identity(n Node) Station {
	if station, ok := n.Station(); ok {
		return t.Stations[station]
	}
	return Station{t.Stops[n].ID, t.Stops[n].Name, t.Stops[n].Code, t.Stops[n].Feed}
}

// Points returns the position of each stop.
func (t *Table) Points() []geo.Point {
	points := make([]geo.Point, len(t.Stops))
	for i := range t.Stops {
		points[i] = t.Stops[i].Point
	}
	return points
}

// Route is a line as the public knows it.
type Route struct {
	Name, Agency       TextIndex
	Colour, TextColour TextIndex // "#rrggbb" or empty
	Vehicle            TextIndex
	Mode               Mode

	// Live messages name a route by these fields.
	Feed         FeedIndex
	ID, AgencyID TextIndex
	Type         int32 // its route_type, or None
}

// Line is a route as the public knows it, in one language.
type Line struct {
	Name, Agency       string
	Mode               Mode
	Colour, TextColour string
	Vehicle            string
}

// LineOf returns the line of a route, with its names in some language.
func (t *Table) LineOf(i RouteIndex, language string) Line {
	r := &t.Routes[i]
	return Line{t.Translate(r.Name, language), t.Translate(r.Agency, language), r.Mode, t.Text(r.Colour), t.Text(r.TextColour), t.Text(r.Vehicle)}
}

// Trip is a sequence of calls with their times and listings. Trips share equal sequences of all three.
type Trip struct {
	ID, Headsign, Number TextIndex
	Route                RouteIndex
	Calls                CallIndex
	Times                TimesIndex
	Listings             ListingIndex
	Length               int32
}

// CallsOf returns a trip's calls and their times.
func (t *Table) CallsOf(trip *Trip) ([]Call, []Times) {
	return t.Calls[trip.Calls:][:trip.Length], t.Times[trip.Times:][:trip.Length]
}

// Listing is what stop_times.txt says of a call that only live messages need.
type Listing struct {
	Sequence uint32
	// Layover is the time from the arrival to the departure at a trip's first or last call, which Times leave out.
	Layover Seconds
}

// ListingsOf returns the listing of each of a trip's calls.
func (t *Table) ListingsOf(trip *Trip) []Listing { return t.Listings[trip.Listings:][:trip.Length] }

// Serving returns, by stop, whether some call lets riders on there, and whether some lets them off.
func (t *Table) Serving() (boards, alights []bool) {
	boards, alights = make([]bool, len(t.Stops)), make([]bool, len(t.Stops))
	for _, call := range t.Calls {
		boards[call.Stop] = boards[call.Stop] || call.Board
		alights[call.Stop] = alights[call.Stop] || call.Alight
	}
	return boards, alights
}

// HeadsignAt returns a trip's headsign as it leaves a call. A headsign that only names the call's own stop counts as
// empty.
func (t *Table) HeadsignAt(trip *Trip, call *Call) TextIndex {
	headsign := cmp.Or(call.headsign, trip.Headsign)
	if bytes.Equal(t.Texts.Of(headsign), t.Texts.Of(t.Stops[call.Stop].Name)) {
		return 0
	}
	return headsign
}

// Call is a trip's visit to a stop.
type Call struct {
	Stop          StopIndex
	headsign      TextIndex
	Board, Alight bool
	// The two arrangements fill the record up, so that it has no hidden padding: calls are hashed as bytes.
	pickup, dropOff Arrangement
}

// Arrangement is what a rider must do for a vehicle to stop.
type Arrangement uint8

// The arrangements.
const (
	Regular   Arrangement = iota
	Booked                // with the operator, beforehand
	OnRequest             // with the driver
)

// WithArrangements returns c with an arrangement for boarding and an arrangement for alighting.
func WithArrangements(c Call, pickup, dropOff Arrangement) Call {
	c.pickup, c.dropOff = pickup, dropOff
	return c
}

// ArrangementsOf returns what riders must do to board at a call, and to alight there.
func ArrangementsOf(c Call) (pickup, dropOff Arrangement) { return c.pickup, c.dropOff }

// WithHeadsign returns c with a headsign that replaces the trip's headsign at that call.
func WithHeadsign(c Call, headsign TextIndex) Call {
	c.headsign = headsign
	return c
}

// HeadsignOf returns the headsign of a call. A method would become public, since package data exports Call.
func HeadsignOf(c Call) TextIndex { return c.headsign }

// Times are the arrival and the departure at a call, counted from the trip's first departure.
type Times struct {
	Arrive, Depart Seconds
}

// Place is what a traveller calls a stop.
type Place struct {
	Point  geo.Point
	Name   TextIndex  // the name of a stop or a station, perhaps with a platform at its end
	Near   PlaceIndex // a large place nearby, if other places have this name
	Weight float32    // how busy the place is
	Modes  Modes
	Pole   Pole
}

// Pole says which end of a name to leave off, where the names of a place's stops differ only by their poles. A name
// ends in up to two numbers or letters, as "Tullinkulma 1 L" does.
type Pole uint8

// The pole is no part of the name, or starts at the first of those numbers or letters, or at the second.
const (
	NoPole Pole = iota
	FromFirst
	FromSecond
)

// Name is one of the names under which a place is found.
type Name struct {
	Place          PlaceIndex
	Text, Language TextIndex // Language is empty for the feed's own language
	Pole           Pole      // what to leave off the end of Text
}
