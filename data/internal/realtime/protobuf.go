package realtime

import (
	"cmp"
	"slices"

	"perron/data/internal/limits"
	"perron/data/internal/wire"
)

// decoder reads the protobuf form. The field numbers in its methods come from gtfs-realtime.proto.
type decoder struct {
	wire.Reader
	parts int64        // counts against limits.MessageParts
	stops []StopUpdate // a buffer for the current trip update
}

// readProtobuf returns as much of a message as it could read, with any error that stopped it.
func readProtobuf(b []byte) (*Message, error) {
	var d decoder
	m := new(Message)
	for name, f := range d.Fields(b) {
		switch name {
		case 1:
			m.Header = d.header(f.Bytes)
		case 2:
			m.Entity = append(m.Entity, d.entity(d.part(f)))
		}
	}
	return m, d.Err
}

// part counts one element of a repeated field against limits.MessageParts, and returns the element's bytes.
func (d *decoder) part(f wire.Field) []byte {
	d.parts++
	d.Err = cmp.Or(d.Err, limits.MessageParts.Check(d.parts))
	return f.Bytes
}

func number(f wire.Field) Number   { return Number{int64(f.Number), true} }
func signed32(f wire.Field) Number { return Number{int64(int32(f.Number)), true} }

// header returns nil if b is not a valid header, which tells Read that the bytes are not protobuf.
func (d *decoder) header(b []byte) *Header {
	var h Header
	for name, f := range d.Fields(b) {
		if name == 3 {
			h.Timestamp = number(f)
		}
	}
	if d.Err != nil {
		return nil
	}
	return &h
}

func (d *decoder) entity(b []byte) (e Entity) {
	for name, f := range d.Fields(b) {
		switch name {
		case 2:
			e.IsDeleted = f.Number != 0
		case 3:
			e.TripUpdate = d.tripUpdate(f.Bytes)
		case 4:
			e.Vehicle = &struct{}{}
		case 5:
			e.Alert = d.alert(f.Bytes)
		}
	}
	return e
}

func (d *decoder) tripUpdate(b []byte) *TripUpdate {
	u := new(TripUpdate)
	d.stops = d.stops[:0]
	for name, f := range d.Fields(b) {
		switch name {
		case 1:
			u.Trip = d.trip(f.Bytes)
		case 2:
			d.stops = append(d.stops, d.stopUpdate(d.part(f)))
		case 3:
			u.Vehicle = d.vehicle(f.Bytes)
		case 4:
			u.Timestamp = number(f)
		case 5:
			u.Delay = signed32(f)
		case 6:
			u.TripProperties = d.tripProperties(f.Bytes)
		}
	}
	u.StopTimeUpdate = slices.Clone(d.stops)
	return u
}

func (d *decoder) trip(b []byte) (t Trip) {
	for name, f := range d.Fields(b) {
		switch name {
		case 1:
			t.TripID = Text(f.Bytes)
		case 2:
			t.StartTime = Text(f.Bytes)
		case 3:
			t.StartDate = Text(f.Bytes)
		case 4:
			t.ScheduleRelationship = TripRelationship(f.Number)
		case 5:
			t.RouteID = Text(f.Bytes)
		case 6:
			t.DirectionID = number(f)
		}
	}
	return t
}

func (d *decoder) tripProperties(b []byte) *Trip {
	t := new(Trip)
	for name, f := range d.Fields(b) {
		switch name {
		case 1:
			t.TripID = Text(f.Bytes)
		case 2:
			t.StartDate = Text(f.Bytes)
		case 3:
			t.StartTime = Text(f.Bytes)
		}
	}
	return t
}

func (d *decoder) stopUpdate(b []byte) (s StopUpdate) {
	for name, f := range d.Fields(b) {
		switch name {
		case 1:
			s.StopSequence = number(f)
		case 2:
			s.Arrival = d.event(f.Bytes)
		case 3:
			s.Departure = d.event(f.Bytes)
		case 4:
			s.StopID = Text(f.Bytes)
		case 5:
			s.ScheduleRelationship = StopRelationship(f.Number)
		case 6:
			s.StopTimeProperties = d.stopProperties(f.Bytes)
		}
	}
	return s
}

func (d *decoder) stopProperties(b []byte) (p StopProperties) {
	for name, f := range d.Fields(b) {
		switch name {
		case 1:
			p.AssignedStopID = Text(f.Bytes)
		case 3:
			p.PickupType = Pickup(f.Number)
		case 4:
			p.DropOffType = Pickup(f.Number)
		}
	}
	return p
}

func (d *decoder) vehicle(b []byte) (v Vehicle) {
	for name, f := range d.Fields(b) {
		if name == 4 {
			v.WheelchairAccessible = Wheelchair(f.Number)
		}
	}
	return v
}

func (d *decoder) event(b []byte) (e Event) {
	for name, f := range d.Fields(b) {
		switch name {
		case 1:
			e.Delay = signed32(f)
		case 2:
			e.Time = number(f)
		case 4:
			e.ScheduledTime = number(f)
		}
	}
	return e
}

func (d *decoder) alert(b []byte) *Alert {
	a := new(Alert)
	for name, f := range d.Fields(b) {
		switch name {
		case 1:
			a.ActivePeriod = append(a.ActivePeriod, d.period(d.part(f)))
		case 5:
			a.InformedEntity = append(a.InformedEntity, d.selector(d.part(f)))
		case 7:
			a.Effect = Effect(f.Number)
		case 8:
			a.URL = d.translated(f.Bytes)
		case 10:
			a.HeaderText = d.translated(f.Bytes)
		case 11:
			a.DescriptionText = d.translated(f.Bytes)
		}
	}
	return a
}

func (d *decoder) period(b []byte) (p Period) {
	for name, f := range d.Fields(b) {
		switch name {
		case 1:
			p.Start = number(f)
		case 2:
			p.End = number(f)
		}
	}
	return p
}

func (d *decoder) selector(b []byte) (s Selector) {
	for name, f := range d.Fields(b) {
		switch name {
		case 1:
			s.AgencyID = Text(f.Bytes)
		case 2:
			s.RouteID = Text(f.Bytes)
		case 3:
			s.RouteType = signed32(f)
		case 4:
			s.Trip = d.trip(f.Bytes)
		case 5:
			s.StopID = Text(f.Bytes)
		case 6:
			s.DirectionID = number(f)
		}
	}
	return s
}

func (d *decoder) translated(b []byte) (t Translated) {
	for name, f := range d.Fields(b) {
		if name == 1 {
			t.Translation = append(t.Translation, d.translation(d.part(f)))
		}
	}
	return t
}

func (d *decoder) translation(b []byte) (t Translation) {
	for name, f := range d.Fields(b) {
		switch name {
		case 1:
			t.Text = Text(f.Bytes)
		case 2:
			t.Language = Text(f.Bytes)
		}
	}
	return t
}
