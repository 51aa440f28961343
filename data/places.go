package data

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"perron/data/internal/places"
	"perron/data/internal/table"
	"perron/geo"
)

// PlaceIndex refers to a place of one Timetable. Indices go from 0, the busiest, up to Timetable.NumPlaces.
type PlaceIndex = table.PlaceIndex

// Place is what a traveller calls a stop: a station with its platforms, or served stops that lie close
// together and have one name, but for a pole's number or another feed's spelling.
//
// In a Match, a Place may also be a place on the map: a point, with its town in its Name.
type Place struct {
	End
	Modes Modes
	Lines []Line // the busiest lines, with each name once
	Near  string // a large place nearby, if other places have this name
	// Kind is "" for stops. For a place of the map it is "address", "street", or a word such as "town" or "school".
	Kind string
}

// NumPlaces returns the number of places.
func (t *Timetable) NumPlaces() int { return len(t.table().Places) }

// Place describes a place.
func (t *Timetable) Place(i PlaceIndex) Place {
	p, stops := &t.table().Places[i], t.table().PlaceStops.Of(i)
	place := Place{End: End{Name: t.placeName(i), Ref: t.refOfPlace(stops), Point: p.Point, Stops: slices.Clone(stops)}, Modes: p.Modes}
	place.numbering = t.core().Numbering()
	for _, route := range t.table().PlaceRoutes.Of(i) {
		place.Lines = append(place.Lines, t.line(route))
	}
	if p.Near != table.None {
		place.Near = t.placeName(p.Near)
	}
	return place
}

func (t *Timetable) placeName(i PlaceIndex) string {
	name, _ := places.Split(t.text(t.table().Places[i].Name), t.table().Places[i].Pole)
	return name
}

// PlaceOf returns the place of a stop. A stop that nothing serves may have no place.
func (t *Timetable) PlaceOf(i StopIndex) (PlaceIndex, bool) {
	place := t.table().Stops[i].Place
	return place, place != table.None
}

// PlacePoint returns the position of a place, at less cost than Place.
func (t *Timetable) PlacePoint(i PlaceIndex) geo.Point { return t.table().Places[i].Point }

// Match is a place that was found by name.
type Match struct {
	Place
	Matched  string // the name that matched: the place's name, a translation, a stop's name, or a code
	Language string // of Matched, if it is a translation
	Marks    []int  // the indices of the runes of Matched that the text accounts for
	// Missing is the house number that was asked for, if the map lacks it. The place is then the nearest house that the
	// map has, or else the street.
	Missing string
}

// Search returns up to n places whose names match a text, best first. It forgives case, accents,
// punctuation, word order, unfinished words, short forms and a typo, in every language of the feeds. A town's
// name gives its stations first, and a stop's public code gives that stop. With a map, it finds
// addresses, streets, towns and well-known places too.
//
// For a reference or a point, as Resolve reads them, it returns the end that the text stands for; and after a
// point, the places within a kilometre of it, nearest first.
func (t *Timetable) Search(text string, n int) []Match {
	text = strings.TrimSpace(text)
	if _, isPoint := parsePoint(text); !isPoint && !strings.HasPrefix(text, idPrefix) {
		return t.withAliases(text, t.searchNames(text, n), n)
	}
	end, err := t.Resolve(text)
	matches := []Match{{Place: Place{End: end}}}
	if badEnd := (*EndError)(nil); errors.As(err, &badEnd) {
		matches = badEnd.Choices
	} else if len(end.Stops) == 0 {
		matches = append(matches, t.around(end.Point, n)...)
	} else {
		matches[0].Place = t.placeOf(end)
	}
	return firstN(matches, n)
}

func firstN[V any](all []V, n int) []V { return all[:max(0, min(n, len(all)))] }

// placeOf returns an end together with the description of the place in which the end lies.
func (t *Timetable) placeOf(end End) (place Place) {
	if len(end.Stops) > 0 {
		if i, ok := t.PlaceOf(end.Stops[0]); ok {
			place = t.Place(i)
		}
	}
	place.End = end
	return place
}

func (t *Timetable) around(p geo.Point, n int) []Match {
	const metres = 1000
	distances := map[PlaceIndex]float64{}
	for stop, d := range t.StopsNear(p, metres) {
		place, inPlace := t.PlaceOf(stop)
		if known, seen := distances[place]; inPlace && (!seen || d < known) {
			distances[place] = d
		}
	}
	nearest := slices.SortedFunc(maps.Keys(distances), func(a, b PlaceIndex) int {
		return cmp.Or(cmp.Compare(distances[a], distances[b]), cmp.Compare(a, b))
	})
	var matches []Match
	for _, place := range firstN(nearest, n) {
		matches = append(matches, Match{Place: t.Place(place)})
	}
	return matches
}

func (t *Timetable) matches(found []places.Match) []Match {
	matches := make([]Match, len(found))
	for i, m := range found {
		matched, _ := places.Split(t.table().Text(m.Text), m.Pole)
		matches[i] = Match{Place: t.Place(m.Place), Matched: matched, Language: t.table().Text(m.Language), Marks: m.Marks}
		if len(m.Coded) == 1 { // several stops with one code stand for their whole place
			matches[i].End = t.endOf(m.Coded[0])
		}
	}
	return matches
}
