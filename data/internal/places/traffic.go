package places

import (
	"cmp"
	"slices"

	"perron/data/internal/table"
)

// traffic says how busy each stop is on an average day, and with which routes.
type traffic struct {
	weight []float32
	routes table.Lists[table.StopIndex, share]
	lines  []table.RouteIndex // by route: the first route with the same mode and name
}

// share is one route's part in the traffic of a stop.
type share struct {
	route  table.RouteIndex
	weight float32
}

// pattern stands for the trips of one route that make the same calls, with their total weight.
type pattern struct {
	share
	calls []table.Call
}

func measure(t *table.Table) *traffic {
	all := patterns(t)
	tr := &traffic{weight: make([]float32, len(t.Stops)), lines: linesOf(t)}
	tr.routes = table.Group(len(t.Stops), func(add func(table.StopIndex, share)) {
		for _, p := range all {
			for _, call := range p.calls {
				if call.Board || call.Alight {
					add(call.Stop, p.share)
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

func linesOf(t *table.Table) []table.RouteIndex {
	type line struct {
		mode table.Mode
		name string
	}
	firsts, lines := map[line]table.RouteIndex{}, make([]table.RouteIndex, len(t.Routes))
	for i, route := range t.Routes {
		own := line{route.Mode, t.Text(route.Name)}
		if _, known := firsts[own]; !known {
			firsts[own] = table.RouteIndex(i)
		}
		lines[i] = firsts[own]
	}
	return lines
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

// routesAt returns one route for each line that calls at the stops, busiest first.
func (tr *traffic) routesAt(stops []table.StopIndex) []table.RouteIndex {
	var lines []share
	places := map[table.RouteIndex]int{} // maps the first route of each line to its index in lines
	for _, stop := range stops {
		for _, s := range tr.routes.Of(stop) {
			if i, known := places[tr.lines[s.route]]; known {
				lines[i].weight += s.weight
			} else {
				places[tr.lines[s.route]], lines = len(lines), append(lines, s)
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
