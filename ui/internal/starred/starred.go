// Package starred turns a query into a star and back, for the explorer and the commands alike.
package starred

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/data/store"
	"perron/engine/journey"
	"perron/geo"
	"perron/ui/internal/wording/format"
)

// Next is how many journeys a starred query shows.
const Next = 3

// farthestStop is in metres. A starred end with none so near is for other feeds.
const farthestStop = 5000

// Of returns the star of a query.
func Of(t *data.Timetable, q journey.Query) store.Star {
	n := q.Needs
	star := store.Star{
		From: store.Keep(t, q.From), To: store.Keep(t, q.To), Without: format.Names(q.Without.All()),
		WithoutLines: n.WithoutLines, WithoutOperators: n.WithoutOperators, StepFree: n.StepFree, Bike: n.Bike,
	}
	if n.Via.IsSet() {
		star.Via = new(store.Keep(t, n.Via.Place))
	}
	if n.Via.NeedsChange() {
		star.StaySeconds = new(int(n.Via.Stay / time.Second))
	}
	for _, place := range n.Avoid {
		star.Avoid = append(star.Avoid, store.Keep(t, place))
	}
	if n.MostRides > 0 {
		star.MaxChanges = new(n.MostRides - 1)
	}
	return star
}

// Query returns the ends and the conditions of a star in a timetable. A line, an operator or a stop to avoid that
// this no longer has is left aside.
func Query(t *data.Timetable, star store.Star) (q journey.Query, err error) {
	find := func(kept store.End) data.End {
		end, endErr := kept.In(t)
		if endErr == nil && len(end.Stops) == 0 && !hasStopNear(t, end.Point) {
			endErr = fmt.Errorf("these feeds have no stop near %s", end.Name)
		}
		err = cmp.Or(err, endErr)
		return end
	}
	n := &q.Needs
	q.From, q.To = find(star.From), find(star.To)
	if star.Via != nil {
		n.Via.Place = find(*star.Via)
	}
	if star.StaySeconds != nil {
		n.Via.Change, n.Via.Stay = true, time.Duration(*star.StaySeconds)*time.Second
	}
	for _, kept := range star.Avoid {
		if place, err := kept.In(t); err == nil && (len(place.Stops) > 0 || place.Ref == kept.Ref) {
			n.Avoid = append(n.Avoid, place)
		}
	}
	for mode := range data.Walk {
		if slices.Contains(star.Without, mode.String()) {
			q.Without = q.Without.With(mode)
		}
	}
	n.WithoutLines = slices.DeleteFunc(slices.Clone(star.WithoutLines), func(name string) bool { return t.CheckLine(name) != nil })
	n.WithoutOperators = slices.DeleteFunc(slices.Clone(star.WithoutOperators), func(name string) bool { return t.CheckOperator(name) != nil })
	if star.MaxChanges != nil {
		n.MostRides = *star.MaxChanges + 1
	}
	n.StepFree, n.Bike = star.StepFree, star.Bike
	return q, cmp.Or(err, q.Check())
}

func hasStopNear(t *data.Timetable, p geo.Point) bool {
	for range t.StopsNear(p, farthestStop) {
		return true
	}
	return false
}

// Under returns a starred query under some settings. It has their conditions beside its own, but for their via.
func Under(settings, own journey.Query) journey.Query {
	q := settings
	q.From, q.To, q.ArriveBy, q.Without = own.From, own.To, false, q.Without|own.Without
	n := &q.Needs
	n.Via, n.StepFree, n.Bike = own.Needs.Via, n.StepFree || own.Needs.StepFree, n.Bike || own.Needs.Bike
	if most := own.Needs.MostRides; most > 0 {
		n.MostRides = min(most, cmp.Or(n.MostRides, most))
	}
	n.Avoid = union(n.Avoid, own.Needs.Avoid, func(place data.End) string { return place.Ref })
	n.WithoutLines = union(n.WithoutLines, own.Needs.WithoutLines, strings.ToLower)
	n.WithoutOperators = union(n.WithoutOperators, own.Needs.WithoutOperators, strings.ToLower)
	return q
}

func union[V any](some, more []V, key func(V) string) []V {
	for _, v := range more {
		if !slices.ContainsFunc(some, func(other V) bool { return key(other) == key(v) }) {
			some = append(slices.Clip(some), v)
		}
	}
	return some
}

// Same reports whether two queries have the same ends and conditions.
func Same(a, b journey.Query) bool {
	return a.From.Ref == b.From.Ref && a.To.Ref == b.To.Ref && slices.Equal(keysOf(a), keysOf(b)) &&
		a.Needs.MostRides == b.Needs.MostRides && a.Needs.Via.Stay == b.Needs.Via.Stay
}

// keysOf returns what tells each of a query's conditions from others, sorted. A place goes by its reference, since
// its name may be another place's too.
func keysOf(q journey.Query) (keys []string) {
	for _, c := range q.Conditions() {
		key := strings.ToLower(c.Name)
		if place, ok := PlaceOf(q, c); ok {
			key = place.Ref
		}
		keys = append(keys, fmt.Sprint(c.Kind, " ", key))
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// PlaceOf returns the place that one of a query's conditions is about, if it is about a place.
func PlaceOf(q journey.Query, c journey.Condition) (data.End, bool) {
	if c.Kind == journey.ByVia || c.Kind == journey.WithStay {
		return q.Needs.Via.Place, true
	}
	namesakes := slices.DeleteFunc(slices.Clone(q.Needs.Avoid), func(place data.End) bool { return place.Name != c.Name })
	if c.Kind != journey.Avoiding || len(namesakes) == 0 {
		return data.End{}, false
	}
	return namesakes[max(0, c.Namesake-1)], true
}

// Title words the ends of a query, by the user's own names where it has them.
func Title(t *data.Timetable, q journey.Query) string {
	name := func(end data.End) string { return cmp.Or(store.Keep(t, end).Alias, end.Name) }
	return name(q.From) + " → " + name(q.To)
}
