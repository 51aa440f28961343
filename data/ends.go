package data

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"perron/data/internal/places"
	"perron/data/internal/table"
	"perron/geo"
)

// End is where a journey starts or ends: any of a set of stops or, if there are no Stops, a point.
type End struct {
	Name  string
	Ref   string // a text that Resolve turns into this end
	Point geo.Point
	Stops []StopIndex

	numbering uint64 // of the timetable that gave the Stops, or 0 if the caller set them
}

// CheckEnd returns an *EndError unless e is a position, or stops of this timetable. An end from another
// load of the same feeds will do. For an end from other feeds, resolve its Ref.
func (t *Timetable) CheckEnd(e End) error {
	switch {
	case len(e.Stops) == 0 && !e.Point.Known():
		return &EndError{Text: e.Name, reason: "an end is missing: it needs stops or a position"}
	case !t.owns(e):
		return &EndError{Text: e.Ref, reason: fmt.Sprintf("the end %q has stops of another timetable: resolve it in this one", e.Name)}
	}
	return nil
}

func (t *Timetable) owns(e End) bool {
	switch {
	case slices.ContainsFunc(e.Stops, func(s StopIndex) bool { return s < 0 || int(s) >= t.NumStops() }):
		return false
	case len(e.Stops) == 0 || e.numbering == t.core().Numbering():
		return true
	case e.numbering != 0:
		return false
	case strings.HasPrefix(e.Ref, idPrefix): // the end may have been kept as JSON, which loses its numbering
		here, err := t.Resolve(e.Ref)
		return err == nil && slices.Contains(here.Stops, e.Stops[0])
	}
	return true
}

// EndError says that a text names no end, or several.
type EndError struct {
	Text      string
	Ambiguous bool
	// Choices are the ends that match equally well, or else suggestions.
	Choices []Match
	reason  string
}

func (e *EndError) Error() string { return e.reason }

const (
	idPrefix = "id:"
	// wholePlace, after a stop's id, stands for the rest of its place too.
	wholePlace = "+"
	// choicesKept is how many ends an EndError lists.
	choicesKept = 10
)

// Resolve returns the end that a text stands for: a name, "id:STOP", "id:STOP@FEED", or a point such as
// "50.8467,4.3525". A "+" after an id stands for the stop's whole place. With a map, a name may also be an address,
// which gives a point. An alias comes before any other name. Any error is an *EndError.
func (t *Timetable) Resolve(text string) (End, error) {
	text = strings.TrimSpace(text)
	if id, ok := strings.CutPrefix(text, idPrefix); ok {
		return t.resolveID(text, strings.TrimSpace(id))
	}
	if p, ok := parsePoint(text); ok {
		if !p.Known() {
			return End{}, &EndError{Text: text, reason: fmt.Sprintf("%q is no position: give latitude,longitude, as in 50.8467,4.3525", text)}
		}
		return pointEnd(p), nil
	}
	if end, ok := t.aliasCalled(text); ok {
		return end, nil
	}
	return t.resolveName(text)
}

func pointEnd(p geo.Point) End {
	ref := strconv.FormatFloat(p.Lat, 'f', -1, 64) + "," + strconv.FormatFloat(p.Lon, 'f', -1, 64)
	return End{Name: ref, Ref: ref, Point: p}
}

func parsePoint(text string) (geo.Point, bool) {
	north, east, _ := strings.Cut(text, ",")
	lat, latErr := strconv.ParseFloat(strings.TrimSpace(north), 64)
	lon, lonErr := strconv.ParseFloat(strings.TrimSpace(east), 64)
	return geo.Point{Lat: lat, Lon: lon}, errors.Join(latErr, lonErr) == nil
}

// A name is ambiguous if another match lies more than namesakeMetres from the best match. For a partial name the other
// match must lie more than rivalMetres away, which leaves out the same town's other stops, and the best match must not
// be clearlyBusier times as busy.
const (
	namesakeMetres = 2_000
	rivalMetres    = 8_000
	clearlyBusier  = 2
)

