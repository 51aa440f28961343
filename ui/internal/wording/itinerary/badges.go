package itinerary

import (
	"maps"
	"slices"
	"strings"

	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
)

// Badges returns a badge for each ride's line, such that no two lines look the same. Names are cut to width, as long as
// they stay distinct. Lines with the same name get their operator or their vehicle beside the badge.
func Badges(t *theme.Theme, rides []journey.Leg, width int) []screen.Line {
	type kind struct{ name, vehicle string }
	operators := map[kind][]string{}
	for i := range rides {
		line := &rides[i].Trip.Line
		own := kind{line.Name, line.Vehicle}
		operators[own] = append(operators[own], line.Agency)
	}
	vehicleCount, shortOperators := map[string]int{}, map[kind]map[string]string{}
	for own, names := range operators {
		vehicleCount[own.name]++
		shortOperators[own] = abridged(names, width)
	}
	shortNames := abridged(slices.Collect(maps.Keys(vehicleCount)), width)
	badges := make([]screen.Line, len(rides))
	for i := range rides {
		line, distinction := rides[i].Trip.Line, ""
		if vehicleCount[line.Name] > 1 {
			distinction = " " + line.Vehicle
		}
		if short := shortOperators[kind{line.Name, line.Vehicle}]; len(short) > 1 {
			distinction += " " + short[line.Agency]
		}
		badges[i] = screen.Line{t.BadgeWith(line, shortNames[line.Name]), t.Muted.Of(distinction)}
	}
	return badges
}

// abridged gives each name a distinct short form, which is no wider than width if possible.
func abridged(names []string, width int) map[string]string {
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	for ; ; width++ {
		forms, seen := map[string]string{}, map[string]bool{}
		for i, name := range names {
			forms[name] = abridge(name, names[max(0, i-1):min(len(names), i+2)], width) // sorted neighbours are the most alike
			seen[forms[name]] = true
		}
		isWhole := !slices.ContainsFunc(names, func(name string) bool { return screen.Width(name) > width })
		if len(seen) == len(names) || isWhole {
			return forms
		}
	}
}

// abridge cuts a name short. If another name would then look the same, abridge keeps the first word in which the two differ.
func abridge(name string, names []string, width int) string {
	cut, parting := screen.Cut(name, width), 0
	for _, other := range names {
		if other == name || screen.Cut(other, width) != cut {
			continue
		}
		common := 0
		for common < min(len(name), len(other)) && name[common] == other[common] {
			common++
		}
		parting = max(parting, strings.LastIndexAny(name[:common], " -/")+1)
	}
	if parting == 0 {
		return cut
	}
	rest := screen.Cut(name[parting:], width*2/3)
	return screen.Cut(name, width-screen.Width(rest)) + rest
}
