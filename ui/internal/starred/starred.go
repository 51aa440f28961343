// Package starred turns a query into a star and back, for the explorer and the commands alike.
package starred

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"perron/data"
	"perron/data/store"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/geo"
)

// Next is how many journeys a starred query shows.
const Next = 3

// farthestStop is the most metres from a starred point to a stop. A point with no stop so near is meant for other feeds.
const farthestStop = 5000

// conditionsOf returns the options of a query that a star keeps.
func conditionsOf(q *journey.Query) []option.Option {
	return slices.DeleteFunc(q.Options(), func(o option.Option) bool { return o.Kind == 0 })
}

// Of returns the star of a query.
func Of(t *data.Timetable, q journey.Query) store.Star {
	star := store.Star{From: store.Keep(t, q.From), To: store.Keep(t, q.To)}
	for _, o := range conditionsOf(&q) {
		for _, item := range o.Items() {
			kept := store.Option{Name: o.Name, Value: item.Text}
			if item.Place != nil {
				kept = store.Option{Name: o.Name, Place: new(store.Keep(t, *item.Place))}
			}
			put(&star, kept)
		}
	}
	return star
}

// Query returns the ends and the conditions of a star in a timetable. An entry of a list, such as a line to do without,
// is left aside if the timetable no longer has it.
func Query(t *data.Timetable, star store.Star) (q journey.Query, err error) {
	var fromErr, toErr error
	q.From, fromErr = servedEnd(t, star.From)
	q.To, toErr = servedEnd(t, star.To)
	err = cmp.Or(fromErr, toErr)
	for _, kept := range optionsOf(star) {
		o, isKnown := option.Named(conditionsOf(&q), kept.Name)
		if !isKnown {
			return q, fmt.Errorf("this perron does not know the condition %q", kept.Name)
		}
		item, problem := itemOf(t, o, kept)
		if problem == nil {
			problem = o.Add(item)
		}
		if !o.IsList() {
			err = cmp.Or(err, problem)
		}
	}
	return q, cmp.Or(err, q.Check())
}

// itemOf returns a star's condition as an item of its option, in a timetable.
func itemOf(t *data.Timetable, o option.Option, kept store.Option) (option.Item, error) {
	finder, needsFinding := o.Value.(option.Finder)
	switch {
	case !needsFinding:
		return option.Item{Text: kept.Value}, nil
	case kept.Place == nil:
		return finder.Find(t, kept.Value)
	case !o.IsList():
		place, err := servedEnd(t, *kept.Place)
		return option.PlaceItem(place), err
	}
	place, err := kept.Place.In(t)
	if err == nil && len(place.Stops) == 0 && place.Ref != kept.Place.Ref {
		err = fmt.Errorf("these feeds have no stop %q", place.Name)
	}
	return option.PlaceItem(place), err
}

// servedEnd returns a stored end in a timetable, or an error if the timetable has no stop near it.
func servedEnd(t *data.Timetable, kept store.End) (data.End, error) {
	end, err := kept.In(t)
	if err == nil && len(end.Stops) == 0 && !hasStopNear(t, end.Point) {
		err = fmt.Errorf("these feeds have no stop near %s", end.Name)
	}
	return end, err
}

func hasStopNear(t *data.Timetable, p geo.Point) bool {
	for range t.StopsNear(p, farthestStop) {
		return true
	}
	return false
}

// Under returns a starred query under some settings. The result has the star's conditions and the settings' conditions,
// but not the settings' via.
func Under(settings, own journey.Query) journey.Query {
	q := settings
	q.From, q.To, q.ArriveBy = own.From, own.To, false
	ownOptions := conditionsOf(&own)
	for i, o := range conditionsOf(&q) {
		if o.Scope == option.OneQuery {
			o.Clear()
		}
		for _, item := range ownOptions[i].Items() {
			if !slices.Contains(keysOf(o), keyOf(item)) {
				_ = o.Add(item) // an option can read what it has written
			}
		}
	}
	return q
}

// Same reports whether two queries have the same ends and conditions.
func Same(a, b journey.Query) bool {
	return a.From.Ref == b.From.Ref && a.To.Ref == b.To.Ref &&
		slices.EqualFunc(conditionsOf(&a), conditionsOf(&b), func(a, b option.Option) bool { return slices.Equal(keysOf(a), keysOf(b)) })
}

// keyOf returns what tells an item from its option's other items. A place goes by its reference, since its name may be
// another place's too.
func keyOf(item option.Item) string {
	if item.Place != nil {
		return item.Place.Ref
	}
	return strings.ToLower(item.Text)
}

// keysOf returns the keys of an option's items, sorted and each once.
func keysOf(o option.Option) (keys []string) {
	for _, item := range o.Items() {
		keys = append(keys, keyOf(item))
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// Title words the ends of a query, by the user's own names for them if there are any.
func Title(t *data.Timetable, q journey.Query) string {
	name := func(end data.End) string { return cmp.Or(store.Keep(t, end).Alias, end.Name) }
	return name(q.From) + " → " + name(q.To)
}
