package graph

import (
	"slices"

	"perron/data"
	"perron/data/internal/lines"
	"perron/data/internal/table"
)

// Terms say which vehicles a traveller takes, and where. The zero value takes every vehicle, at every stop.
type Terms struct {
	Lines, Operators []string         // to do without
	Avoided          []data.StopIndex // at which nobody gets on or off
	StepFree, Bike   bool
}

// Equal reports whether two terms are the same.
func (t Terms) Equal(other Terms) bool {
	return t.StepFree == other.StepFree && t.Bike == other.Bike &&
		slices.Equal(t.Lines, other.Lines) && slices.Equal(t.Operators, other.Operators) && slices.Equal(t.Avoided, other.Avoided)
}

// Filter is what some terms come to in a timetable. It never changes. A nil Filter bars nothing.
type Filter struct {
	Terms
	barred Routes
	closed []bool // by stop
	// barredFeeds has the feeds whose routes all belong to one barred operator.
	barredFeeds map[table.FeedIndex]bool
}

// Routes is a set of a timetable's routes.
type Routes []bool

// routesOf returns the routes of some lines and of some operators, or an error for an unknown name.
func (g *Graph) routesOf(lineNames, operators []string) (Routes, error) {
	set, names := make(Routes, len(g.table.Routes)), lines.Names{Table: g.table, Language: g.language}
	add := func(kind lines.Kind, all []string, check func(string) error) error {
		for _, name := range all {
			routes := names.Routes(kind, name)
			if len(routes) == 0 {
				return check(name)
			}
			for _, route := range routes {
				set[route] = true
			}
		}
		return nil
	}
	if err := add(lines.OfLine, lineNames, g.CheckLine); err != nil {
		return nil, err
	}
	return set, add(lines.OfOperator, operators, g.CheckOperator)
}

// RoutesOf returns the routes of a line, or an error if its name is unknown.
func (g *Graph) RoutesOf(line string) (Routes, error) { return g.routesOf([]string{line}, nil) }

// NewFilter returns the filter for some terms, or an error if they name an unknown line or operator.
func (g *Graph) NewFilter(t Terms) (*Filter, error) {
	barred, err := g.routesOf(t.Lines, t.Operators)
	if err != nil {
		return nil, err
	}
	t.Lines, t.Operators, t.Avoided = slices.Clone(t.Lines), slices.Clone(t.Operators), slices.Clone(t.Avoided)
	f := &Filter{Terms: t, barred: barred, closed: make([]bool, g.NumStops()), barredFeeds: g.feedsOf(t.Operators)}
	for _, stop := range t.Avoided {
		f.closed[stop] = true
	}
	for i := 0; t.StepFree && i < len(f.closed); i++ {
		f.closed[i] = f.closed[i] || g.table.Stops[i].Wheelchair == table.NotProvided
	}
	return f, nil
}

// Closes reports whether nobody may get on or off at a stop.
func (f *Filter) Closes(stop data.StopIndex) bool { return f != nil && f.closed[stop] }

// Admits reports whether a filter lets riders take a run.
func (g *Graph) Admits(f *Filter, i data.RunIndex) bool {
	if f == nil {
		return true
	}
	provisions := g.provisionsOf(i)
	switch {
	case f.StepFree && provisions.Wheelchair() == table.NotProvided:
		return false
	case f.Bike && provisions.Bikes() != table.Provided:
		return false
	}
	if run := g.liveRun(i); run != nil && run.Route == table.None { // the run has no route, so its feed's operator decides
		return !f.barredFeeds[run.Feed]
	}
	return !g.IsOf(f.barred, i)
}

// feedsOf returns the feeds whose routes all belong to one of some operators.
func (g *Graph) feedsOf(operators []string) map[table.FeedIndex]bool {
	feeds := map[table.FeedIndex]bool{}
	for _, operator := range operators {
		own, _ := g.routesOf(nil, []string{operator}) // NewFilter has checked the name
		hasOthers := make([]bool, len(g.table.Feeds))
		for i, route := range g.table.Routes {
			hasOthers[route.Feed] = hasOthers[route.Feed] || !own[i]
		}
		for feed := range table.FeedIndex(len(hasOthers)) {
			feeds[feed] = feeds[feed] || !hasOthers[feed]
		}
	}
	return feeds
}

// IsOf reports whether a run belongs to one of some routes.
func (g *Graph) IsOf(routes Routes, i data.RunIndex) bool {
	if run := g.liveRun(i); run != nil {
		return run.Route != table.None && routes[run.Route]
	}
	return routes[g.table.Trips[g.tableRun(i).Trip].Route]
}

func (g *Graph) provisionsOf(i data.RunIndex) table.Provisions {
	if run := g.liveRun(i); run != nil {
		return run.Provisions
	}
	return g.tableRun(i).Provisions
}
