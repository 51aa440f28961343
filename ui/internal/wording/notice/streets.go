package notice

import (
	"strings"

	"perron/data"
	"perron/ui/internal/wording/format"
)

// Joined says how many stops join a street.
func Joined(t *data.Timetable) string {
	joined := t.StreetMap().Joined
	text := format.Number(joined) + " of " + format.Count(t.NumStops(), "stop") + " joined a street"
	if joined < t.NumStops() {
		text += "; the others keep their straight walks"
	}
	return text
}

// UnusedMap says that the map covers none of the stops, or returns "" if the map covers some or there is no map.
func UnusedMap(m data.StreetMap) string {
	if len(m.Extracts) == 0 || m.Joined > 0 {
		return ""
	}
	return coversNone(m.Idle) + ", so walks are straight lines and there are no addresses"
}

// IdleMaps names the extracts that cover none of the stops, even if other extracts cover some.
func IdleMaps(m data.StreetMap) string {
	if len(m.Idle) == 0 || m.Joined == 0 {
		return UnusedMap(m)
	}
	return coversNone(m.Idle)
}

func coversNone(names []string) string {
	if len(names) == 1 {
		return "the map " + names[0] + " covers none of the stops"
	}
	return "the maps " + strings.Join(names, ", ") + " cover none of the stops"
}

// Findable says what a typed name may stand for: a stop or, with a map, also an address.
func Findable(m data.StreetMap) string {
	if m.Joined > 0 {
		return "stop or address"
	}
	return "stop"
}
