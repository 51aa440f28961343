package places

import (
	"bytes"
	"cmp"
	"slices"

	"perron/data/internal/table"
)

// traffic says how busy each stop is on an average day, and with which routes.
type traffic struct {
	weight []float32
	routes table.Lists[table.StopIndex, share]
}

// share is one route's part in the traffic of a stop.
type share struct {
	route  table.RouteIndex
	weight float32
}

// pattern is the trips of one route that make the same calls.
type pattern struct {
	share
	calls []table.Call
}

func measure(t *table.Table) *traffic {
	all := patterns(t)
	tr := &traffic{weight: make([]float32, len(t.Stops))}
	tr.routes = table.Group(len(t.Stops), func(yield func(table.StopIndex, share) bool) {
		for _, p := range all {
			for _, call := range p.calls {
				if (call.Board || call.Alight) && !yield(call.Stop, p.share) {
					return
				}
			}
		}
	})
	for stop := range tr.weight {
		for _, s := range tr.routes.Of(table.StopIndex(stop)) {
			tr.weight[stop] += s.weight
		}
	}
	return tr
}

func patterns(t *table.Table) []pattern {
	var all []pattern
	numbers, daily := map[table.Trip]int{}, make([]float32, len(t.Services))
	for _, feed := range t.Feeds {
		for service := feed.FromService; service < feed.ToService; service++ {
			_, _, days := t.Span(service)
			daily[service] = float32(max(days, 1)) / float32(feed.Last-feed.First+1)
		}
	}
	for _, run := range t.Runs {
		trip := &t.Trips[run.Trip]
		alike := table.Trip{Route: trip.Route, Calls: trip.Calls, Length: trip.Length}
		i, ok := numbers[alike]
		if !ok {
			calls, _ := t.CallsOf(trip)
			i, numbers[alike], all = len(all), len(all), append(all, pattern{share{route: trip.Route}, calls})
		}
		all[i].weight += daily[run.Service] * modeWeight[t.Routes[trip.Route].Mode]
	}
	return all
}

// routesAt returns one route for each line name at some stops, busiest first.
func (tr *traffic) routesAt(t *table.Table, stops []table.StopIndex) []table.RouteIndex {
	var lines []share
	for _, stop := range stops {
		for _, s := range tr.routes.Of(stop) {
			route := &t.Routes[s.route]
			i := slices.IndexFunc(lines, func(line share) bool {
				other := &t.Routes[line.route]
				return other.Mode == route.Mode && bytes.Equal(t.Texts.Of(other.Name), t.Texts.Of(route.Name))
			})
			if i < 0 {
				lines = append(lines, s)
			} else {
				lines[i].weight += s.weight
			}
		}
	}
	slices.SortStableFunc(lines, func(a, b share) int { return cmp.Compare(b.weight, a.weight) })
	routes := make([]table.RouteIndex, len(lines))
	for i, line := range lines {
		routes[i] = line.route
	}
	return routes
}
