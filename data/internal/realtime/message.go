// Package realtime reads a GTFS-Realtime message, as protobuf or in its JSON form. It keeps the trip updates
// and the alerts, and of those only what perron uses.
//
// The generated bindings would do for protobuf, but take several times as long, and know neither the newer
// relationships nor the ways in which publishers spell the JSON.
package realtime

import (
	"bytes"
	"errors"
	"io"

	"perron/data/internal/charset"
	"perron/data/internal/limits"
)

// The types and their fields have the names of gtfs-realtime.proto, which is how JSON finds them.
//
//nolint:revive // as it says
type (
	Message struct {
		Header *Header
		Entity []Entity
	}
	Header struct{ Timestamp Number }
	Entity struct {
		IsDeleted  bool
		TripUpdate *TripUpdate
		Alert      *Alert
		Vehicle    *struct{} // its position, which is only counted
	}

	TripUpdate struct {
		Trip             Trip
		StopTimeUpdate   []StopUpdate
		Timestamp, Delay Number
		TripProperties   *Trip // has only an id, a date and a time
		Vehicle          Vehicle
	}
	Vehicle struct{ WheelchairAccessible Wheelchair }
	Trip    struct {
		TripID, RouteID, StartTime, StartDate Text
		DirectionID                           Number
		ScheduleRelationship                  TripRelationship
	}
	StopUpdate struct {
		StopSequence         Number
		StopID               Text
		Arrival, Departure   Event
		ScheduleRelationship StopRelationship
		StopTimeProperties   StopProperties
	}
	StopProperties struct {
		AssignedStopID          Text
		PickupType, DropOffType Pickup
	}
	Event struct{ Delay, Time, ScheduledTime Number }

	Alert struct {
		ActivePeriod                     []Period
		InformedEntity                   []Selector
		Effect                           Effect
		URL, HeaderText, DescriptionText Translated
	}
	Period   struct{ Start, End Number }
	Selector struct {
		AgencyID, RouteID, StopID Text
		RouteType, DirectionID    Number
		Trip                      Trip
	}
	Translated  struct{ Translation []Translation }
	Translation struct{ Text, Language Text }
)

// Text is an id or some words, as the message has them.
type Text string

// Number is one that may be absent.
type Number struct {
	Value int64
	Given bool
}

// lastMoment, in the year 3058, is less than any time of our days that is given in milliseconds.
const lastMoment = 1 << 35

// Moment returns a number as a Unix time, if it is one. Some publishers write 0 for none, and some milliseconds.
func (n Number) Moment() (int64, bool) {
	if n.Value >= lastMoment {
		n.Value /= 1000
	}
	return n.Value, n.Value > 0 && n.Value < lastMoment
}

// TripRelationship says how a trip stands to the timetable.
type TripRelationship int32

// The relationships of a trip.
const (
	Scheduled   TripRelationship = 0
	Added       TripRelationship = 1
	Unscheduled TripRelationship = 2
	Cancelled   TripRelationship = 3
	Replacement TripRelationship = 5
	Duplicated  TripRelationship = 6
	Deleted     TripRelationship = 7
	New         TripRelationship = 8
)

// StopRelationship says how a call stands to the timetable.
type StopRelationship int32

// The relationships of a call that is not simply made.
const (
	Skipped StopRelationship = 1
	NoData  StopRelationship = 2
)

// IsKnown reports whether a relationship is one of the specification's, which perron can follow.
func (r StopRelationship) IsKnown() bool { return r >= 0 && int(r) < len(stopRelationships) }

// Pickup says how riders get on at a call, or off.
type Pickup int32

// The values of a Pickup that is not the regular one.
const (
	NoPickup Pickup = iota + 1
	PhoneAgency
	CoordinateWithDriver
)

// Wheelchair says whether a vehicle takes wheelchairs.
type Wheelchair int32

// The values of a Wheelchair that overrule the timetable.
const (
	WheelchairUnknown Wheelchair = iota + 1
	WheelchairAccessible
	WheelchairInaccessible
)

// Effect is what an alert does to the service.
type Effect int32

// NoService is the effect of an alert about something that does not run.
const NoService Effect = 1

// The names of the values, by their numbers.
var (
	tripRelationships = []string{"SCHEDULED", "ADDED", "UNSCHEDULED", "CANCELED", "", "REPLACEMENT", "DUPLICATED", "DELETED", "NEW"}
	stopRelationships = []string{"SCHEDULED", "SKIPPED", "NO_DATA", "UNSCHEDULED"}
	pickups           = []string{"REGULAR", "NONE", "PHONE_AGENCY", "COORDINATE_WITH_DRIVER"}
	wheelchairs       = []string{"NO_VALUE", "UNKNOWN", "WHEELCHAIR_ACCESSIBLE", "WHEELCHAIR_INACCESSIBLE"}
	effects           = []string{
		"", "NO_SERVICE", "REDUCED_SERVICE", "SIGNIFICANT_DELAYS", "DETOUR", "ADDITIONAL_SERVICE", "MODIFIED_SERVICE",
		"OTHER_EFFECT", "UNKNOWN_EFFECT", "STOP_MOVED", "NO_EFFECT", "ACCESSIBILITY_ISSUE",
	}
)

// String returns the effect's name, such as NO_SERVICE, or "" if it has none.
func (e Effect) String() string {
	if e < 0 || int(e) >= len(effects) {
		return ""
	}
	return effects[e]
}

var (
	errEmpty     = errors.New("it is empty")
	errNoMessage = errors.New("it is no GTFS-Realtime message")
	errPage      = errors.New("it is a web page or XML, and no GTFS-Realtime message")
	errPacked    = errors.New("it is a packed file, and no GTFS-Realtime message")
	errCutShort  = errors.New("the message is damaged or cut short")
)

// Read returns the message in some bytes, which it does not keep.
func Read(b []byte) (*Message, error) {
	if err := limits.MessageBytes.Check(int64(len(b))); err != nil {
		return nil, err
	}
	m, err := readProtobuf(b)
	if err == nil && m.Header != nil || errors.As(err, &limits.Error{}) {
		return m, err
	}
	switch text := asText(b); {
	case len(text) == 0:
		return nil, errEmpty
	case text[0] == '{':
		return readJSON(text)
	case m.Header != nil:
		return nil, errCutShort
	case text[0] == '<':
		return nil, errPage
	case bytes.HasPrefix(b, []byte("PK")), bytes.HasPrefix(b, []byte("\x1f\x8b")), bytes.HasPrefix(b, []byte("BZh")):
		return nil, errPacked
	}
	return nil, errNoMessage
}

// asText returns some bytes as UTF-8, with no mark and no white space around them.
func asText(b []byte) []byte {
	if narrowed, wide := charset.Narrow(bytes.NewReader(b)); wide {
		b, _ = io.ReadAll(narrowed) // what does not decode is replaced
	}
	return bytes.TrimSpace(bytes.TrimPrefix(b, []byte(charset.Mark)))
}
