package data

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"perron/data/internal/places"
	"perron/data/internal/streetmap/gazetteer"
	"perron/geo"
)

// stopComesFirst reports whether the best stop for a text comes before the map's best place. The stop comes first if
// its name has all the typed words, or if its whole name was typed with a slip and the map has no match without a slip.
// So adding a map changes no end that was well named without the map.
func stopComesFirst(stop, onMap places.Rank) bool {
	return stop <= max(onMap, places.Beginnings) || stop == places.Misspelt && onMap > places.Reordered
}

// hits returns up to n of the map's places for a text, of some rank or better. Among places that tie, the places with a
// stop nearby come first, since a map often covers more than the feeds do.
func (t *Timetable) hits(text string, n int, worst places.Rank) []gazetteer.Hit {
	const looked, most = 30, 200
	if t.core().Map() == nil {
		return nil
	}
	hits := t.core().Map().Gazetteer.Search(text, t.language(), min(max(n, looked), most), worst)
	for rest := hits; len(rest) > 0; {
		tied := 1
		for tied < len(rest) && rest[0].Ties(rest[tied]) {
			tied++
		}
		if tied > 1 {
			t.servedFirst(rest[:tied])
		}
		rest = rest[tied:]
	}
	return firstN(hits, n)
}

func (t *Timetable) servedFirst(hits []gazetteer.Hit) {
	var served, remote []gazetteer.Hit
	for _, h := range hits {
		if t.isServed(h.Point) {
			served = append(served, h)
		} else {
			remote = append(remote, h)
		}
	}
	copy(hits, append(served, remote...))
}

func (t *Timetable) isServed(p geo.Point) bool {
	for range t.StopsNear(p, namesakeMetres) {
		return true
	}
	return false
}

func matchOf(h gazetteer.Hit) Match {
	end := pointEnd(h.Point)
	end.Name = h.Name
	m := Match{Place: Place{End: end, Kind: h.Kind}, Matched: h.Matched, Marks: h.Marks, Missing: h.Missing}
	if h.Matched != h.Name {
		m.Language = h.Language
	}
	return m
}

// matchesOf turns hits into matches. Hits with the same name are told apart by their nearest stop, since an extract may
// have no towns.
func (t *Timetable) matchesOf(hits []gazetteer.Hit) (matches []Match) {
	namesakes := map[string]int{}
	for _, h := range hits {
		namesakes[h.Name]++
	}
	for _, h := range hits {
		m := matchOf(h)
		if namesakes[h.Name] > 1 {
			m.Near = t.nameNear(h.Point)
		}
		matches = append(matches, m)
	}
	return matches
}

func (t *Timetable) nameNear(p geo.Point) string {
	stop, _ := t.core().Tree().Nearest(p) // some stop has joined a street
	if place, ok := t.PlaceOf(stop); ok {
		return t.placeName(place)
	}
	return t.Stop(stop).Name
}

// searchNames returns the n best matches among the stops and the map's places. In a tie, a stop comes first.
func (t *Timetable) searchNames(text string, n int) []Match {
	stops := places.Search(t.table(), text, n)
	hits := t.hits(text, n, worthListing(stops, n))
	if len(hits) == 0 {
		return t.matches(stops)
	}
	if hits[0].Rank != places.Scattered {
		stops = slices.DeleteFunc(stops, func(m places.Match) bool { return m.Rank == places.Scattered })
	}
	type ranked struct {
		Match
		rank places.Rank
	}
	var all []ranked
	for i, m := range t.matches(stops) {
		all = append(all, ranked{m, stops[i].Rank})
	}
	if len(stops) > 0 && stopComesFirst(stops[0].Rank, hits[0].Rank) {
		all[0].rank = places.Exact
	}
	for i, m := range t.matchesOf(hits) {
		all = append(all, ranked{m, hits[i].Rank})
	}
	slices.SortStableFunc(all, func(a, b ranked) int { return cmp.Compare(a.rank, b.rank) })
	matches := make([]Match, min(n, len(all)))
	for i := range matches {
		matches[i] = all[i].Match
	}
	return matches
}

// worthListing returns the worst rank with which a place of the map gets into a list of n, beside some stops.
// Beside a stop that has all the typed words, a loose match is noise.
func worthListing(stops []places.Match, n int) places.Rank {
	if len(stops) == 0 {
		return places.Scattered
	}
	worst := max(stops[0].Rank, places.Beginnings)
	if len(stops) == n {
		worst = min(worst, max(stops[n-1].Rank, places.Exact+1)-1)
	}
	return worst
}

// resolveOnMap returns the end that a name stands for on the map, unless some stop is a better match.
func (t *Timetable) resolveOnMap(text string, stops []places.Match) (end End, found bool, err error) {
	if len(stops) > 0 && stopComesFirst(stops[0].Rank, places.Exact) {
		return End{}, false, nil
	}
	hits := t.hits(text, choicesKept, places.Loose)
	if len(hits) == 0 || len(stops) > 0 && stopComesFirst(stops[0].Rank, hits[0].Rank) {
		return End{}, false, nil
	}
	best := hits[0]
	hits = slices.DeleteFunc(hits, func(h gazetteer.Hit) bool { return !h.Ties(best) || t.isServed(h.Point) != t.isServed(best.Point) })
	if !slices.ContainsFunc(hits, func(h gazetteer.Hit) bool { return geo.Distance(h.Point, best.Point) > namesakeMetres }) {
		return matchOf(best).End, true, nil
	}
	return End{}, true, &EndError{
		Text: text, Ambiguous: true, Choices: t.matchesOf(hits),
		reason: fmt.Sprintf("%q is ambiguous: the map has several that lie far apart, so add the town", text),
	}
}

// suggestOnMap returns up to n places for a text that matches nothing, by leaving out its last words: the town may be
// what is wrong.
func (t *Timetable) suggestOnMap(text string, n int) []Match {
	const mostDropped = 2
	words := strings.Fields(text)
	for kept := len(words) - 1; kept >= max(1, len(words)-mostDropped); kept-- {
		if hits := t.hits(strings.Join(words[:kept], " "), n, places.Reordered); len(hits) > 0 {
			return t.matchesOf(hits)
		}
	}
	return nil
}
