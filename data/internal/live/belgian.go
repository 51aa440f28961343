package live

import (
	"bytes"
	"regexp"

	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// The Belgian service does not always write an id in its messages as it does in its timetables.
var (
	// datedTrip matches a trip id of SNCB's form, such as 88____:007::8811111:8822222:2:830:20270113. The stem is
	// all before the date. It stays the same where the date, the prefix or the suffix differ.
	datedTrip = regexp.MustCompile(`^(?:gt:[^:]*:)?([^:]+:[^:]*::[^:]+:[^:]+:\d+:\d+):\d{8}(?::\d+)?$`)
	// stopPrefix matches what may stand before the id of a stop, or nothing.
	stopPrefix = regexp.MustCompile(`^(?:gs:[^:]*:)?`)
)

// stemOf returns the stem of a trip id, or "" if the id is not of SNCB's form.
func stemOf(id []byte) string {
	if !bytes.Contains(id, []byte("::")) { // so other feeds never pay for the pattern
		return ""
	}
	if parts := datedTrip.FindSubmatch(id); parts != nil {
		return string(parts[1])
	}
	return ""
}

func (x *Index) groupByStem() map[string][]table.TripIndex {
	trips := map[string][]table.TripIndex{}
	for i := range x.Trips {
		if stem := stemOf(x.Texts.Of(x.Trips[i].ID)); stem != "" {
			trips[stem] = append(trips[stem], table.TripIndex(i))
		}
	}
	return trips
}

// tripsWithStemOf returns the trips, of all feeds, whose ids have the stem of a message's id.
func (x *Index) tripsWithStemOf(id realtime.Text) []table.TripIndex {
	if stem := stemOf([]byte(idOf(id))); stem != "" {
		return x.byStem()[stem]
	}
	return nil
}

// findNode returns the stop or the station that has an id, with or without its prefix.
func (a *applier) findNode(id realtime.Text) (table.Node, bool) {
	node, known := a.nodes.find(a.feed, id)
	if known || id == "" {
		return node, known
	}
	return a.nodes.find(a.feed, realtime.Text(stopPrefix.ReplaceAllLiteralString(string(id), a.stopPrefix)))
}

// stopPrefixOf returns the prefix of a feed's stop ids, or "".
func (x *Index) stopPrefixOf(feed table.FeedIndex) string {
	calls, _ := x.CallsOf(&x.Trips[x.Runs[x.Feeds[feed].FromRun].Trip])
	return stopPrefix.FindString(x.Text(x.Stops[calls[0].Stop].ID))
}
