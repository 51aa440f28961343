package data

import (
	"iter"

	"perron/data/internal/places"
	"perron/data/internal/table"
)

// Mode is a kind of vehicle, or walking. Its String is its name in lower case.
type Mode = table.Mode

// The modes. The modes before Walk are vehicles.
const (
	Bus   = table.Bus
	Tram  = table.Tram
	Train = table.Train
	Metro = table.Metro
	Other = table.Other
	Walk  = table.Walk
)

// Modes is a set of modes, with the methods Has, With and All. The zero value is empty.
type Modes = table.Modes

// RunIndex refers to one vehicle's run of a trip on one day. Indices go from 0 up to Timetable.NumRuns. The days take
// turns with the indices, so that two runs which are under way within 30 hours of each other never share an index.
type RunIndex int32

// RunID names a run on one day, whatever its live times. Two ids from one timetable can be compared.
type RunID = table.RunID

const secondsPerDay = 24 * 60 * 60

// NumRuns returns the number of run indices.
func (t *Timetable) NumRuns() int {
	return t.table().DayTurns(table.UsualHorizon) * len(t.table().Runs)
}

// RunsBetween yields the runs that are under way at some moment between two Unix times, both
// included, with the Unix time of their first departure. The runs of one Lane come in their order.
func (t *Timetable) RunsBetween(from, to int64) iter.Seq2[RunIndex, int64] {
	return table.RunsBetween[RunIndex](t.table(), t.core().Zones(), t.table().DayTurns(table.UsualHorizon), from, to)
}

// Call is a run's visit to its Stop, where one may or may not Board and Alight.
type Call = table.Call

// Arrangement is what a rider must do for a vehicle to stop.
type Arrangement = table.Arrangement

// The arrangements: none, booking with the operator, and telling the driver.
const (
	Regular   = table.Regular
	Booked    = table.Booked
	OnRequest = table.OnRequest
)

// Times are when a run is to Arrive at a call and Depart from it, counted from its first departure.
type Times = table.Times

// Lane is the same for runs of one mode that make the same calls on one day, none overtaking another.
// Like a RunIndex, a Lane is used again on a later day, but only after those runs have ended.
type Lane int64

// Schedule is where and when a run calls. Its slices must not be changed.
type Schedule struct {
	Mode  Mode
	Calls []Call
	Times []Times
}

func (t *Timetable) run(i RunIndex) *table.Run {
	run, _ := t.table().RunOf(int32(i))
	return run
}

// Schedule returns a run's calls.
func (t *Timetable) Schedule(i RunIndex) Schedule {
	trip := &t.table().Trips[t.run(i).Trip]
	calls, times := t.table().CallsOf(trip)
	return Schedule{t.table().Routes[trip.Route].Mode, calls, times}
}

// Lane returns the lane of a run.
func (t *Timetable) Lane(i RunIndex) Lane {
	run, turn := t.table().RunOf(int32(i))
	return Lane(run.Lane)<<32 | Lane(turn)<<16 | Lane(uint16(run.Start/secondsPerDay))
}

// Line is a route as the public knows it: its Name, its Agency and its Mode. Its Colour and TextColour are
// "#rrggbb", or empty. Vehicle is what people call its vehicles, such as "ferry", or else "vehicle".
type Line = table.Line

func (t *Timetable) line(i table.RouteIndex) Line { return t.table().LineOf(i, t.language()) }

// Provision is what a feed says of whether a stop or a vehicle takes wheelchairs, or bikes.
type Provision = table.Provision

// The provisions.
const (
	Unknown     = table.Unknown
	Provided    = table.Provided
	NotProvided = table.NotProvided
)

// Trip is what a vehicle says of itself.
type Trip struct {
	Line     Line
	ID       string // its trip_id in the feed
	Number   string // its trip_short_name: a train's number
	Headsign string

	Wheelchair, Bikes Provision
}

// Trip describes a run as it leaves one of its calls. The headsign is the run's last stop if the feed gives no
// headsign, or gives only the name of the stop that the run leaves.
func (t *Timetable) Trip(i RunIndex, call int) Trip {
	run := t.run(i)
	trip := &t.table().Trips[run.Trip]
	calls, _ := t.table().CallsOf(trip)
	headsign := t.text(t.table().HeadsignAt(trip, &calls[call]))
	if headsign == "" {
		last := calls[len(calls)-1].Stop
		headsign, _ = places.Split(t.text(t.table().Stops[last].Name), t.poleOf(last))
	}
	return Trip{
		Line: t.line(trip.Route), ID: t.table().Text(trip.ID), Number: t.table().Text(trip.Number), Headsign: headsign,
		Wheelchair: run.Provisions.Wheelchair(), Bikes: run.Provisions.Bikes(),
	}
}
