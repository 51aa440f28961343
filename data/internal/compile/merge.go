package compile

import (
	"errors"

	"perron/data/internal/gtfs"
	"perron/data/internal/limits"
	"perron/data/internal/table"
	"perron/geo"
)

// merge joins the tables of single feeds, and numbers the stops so that neighbours lie together in
// memory.
func merge(parts []*gtfs.Part) (*table.Table, error) {
	var (
		points  []geo.Point
		layouts []*layout
		last    = &layout{}
	)
	for _, part := range parts {
		last = layOut(part, last)
		layouts = append(layouts, last)
		points = append(points, part.Table.Points()...)
	}
	t, err := allocate(parts, last)
	if err != nil {
		return nil, err
	}
	addAll := func() {
		m := merger{into: t, stops: renumber(points)}
		for i, part := range parts {
			m.add(part, layouts[i])
		}
		index(t)
		t.Numbering = []uint64{hashStops(t)}
	}
	if err := sideBySide(addAll, func() { t.Times = joinTimes(parts, layouts) }); err != nil {
		return nil, err
	}
	return t, limits.RunDays.Check(int64(t.DayTurns(table.UsualHorizon)) * int64(len(t.Runs)))
}

// allocate returns a table with room for the large arrays of some feeds, given the layout of the last feed.
func allocate(parts []*gtfs.Part, last *layout) (*table.Table, error) {
	var stops, texts, textBytes, trips, runs, exceptions int
	for _, part := range parts {
		t := part.Table
		stops += len(t.Stops)
		texts += t.Texts.Len()
		textBytes += t.Texts.Size()
		trips += len(t.Trips)
		runs += len(t.Runs)
		exceptions += len(t.Exceptions)
	}
	longest := max(last.calls.to, last.times.to, last.listings.to, runs)
	if err := errors.Join(limits.TextBytes.Check(int64(textBytes)), limits.StopTimes.Check(int64(longest))); err != nil {
		return nil, err
	}
	t := &table.Table{
		Stops:      make([]table.Stop, stops),
		Trips:      make([]table.Trip, 0, trips),
		Calls:      make([]table.Call, 0, last.calls.to),
		Listings:   make([]table.Listing, 0, last.listings.to),
		Runs:       make([]table.Run, 0, runs),
		Exceptions: make([]table.Exception, 0, exceptions),
	}
	t.Texts.Reserve(texts, textBytes)
	return t, nil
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

// merger appends one feed after another, shifting each feed's indices past the indices of the earlier feeds.
type merger struct {
	into     *table.Table
	stops    []table.StopIndex // the new index of each stop, starting with the feed that is being added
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

func (m *merger) add(read *gtfs.Part, l *layout) {
	t, part := m.into, read.Table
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
	m.addTrips(part, l)
	m.addCalls(read, l)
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

// addRules adds a feed's transfers, links and overrides. It must be called before the feed's runs and trips are added.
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
	t.Overrides = table.Grown(t.Overrides, len(part.Overrides))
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

func (m *merger) addTrips(part *table.Table, l *layout) {
	t := m.into
	for _, trip := range part.Trips {
		trip.ID, trip.Headsign, trip.Number = m.text(trip.ID), m.text(trip.Headsign), m.text(trip.Number)
		trip.Route += table.RouteIndex(len(t.Routes))
		trip.Calls = l.calls.starts[trip.Calls]
		trip.Times = l.times.starts[trip.Times]
		trip.Listings = l.listings.starts[trip.Listings]
		t.Trips = append(t.Trips, trip)
	}
	for _, r := range part.Routes {
		r.Name, r.Agency, r.Colour, r.TextColour = m.text(r.Name), m.text(r.Agency), m.text(r.Colour), m.text(r.TextColour)
		r.Vehicle, r.ID, r.AgencyID = m.text(r.Vehicle), m.text(r.ID), m.text(r.AgencyID)
		r.Feed = table.FeedIndex(len(t.Feeds) - 1)
		t.Routes = append(t.Routes, r)
	}
}