func (t *Timetable) resolveName(text string) (End, error) {
	const looked = 50
	found := places.Best(t.table(), text, looked)
	if end, onMap, err := t.resolveOnMap(text, found); onMap {
		return end, err
	}
	if len(found) == 0 || found[0].Rank == places.Scattered {
		return End{}, t.unknown(text)
	}
	rank, best := found[0].Rank, &t.table().Places[found[0].Place]
	if !slices.ContainsFunc(found, func(m places.Match) bool {
		rival := &t.table().Places[m.Place]
		apart := table.Metres(best.Point, rival.Point)
		if rank == places.Exact || len(m.Coded) > 0 {
			return apart > namesakeMetres
		}
		return apart > rivalMetres && best.Weight < clearlyBusier*rival.Weight
	}) {
		return t.matches(found[:1])[0].End, nil
	}
	return End{}, &EndError{
		Text: text, Ambiguous: true, Choices: t.matches(firstN(found, choicesKept)),
		reason: fmt.Sprintf("%q is ambiguous: it matches places that lie far apart", text),
	}
}

// unknown returns the error for a name that no stop and no place on the map has.
func (t *Timetable) unknown(text string) error {
	const suggested = 5
	err := &EndError{Text: text, Choices: t.matches(places.Suggest(t.table(), text, suggested)), reason: fmt.Sprintf("no stop is called %q", text)}
	if t.core().Map() != nil {
		err.reason += ", and nothing on the map"
		err.Choices = append(t.suggestOnMap(text, suggested), err.Choices...)
	}
	return err
}

func (t *Timetable) resolveID(text, id string) (End, error) {
	nodes, widen := t.nodesCalled(id), false
	if len(nodes) == 0 {
		id, widen = strings.CutSuffix(id, wholePlace)
		nodes = t.nodesCalled(id)
	}
	switch {
	case len(nodes) == 0:
		return End{}, &EndError{Text: text, reason: fmt.Sprintf("no stop or station has the id %q (the feeds are: %s)", id, t.feedNames())}
	case len(nodes) > 1:
		err := &EndError{Text: text, Ambiguous: true, reason: fmt.Sprintf("%q is ambiguous: several feeds have that id", text)}
		for _, n := range nodes {
			err.Choices = append(err.Choices, Match{Place: Place{End: t.endOf(n)}})
		}
		return End{}, err
	}
	end := t.endOf(nodes[0])
	if len(end.Stops) == 0 {
		return End{}, &EndError{Text: text, reason: fmt.Sprintf("the station %q has no stops", id)}
	}
	if place, ok := t.PlaceOf(end.Stops[0]); ok && widen {
		return t.Place(place).End, nil
	}
	return end, nil
}

// nodesCalled finds STOP or STOP@FEED. An id or a feed's name may hold an @ of its own.
func (t *Timetable) nodesCalled(ref string) []table.Node {
	for i, feed := range t.table().Feeds {
		if at := len(ref) - len(feed.Name) - 1; at > 0 && ref[at] == '@' && strings.EqualFold(ref[at+1:], feed.Name) {
			for _, n := range t.table().NodesWithID(ref[:at]) {
				if t.table().Identity(n).Feed == table.FeedIndex(i) {
					return []table.Node{n}
				}
			}
		}
	}
	return t.table().NodesWithID(ref)
}

func (t *Timetable) endOf(n table.Node) End {
	end := End{Name: t.text(t.table().Identity(n).Name), Ref: t.refOf(n), Stops: slices.Clone(t.table().StopsOf(n)), numbering: t.core().Numbering()}
	for _, stop := range end.Stops {
		if !end.Point.Known() {
			end.Point = t.table().Stops[stop].Point
		}
	}
	return end
}

func (t *Timetable) refOf(n table.Node) string {
	identity := t.table().Identity(n)
	return idPrefix + t.table().Text(identity.ID) + "@" + t.table().Feeds[identity.Feed].Name
}

func (t *Timetable) refOfPlace(stops []StopIndex) string {
	n := table.Node(stops[0])
	if station := t.table().Stops[n].Station; station != table.None && t.table().Stations[station].ID != 0 {
		n = station.Node()
	}
	if len(t.table().StopsOf(n)) == len(stops) {
		return t.refOf(n)
	}
	return t.refOf(n) + wholePlace
}

func (t *Timetable) feedNames() string {
	var names []string
	for _, feed := range t.table().Feeds {
		names = append(names, feed.Name)
	}
	return strings.Join(names, ", ")
}
