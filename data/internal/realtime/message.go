// Package realtime reads a GTFS-Realtime message, as protobuf or in its JSON form. It keeps only the fields of trip
// updates and alerts that perron uses.
//
// The generated bindings could read protobuf, but take several times as long. They also know neither the newer schedule
// relationships nor the ways in which publishers spell the JSON.
package realtime

import (
	"bytes"
	"errors"
	"io"

	"perron/data/internal/charset"
	"perron/data/internal/limits"
)

// These types mirror gtfs-realtime.proto, which documents them. encoding/json finds the fields by those names.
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
		Vehicle    *struct{} // a vehicle position, which is only counted
	}

	TripUpdate struct {
		Trip             Trip
		StopTimeUpdate   []StopUpdate
		Timestamp, Delay Number
		TripProperties   *Trip // has only TripID, StartDate and StartTime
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

// Text is an id or a text from a message. It has not been cleaned, so it is not safe to print.
type Text string

// Number is an integer that a message may leave out.
type Number struct {
	Value int64
	Given bool
}

// lastMoment tells seconds from milliseconds: as seconds it is in the year 3058, and as milliseconds in 1971.
const lastMoment = 1 << 35

// Moment returns the number as a Unix time in seconds, or 0 if it is absent or not a valid time. Some publishers
// write milliseconds.
func (n Number) Moment() int64 {
	if n.Value >= lastMoment {
		n.Value /= 1000
	}
	if n.Value < 0 || n.Value >= lastMoment {
		return 0
	}
	return n.Value
}

// TripRelationship is a trip's schedule_relationship: how the trip relates to the timetable.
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

// StopRelationship is a stop update's schedule_relationship: how the call relates to the timetable.
type StopRelationship int32

// The relationships of a call that need special handling.
const (
	Skipped StopRelationship = 1
	NoData  StopRelationship = 2
)

// IsKnown reports whether the specification defines the relationship, so that perron knows what it means.
func (r StopRelationship) IsKnown() bool { return r >= 0 && int(r) < len(stopRelationships) }

// Pickup is a pickup_type or a drop_off_type: how riders get on or off at a call.
type Pickup int32

// The values of Pickup other than 0, which is a regular pickup or drop-off.
const (
	NoPickup Pickup = iota + 1
	PhoneAgency
	CoordinateWithDriver
)

// Wheelchair says whether a vehicle takes wheelchairs.
type Wheelchair int32

// The values of Wheelchair other than 0. Each overrules the timetable.
const (
	WheelchairUnknown Wheelchair = iota + 1
	WheelchairAccessible
	WheelchairInaccessible
)

// Effect is what an alert does to the service.
type Effect int32

// NoService is the effect of an alert about something that does not run.
const NoService Effect = 1

// The names of each enum's values, indexed by their numbers.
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

// String returns the effect's name, such as NO_SERVICE, or "" for an absent or unknown effect.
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

// Read parses a message in protobuf or JSON. The result does not refer to b.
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

// asText returns b as UTF-8, without a byte-order mark or surrounding white space.
func asText(b []byte) []byte {
	if narrowed, wide := charset.Narrow(bytes.NewReader(b)); wide {
		b, _ = io.ReadAll(narrowed) // bytes that do not decode become U+FFFD
	}
	return bytes.TrimSpace(bytes.TrimPrefix(b, []byte(charset.Mark)))
}
