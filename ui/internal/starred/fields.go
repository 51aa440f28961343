package starred

import (
	"strconv"
	"time"

	"perron/data/store"
	"perron/engine/option"
)

// Some conditions have a field of their own in a store.Star, which is promised to programs and fixed in stars.json.
// This file maps them to those fields and back. A new condition goes into the star's Options, and needs nothing here.

// put adds a condition to a star.
func put(star *store.Star, o store.Option) {
	switch o.Name {
	case "via":
		star.Via = o.Place
	case "stay":
		stay, _ := option.ParseDuration(o.Value)
		star.StaySeconds = new(int(stay / time.Second))
	case "avoid":
		star.Avoid = append(star.Avoid, *o.Place)
	case "without":
		star.Without = append(star.Without, o.Value)
	case "without-line":
		star.WithoutLines = append(star.WithoutLines, o.Value)
	case "without-operator":
		star.WithoutOperators = append(star.WithoutOperators, o.Value)
	case "max-changes":
		most, _ := strconv.Atoi(o.Value)
		star.MaxChanges = &most
	case "step-free":
		star.StepFree = true
	case "bike":
		star.Bike = true
	default:
		star.Options = append(star.Options, o)
	}
}

// optionsOf returns all the conditions of a star.
func optionsOf(star store.Star) (all []store.Option) {
	add := func(name string, values ...string) {
		for _, value := range values {
			all = append(all, store.Option{Name: name, Value: value})
		}
	}
	if star.Via != nil {
		all = append(all, store.Option{Name: "via", Place: star.Via})
	}
	if star.StaySeconds != nil {
		add("stay", strconv.Itoa(*star.StaySeconds)+"s")
	}
	for _, place := range star.Avoid {
		all = append(all, store.Option{Name: "avoid", Place: &place})
	}
	add("without", star.Without...)
	add("without-line", star.WithoutLines...)
	add("without-operator", star.WithoutOperators...)
	if star.MaxChanges != nil {
		add("max-changes", strconv.Itoa(*star.MaxChanges))
	}
	add("step-free", strconv.FormatBool(star.StepFree))
	add("bike", strconv.FormatBool(star.Bike))
	return append(all, star.Options...)
}
