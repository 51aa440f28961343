package realtime

import (
	"bytes"
	"errors"
	"reflect"
	"strings"
	"testing"

	bindings "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"golang.org/x/text/encoding/unicode"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	"perron/data/internal/limits"
)

// sample has a distinct value in each field that perron uses and the bindings know, and some unused fields.
const sample = `
header { gtfs_realtime_version: "2.0" incrementality: DIFFERENTIAL timestamp: 1799823000 }
entity { id: "1" is_deleted: true vehicle { position { latitude: 50 longitude: 4 } } }
entity { id: "2" trip_update {
	trip { trip_id: "t_1" route_id: "r" direction_id: 1 start_time: "25:00:00" start_date: "20270113" schedule_relationship: DUPLICATED }
	timestamp: 1799823001 delay: -30 vehicle { label: "x" }
	trip_properties { trip_id: "t2" start_date: "20270114" start_time: "08:00:00" }
	stop_time_update { stop_sequence: 0 stop_id: "s" arrival { delay: -1 time: 1799823002 } departure { delay: 0 time: 1799823003 uncertainty: 5 } }
	stop_time_update { schedule_relationship: NO_DATA stop_time_properties { assigned_stop_id: "p" } }
} }
entity { id: "3" alert {
	active_period { start: 1799823004 end: 1799823005 } effect: DETOUR cause: STRIKE
	informed_entity { agency_id: "a" route_id: "q" route_type: 0 direction_id: 1 stop_id: "u" trip { trip_id: "t3" } }
	url { translation { text: "https://example.org" } }
	header_text { translation { text: "Grève \"x_y\": z" language: "fr" } }
	description_text { translation { text: "Staking" language: "nl" } }
} }`

func given(n int64) Number { return Number{n, true} }

var sampleRead = &Message{&Header{given(1799823000)}, []Entity{
	{IsDeleted: true, Vehicle: &struct{}{}},
	{TripUpdate: &TripUpdate{
		Trip:      Trip{"t_1", "r", "25:00:00", "20270113", given(1), Duplicated},
		Timestamp: given(1799823001), Delay: given(-30), TripProperties: &Trip{TripID: "t2", StartDate: "20270114", StartTime: "08:00:00"},
		StopTimeUpdate: []StopUpdate{
			{StopSequence: given(0), StopID: "s", Arrival: Event{Delay: given(-1), Time: given(1799823002)}, Departure: Event{Delay: given(0), Time: given(1799823003)}},
			{ScheduleRelationship: NoData, StopTimeProperties: StopProperties{AssignedStopID: "p"}},
		},
	}},
	{Alert: &Alert{
		[]Period{{given(1799823004), given(1799823005)}}, []Selector{{"a", "q", "u", given(0), given(1), Trip{TripID: "t3"}}}, 4,
		Translated{[]Translation{{"https://example.org", ""}}}, Translated{[]Translation{{`Grève "x_y": z`, "fr"}}}, Translated{[]Translation{{"Staking", "nl"}}},
	}},
}}

// written returns the sample as the published bindings write it with marshal.
func written(t *testing.T, marshal func(proto.Message) ([]byte, error)) []byte {
	t.Helper()
	var m bindings.FeedMessage
	err := prototext.Unmarshal([]byte(sample), &m)
	b, marshalErr := marshal(&m)
	if err = errors.Join(err, marshalErr); err != nil {
		t.Fatal(err)
	}
	return b
}

func TestEveryFormReadsTheSame(t *testing.T) {
	text := written(t, protojson.Marshal)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(text)
	for name, b := range map[string][]byte{
		"protobuf":           written(t, proto.Marshal),
		"JSON":               text,
		"names and numbers":  written(t, protojson.MarshalOptions{UseProtoNames: true, UseEnumNumbers: true, Multiline: true}.Marshal),
		"a mark and a break": append([]byte("\ufeff\n"), text...),
		"UTF-16":             wide,
		"halves":             bytes.ReplaceAll(text, []byte(`"1799823002"`), []byte(`{"low": 1799823002, "high": 0, "unsigned": false}`)),
		"a fraction":         bytes.ReplaceAll(text, []byte(`-30`), []byte(`-30.0`)),
	} {
		if m, err := Read(b); err != nil || !reflect.DeepEqual(m, sampleRead) {
			t.Errorf("%s: got %+v (%v)", name, m, err)
		}
	}
}

