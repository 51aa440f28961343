package gtfs

import (
	"fmt"
	"testing"

	"perron/data/internal/table"
)

var times = map[string]int64{
	"08:05:09": 29109, "8:05:09": 29109, "08:05": 29100, "87:39:00": 315540, "100:00:00": 360000, "8:05:09.000": 29109,
	"8:05:09 AM": 29109, "12:00:00 AM": 0, "12:30 pm": 45000, "1:00PM": 46800,
	"08:60:00": -1, "08:05:60": -1, "0805": -1, "-1:00:00": -1, "08:05:": -1, "8:05:00:00": -1, "13:00 pm": -1, "0.3368": -1, "8:05 xm": -1,
}

func TestParseTime(t *testing.T) {
	for text, want := range times {
		if got, ok := parseTime([]byte(text)); ok != (want >= 0) || ok && got != want {
			t.Errorf("%q: got %d, %v, want %d", text, got, ok, want)
		}
	}
}

func FuzzParseTime(f *testing.F) {
	for text := range times {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if seconds, ok := parseTime(text); ok {
			plain := fmt.Appendf(nil, "%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
			if again, ok := parseTime(plain); !ok || again != seconds || seconds < 0 {
				t.Errorf("%q is %d, and %q is %d", text, seconds, plain, again)
			}
		}
	})
}

func TestParseMode(t *testing.T) {
	for want, types := range map[table.Mode][]string{
		table.Bus:   {"BUS", "bus", "3", "3.0", "11", "200", "299", "700", "899"},
		table.Tram:  {"Tram", "0", "5", "900", "999"},
		table.Train: {"TRAIN", "2", "100", "199", "300", "399"},
		table.Metro: {"METRO", "1", "12", "400", "699"},
		table.Other: {"4", "6", "7", "99", "1000", "ferry", "", "-3"},
	} {
		for _, text := range types {
			if got, _ := parseRouteType([]byte(text)); got.mode != want {
				t.Errorf("%q: got %v, want %v", text, got, want)
			}
		}
	}
}

func TestEachRouteTypeHasItsVehicle(t *testing.T) {
	for text, want := range map[string]string{
		"4": "ferry", "1000": "ferry", "1200": "ferry", "7": "funicular", "11": "trolleybus", "800": "trolleybus", "6": "cable car", "1304": "chairlift",
		"109": "train", "204": "coach", "405": "monorail", "715": "on-demand bus", "TRAM": "tram", "8": "vehicle", "99": "vehicle", "1700": "vehicle",
	} {
		if got, ok := parseRouteType([]byte(text)); got.name != want || !ok {
			t.Errorf("%q: got %q, want %q", text, got.name, want)
		}
	}
}
