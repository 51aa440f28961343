package compile

import (
	"errors"
	"slices"

	"perron/data/internal/limits"
	"perron/data/internal/table"
	"perron/geo"
)

// merge joins the tables of single feeds, and numbers the stops so that neighbours lie together in
// memory.
func merge(parts []*table.Table) (*table.Table, error) {
	var (
		points                    []geo.Point
		texts, calls, times, runs int
	)
	for _, part := range parts {
		points = append(points, part.Points()...)
		texts, calls, times, runs = texts+part.Texts.Size(), calls+len(part.Calls), times+len(part.Times), runs+len(part.Runs)
	}
	if err := errors.Join(limits.TextBytes.Check(int64(texts)), limits.StopTimes.Check(int64(max(calls, times, runs)))); err != nil {
		return nil, err
	}
	t := &table.Table{
		Stops: make([]table.Stop, len(points)), Calls: make([]table.Call, 0, calls),
		Times: make([]table.Times, 0, times), Runs: make([]table.Run, 0, runs),
	}
	t.Texts.Grow(texts)
	m := merger{into: t, stops: renumber(points)}
	for _, part := range parts {
		m.add(part)
	}
	index(t)
	t.Numbering = []uint64{hashStops(t)}
	return t, limits.RunDays.Check(int64(t.DayTurns(table.UsualHorizon)) * int64(len(t.Runs)))
}

// renumber returns the new index of each point: the order of a ball tree, with unknown points last.
func renumber(points []geo.Point) []table.StopIndex {
	numbers, next := make([]table.StopIndex, len(points)), table.StopIndex(0)
	for i := range geo.NewTree[table.StopIndex](points).All() {
		numbers[i], next = next, next+1
	}
	for i, p := range points {
		if !p.Known() {
			numbers[i], next = next, next+1
		}
	}
	return numbers
}

// merger appends one feed after another, shifting its indices past those before it.
type merger struct {
	into     *table.Table
	stops    []table.StopIndex // the new indices of the stops, from those of the feed in hand on
	texts    table.TextIndex
	stations table.StationIndex
	lanes    table.LaneIndex
}

func (m *merger) text(i table.TextIndex) table.TextIndex {
	if i == 0 {
		return 0
	}
	return m.texts + i
}

func (m *merger) node(n table.Node) table.Node {
	if station, ok := n.Station(); ok {
		return (m.stations + station).Node()
	}
	return table.Node(m.stops[n])
}

func (m *merger) add(part *table.Table) {
	t := m.into
	m.texts, m.stations = table.TextIndex(t.Texts.Len()), table.StationIndex(len(t.Stations))
	t.Texts.Extend(&part.Texts)
	for _, tr := range part.Translations {
		t.Translations = append(t.Translations, table.Translation{Text: m.text(tr.Text), Language: m.text(tr.Language), Translated: m.text(tr.Translated)})
	}
	m.addStops(part)
	m.addRules(part)

	feed := part.Feeds[0]
	feed.FromRun, feed.FromService = table.RunIndex(len(t.Runs)), table.ServiceIndex(len(t.Services))
	feed.ToRun, feed.ToService = feed.ToRun+feed.FromRun, feed.ToService+feed.FromService
	t.Feeds = append(t.Feeds, feed)
	m.addRuns(part)
	m.addTrips(part)
	m.stops = m.stops[len(part.Stops):]
}

func (m *merger) addStops(part *table.Table) {
	t, feed := m.into, table.FeedIndex(len(m.into.Feeds))
	for i, s := range part.Stops {
		s.ID, s.Name, s.Code, s.Platform, s.Feed = m.text(s.ID), m.text(s.Name), m.text(s.Code), m.text(s.Platform), feed
		if s.Station != table.None {
			s.Station += m.stations
		}
		t.Stops[m.stops[i]] = s
	}
	for _, s := range part.Stations {
		t.Stations = append(t.Stations, table.Station{ID: m.text(s.ID), Name: m.text(s.Name), Code: m.text(s.Code), Feed: feed})
	}
}

func (m *merger) side(s table.Side) table.Side {
	s.Node = m.node(s.Node)
	if s.Route != table.None {
		s.Route += table.RouteIndex(len(m.into.Routes))
	}
	if s.Trip != table.None {
		s.Trip += table.TripIndex(len(m.into.Trips))
	}
	return s
}

// addRules comes before the feed's runs and trips are added.
func (m *merger) addRules(part *table.Table) {
	t := m.into
	trips, runs, blockRuns := table.TripIndex(len(t.Trips)), table.RunIndex(len(t.Runs)), int32(len(t.BlockRuns))
	for _, tr := range part.Transfers {
		tr.From, tr.To = m.side(tr.From), m.side(tr.To)
		t.Transfers = append(t.Transfers, tr)
	}
	for _, link := range part.Links {
		link.From, link.To = link.From+trips, link.To+trips
		link.FromBetween, link.ToBetween = link.FromBetween+blockRuns, link.ToBetween+blockRuns
		t.Links = append(t.Links, link)
	}
	for _, run := range part.BlockRuns {
		t.BlockRuns = append(t.BlockRuns, run+runs)
	}
	for _, run := range part.Seats {
		t.Seats = append(t.Seats, run+runs)
	}
	for _, o := range part.Overrides {
		o.Trip += trips
		o.Service += table.ServiceIndex(len(t.Services))
		o.Stop = m.stops[o.Stop]
		t.Overrides = append(t.Overrides, o)
	}
}

func (m *merger) addRuns(part *table.Table) {
	t, firstLane := m.into, m.lanes
	for _, run := range part.Runs {
		run.Trip += table.TripIndex(len(t.Trips))
		run.Service += table.ServiceIndex(len(t.Services))
		run.Lane += firstLane
		t.Runs, m.lanes = append(t.Runs, run), max(m.lanes, run.Lane+1)
	}
	for _, s := range part.Services {
		s.FromPeriod += table.PeriodIndex(len(t.Periods))
		s.ToPeriod += table.PeriodIndex(len(t.Periods))
		s.From += table.ExceptionIndex(len(t.Exceptions))
		s.To += table.ExceptionIndex(len(t.Exceptions))
		t.Services = append(t.Services, s)
	}
	t.Periods = append(t.Periods, part.Periods...)
	t.Exceptions = append(t.Exceptions, part.Exceptions...)
}

func (m *merger) addTrips(part *table.Table) {
	t := m.into
	t.Trips = slices.Grow(t.Trips, len(part.Trips))
	for _, trip := range part.Trips {
		trip.ID, trip.Headsign, trip.Number = m.text(trip.ID), m.text(trip.Headsign), m.text(trip.Number)
		trip.Route += table.RouteIndex(len(t.Routes))
		trip.Listings += table.ListingIndex(len(t.Listings))
		t.Trips = append(t.Trips, trip)
	}
	m.layOut(part, t.Trips[len(t.Trips)-len(part.Trips):])
	for _, r := range part.Routes {
		r.Name, r.Agency, r.Colour, r.TextColour = m.text(r.Name), m.text(r.Agency), m.text(r.Colour), m.text(r.TextColour)
		r.Vehicle, r.ID, r.AgencyID = m.text(r.Vehicle), m.text(r.ID), m.text(r.AgencyID)
		r.Feed = table.FeedIndex(len(t.Feeds) - 1)
		t.Routes = append(t.Routes, r)
	}
	t.Listings = append(t.Listings, part.Listings...)
}
