package realtime

import (
	"slices"
	"strings"

	"perron/data/internal/limits"
	"perron/data/internal/wire"
)

// decoder reads the protobuf form.
type decoder struct {
	wire.Reader
	parts int64           // counts against limits.MessageParts
	stops []StopUpdate    // a buffer for the current trip update
	texts strings.Builder // all texts end to end, which spares an allocation for each text
}

// readProtobuf returns as much of a message as it could read, with any error that stopped it.
func readProtobuf(b []byte) (*Message, error) {
	var d decoder
	d.texts.Grow(len(b))
	m := new(Message)
	d.message(b, fields{1: &m.Header, 2: &m.Entity})
	return m, d.Err
}

// fields points to the variable for each field that perron uses, by the field's number in gtfs-realtime.proto.
type fields []any

// These types mark the variables whose own type does not tell how to read their field.
type (
	signed32       Number // a Number that the message has as an int32
	tripProperties *Trip  // a Trip whose fields have other numbers
)

// message reads the fields of a message into their variables. The type of a variable says how its field is read.
func (d *decoder) message(b []byte, into fields) {
	for name, f := range d.Fields(b) {
		if int(name) >= len(into) {
			continue
		}
		switch v := into[name].(type) {
		case nil: // perron does not use the field
		case *Text:
			d.texts.Write(f.Bytes)
			*v = Text(d.texts.String()[d.texts.Len()-len(f.Bytes):])
		case *bool:
			*v = f.Number != 0
		case *int32:
			*v = int32(f.Number)
		case *Number:
			*v = Number{int64(f.Number), true}
		case *signed32:
			*v = signed32{int64(int32(f.Number)), true}
		default:
			d.nested(f.Bytes, v)
		}
	}
}

// nested reads a message that is the value of a field. The message is appended if the variable is a slice, and
// otherwise replaces any earlier value.
func (d *decoder) nested(b []byte, variable any) {
	switch v := variable.(type) {
	case **Header:
		d.message(b, fields{3: &fresh(v).Timestamp})
		if d.Err != nil {
			*v = nil // tells Read that the bytes are not protobuf
		}
	case *[]Entity:
		e := appended(d, v)
		d.message(b, fields{2: &e.IsDeleted, 3: &e.TripUpdate, 4: &e.Vehicle, 5: &e.Alert})
	case **struct{}: // a vehicle position
		fresh(v)

	case **TripUpdate:
		u := fresh(v)
		d.stops = d.stops[:0]
		d.message(b, fields{
			1: &u.Trip, 2: &d.stops, 3: &u.Vehicle, 4: &u.Timestamp, 5: (*signed32)(&u.Delay), 6: (*tripProperties)(&u.TripProperties),
		})
		u.StopTimeUpdate = slices.Clone(d.stops)
	case *Trip:
		*v = Trip{}
		d.message(b, fields{1: &v.TripID, 2: &v.StartTime, 3: &v.StartDate, 4: (*int32)(&v.ScheduleRelationship), 5: &v.RouteID, 6: &v.DirectionID})
	case *tripProperties:
		t := fresh((**Trip)(v))
		d.message(b, fields{1: &t.TripID, 2: &t.StartDate, 3: &t.StartTime})
	case *Vehicle:
		*v = Vehicle{}
		d.message(b, fields{4: (*int32)(&v.WheelchairAccessible)})
	case *[]StopUpdate:
		s := appended(d, v)
		d.message(b, fields{1: &s.StopSequence, 2: &s.Arrival, 3: &s.Departure, 4: &s.StopID, 5: (*int32)(&s.ScheduleRelationship), 6: &s.StopTimeProperties})
	case *Event:
		*v = Event{}
		d.message(b, fields{1: (*signed32)(&v.Delay), 2: &v.Time, 4: &v.ScheduledTime})
	case *StopProperties:
		*v = StopProperties{}
		d.message(b, fields{1: &v.AssignedStopID, 3: (*int32)(&v.PickupType), 4: (*int32)(&v.DropOffType)})

	case **Alert:
		a := fresh(v)
		d.message(b, fields{1: &a.ActivePeriod, 5: &a.InformedEntity, 7: (*int32)(&a.Effect), 8: &a.URL, 10: &a.HeaderText, 11: &a.DescriptionText})
	case *[]Period:
		p := appended(d, v)
		d.message(b, fields{1: &p.Start, 2: &p.End})
	case *[]Selector:
		s := appended(d, v)
		d.message(b, fields{1: &s.AgencyID, 2: &s.RouteID, 3: (*signed32)(&s.RouteType), 4: &s.Trip, 5: &s.StopID, 6: &s.DirectionID})
	case *Translated:
		*v = Translated{}
		d.message(b, fields{1: &v.Translation})
	case *[]Translation:
		t := appended(d, v)
		d.message(b, fields{1: &t.Text, 2: &t.Language})
	}
}

// fresh points a variable at a new zero value, and returns that value.
func fresh[V any](variable **V) *V {
	*variable = new(V)
	return *variable
}

// appended adds a zero element to a repeated field, counts the element against limits.MessageParts, and returns it.
func appended[V any](d *decoder, all *[]V) *V {
	d.parts++
	d.Err = limits.MessageParts.Check(d.parts) // no field is read after an error, so none is overwritten
	*all = append(*all, make([]V, 1)...)
	return &(*all)[len(*all)-1]
}