func TestTheFieldsThatAreNewerThanTheBindings(t *testing.T) {
	number := func(name protowire.Number, value uint64) []byte {
		return protowire.AppendVarint(protowire.AppendTag(nil, name, protowire.VarintType), value)
	}
	nested := func(name protowire.Number, fields ...[]byte) []byte {
		return protowire.AppendBytes(protowire.AppendTag(nil, name, protowire.BytesType), bytes.Join(fields, nil))
	}
	stop := nested(2, nested(2, number(4, 1799823002)), nested(6, number(3, 1), number(4, 3)))
	want := &TripUpdate{Vehicle: Vehicle{WheelchairInaccessible}, StopTimeUpdate: []StopUpdate{
		{Arrival: Event{ScheduledTime: given(1799823002)}, StopTimeProperties: StopProperties{PickupType: NoPickup, DropOffType: CoordinateWithDriver}},
	}}
	for _, b := range [][]byte{
		append(nested(1), nested(2, nested(3, stop, nested(3, number(4, 3))))...),
		[]byte(`{"entity": [{"trip_update": {"vehicle": {"wheelchair_accessible": "WHEELCHAIR_INACCESSIBLE"}, "stop_time_update": [
			{"arrival": {"scheduled_time": "1799823002"}, "stop_time_properties": {"pickup_type": "NONE", "drop_off_type": 3}}]}}]}`),
	} {
		if m, err := Read(b); err != nil || !reflect.DeepEqual(m.Entity[0].TripUpdate, want) {
			t.Errorf("%q: got %+v (%v)", b, m, err)
		}
	}
}

func TestJSONAsPublishersWriteIt(t *testing.T) {
	m, err := Read([]byte(`{"entity": [{"tripUpdate": {"trip": {"tripId": 12, "routeId": null, "scheduleRelationship": "NEW"},
		"delay": null, "timestamp": {"low": -2000000000, "high": 0}}}]}`))
	if want := (&TripUpdate{Trip: Trip{TripID: "12", ScheduleRelationship: New}, Timestamp: given(1<<32 - 2e9)}); err != nil || !reflect.DeepEqual(m.Entity[0].TripUpdate, want) {
		t.Errorf("got %+v (%v)", m, err)
	}
}

func TestTheErrorSaysWhatCameInsteadOfAMessage(t *testing.T) {
	whole := written(t, proto.Marshal)
	for text, want := range map[string]string{
		"": "empty", " \n": "empty", "<html>Quota spent</html>": "web page", "\n<!DOCTYPE html>": "web page", "Forbidden": "no GTFS-Realtime message",
		"PK\x03\x04": "packed", "\x1f\x8b\x08": "packed", string(whole[:len(whole)-3]): "cut short",
		`{"statusCode": 429}`: "no header", "{\n\"entity\": [": "on line 2", `{"entity": {}}`: "Entity is of the wrong kind",
		`{"header": {"timestamp": "noon"}}`: `"noon" is not a number`,
	} {
		if _, err := Read([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestAMessageBeyondALimitIsRefused(t *testing.T) {
	for _, limit := range []*limits.Limit{&limits.MessageBytes, &limits.MessageParts} {
		usual := limit.Most
		limit.Most = 5
		for _, b := range [][]byte{written(t, proto.Marshal), written(t, protojson.Marshal)} {
			if _, err := Read(b); err == nil || !strings.Contains(err.Error(), limit.What) {
				t.Errorf("got %v", err)
			}
		}
		limit.Most = usual
	}
}
