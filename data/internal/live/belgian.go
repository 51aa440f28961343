package live

import (
	"bytes"
	"regexp"

	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// Belgium's live service does not always write an id in its messages as it does in its timetables.
var (
	// datedTrip matches a trip id of SNCB's form, such as 88____:007::8811111:8822222:2:830:20270113. It captures the
	// stem: the part before the date, which is the same in ids whose date, prefix or suffix differ.
	datedTrip = regexp.MustCompile(`^(?:gt:[^:]*:)?([^:]+:[^:]*::[^:]+:[^:]+:\d+:\d+):\d{8}(?::\d+)?$`)
	// stopPrefix matches the optional prefix of a stop id, such as "gs:delijn:".
	stopPrefix = regexp.MustCompile(`^(?:gs:[^:]*:)?`)
)

// stemOf returns a trip id without its prefix, date and suffix, or "" if the id is not of SNCB's form.
func stemOf(id []byte) string {
	if !bytes.Contains(id, []byte("::")) { // spares other feeds the cost of the regular expression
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

// tripsWithStemOf returns the trips of all feeds whose ids have the same stem as id.
func (x *Index) tripsWithStemOf(id realtime.Text) []table.TripIndex {
	if stem := stemOf([]byte(idOf(id))); stem != "" {
		return x.byStem()[stem]
	}
	return nil
}

// findNode returns the current feed's stop or station with the given id, whether or not the id has the feed's prefix.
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
