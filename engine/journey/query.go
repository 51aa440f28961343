package journey

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"perron/data"
	"perron/engine/option"
)

// Horizon is how long after the asked time a journey may arrive, unless its query says otherwise.
const Horizon = 24 * time.Hour

// LongestHorizon is the longest horizon that a query may have.
const LongestHorizon = 8 * Horizon

// ErrSamePlace is the error for a query whose two ends share a stop, or are one point.
var ErrSamePlace = errors.New("the origin and the destination are the same place")

// Query asks for a way from one end to another.
type Query struct {
	From, To data.End
	// At is the earliest departure or, with ArriveBy, the latest arrival.
	At       time.Time
	ArriveBy bool
	// Without has the modes that no ride may have.
	Without data.Modes
	Needs   Needs
	// Walking is how the traveller walks and changes. The zero value stands for the timetable's DefaultWalking.
	Walking data.Walking
	Access  Access
	// Horizon is how long after At a journey may arrive. Zero stands for the constant Horizon.
	Horizon time.Duration
	// Live has the live times on which to search. If it is nil, the search uses the planned times.
	Live *data.Live
}

// Access is the longest first walk, last walk, and walk all the way. Unless it is Given, the radius of the query's
// Walking is the limit. If the radius is the default too, a point with no stop so near reaches further: see Remote.
type Access struct {
	Metres float64
	Given  bool
}

// Needs are what a traveller asks of a journey, beside its ends and its modes. The zero value asks nothing.
// They combine freely, and a search is exact among the journeys that meet them.
//
// A via or a place to avoid that is a point stands for the stops within the radius of that point.
type Needs struct {
	Via Via
	// Avoid has places at which nobody gets on or off. Riding through is fine.
	Avoid []data.End
	// WithoutLines and WithoutOperators have names, as data.Timetable.CheckLine and CheckOperator take them.
	WithoutLines, WithoutOperators []string
	// MostRides, unless it is 0, is the most vehicles that a journey boards: one more than its changes.
	MostRides int
	// StepFree keeps off the vehicles and the stops that are known not to take wheelchairs, and off the steps of a
	// map. What is unknown is allowed, so the journey may still not be accessible.
	StepFree bool
	// Bike takes only the vehicles that are known to take bikes.
	Bike bool
}

// Via is a Place that a journey must meet: it boards, alights or is aboard there, at a call where riders may
// get on or off.
type Via struct {
	Place data.End
	// With Change, or a Stay, the journey has a change that starts or ends there, with at least the Stay from the
	// arrival to the departure.
	Change bool
	Stay   time.Duration
}

// IsSet reports whether there is a place to meet.
func (v Via) IsSet() bool { return option.IsSet(v.Place) }

// NeedsChange reports whether riding through the place will not do.
func (v Via) NeedsChange() bool { return v.Change || v.Stay > 0 }

// ConditionKind says which of a query's options a Condition comes from.
type ConditionKind int

// The kinds of condition.
const (
	ByVia ConditionKind = iota + 1
	WithStay
	Avoiding
	WithoutMode
	WithoutLine
	WithoutOperator
	FewChanges
	StepFree
	WithBike
)

// Options declares each option of a query, bound to its field in q, in the order of the explorer's settings.
// It serves perron's own front ends, and is not promised to other programs.
func (q *Query) Options() []option.Option {
	n, w := &q.Needs, &q.Walking
	return []option.Option{{
		Name: "step-free", Value: option.Switch{On: &n.StepFree}, Scope: option.Rides, Kind: option.Kind(StepFree),
		Usage: "keep off what is known not to take a wheelchair, and off the steps of a map",
		Title: "Step-free", Label: "step-free",
	}, {
		Name: "bike", Value: option.Switch{On: &n.Bike}, Scope: option.Rides, Kind: option.Kind(WithBike),
		Usage: "take only vehicles that are known to take bikes",
		Title: "With a bike", Label: "with a bike",
	}, {
		Name: "max-changes", Value: option.Limit{Beyond: &n.MostRides, Offered: 5}, Scope: option.Journeys, Kind: option.Kind(FewChanges),
		Usage: "change vehicles at most so often (default any)", Examples: "0 1 2 3 any",
		Title: "Most changes", Phrase: changesPhrase,
	}, {
		Name: "via", Value: option.Place{At: &n.Via.Place}, Scope: option.OneQuery, Kind: option.Kind(ByVia),
		Usage: "call at this place on the way",
		Label: "via …",
	}, {
		Name: "stay", With: "via", Scope: option.OneQuery, Kind: option.Kind(WithStay),
		Value: option.Number[time.Duration]{
			Field: n.Via.stay(), Unit: stayUnit, Steps: "0 5 10 15 20 30 45 1h 1h30 2h 3h 4h 6h 8h", Unset: "none", Off: []string{"none", ""},
		},
		Usage: "with --via, change there, with at least so long before going on", Examples: "15m 30m 1h",
		Title: "Stay at the via (v)", Phrase: n.Via.stayPhrase,
	}, {
		Name: "without", Scope: option.Rides, Kind: option.Kind(WithoutMode),
		Value: option.Choices[data.Modes, data.Mode]{Noun: "modes", Chosen: &q.Without, Permissible: 1<<data.Walk - 1},
		Usage: "modes to leave out: bus, tram, train, metro, other",
		Label: "without …",
	}, {
		Name: "without-line", Scope: option.Rides, Kind: option.Kind(WithoutLine),
		Value:  option.Names{List: &n.WithoutLines, Check: (*data.Timetable).CheckLine},
		Usage:  "leave out the line of this `name`, or NAME@OPERATOR; repeatable",
		Phrase: func(line option.Item) string { return "without line " + option.LineWords(line.Text) },
	}, {
		Name: "without-operator", Scope: option.Rides, Kind: option.Kind(WithoutOperator),
		Value: option.Names{List: &n.WithoutOperators, Check: (*data.Timetable).CheckOperator},
		Usage: "leave out the agency or the feed of this `name`; repeatable",
		Label: "without …",
	}, {
		Name: "avoid", Value: option.Places{List: &n.Avoid}, Scope: option.Rides, Kind: option.Kind(Avoiding),
		Usage: "neither board nor alight at this `place`; repeatable",
		Label: "avoid …",
	}, {
		Name: "radius", Scope: option.Travel,
		Value: option.Number[float64]{Field: option.Always(&w.Radius), Unit: option.Metres, Steps: radii},
		Usage: "the longest walk (default 500, or 700 along the streets of a map)", Examples: "250 500 1000",
		Title: "Longest walk", Label: "walk …",
	}, {
		Name: "walk-speed", Scope: option.Travel,
		Value: option.Number[float64]{Field: option.Always(&w.Speed), Unit: option.Speed, Steps: "2 2.5 3 3.5 4 4.5 5 5.5 6 7 8"},
		Usage: "the walking speed", Examples: "3 4 5 6",
		Title: "Walking speed", Label: "…",
	}, {
		Name: "change", Scope: option.Travel,
		Value: option.Number[time.Duration]{Field: option.Always(&w.Change), Unit: changeUnit, Steps: "0 1 2 3 4 5 7 10 15"},
		Usage: "the least time to change vehicles", Examples: "0s 2m 5m",
		Title: "Time to change", Label: "change …",
	}, {
		Name: "access", Scope: option.Travel,
		Value: option.Number[float64]{Field: q.Access.field(), Unit: option.Metres, Steps: radii + " 3000 5000", Unset: "auto", Usual: w.Radius},
		Usage: "the longest first walk, last walk, and walk all the way (default the radius)", Examples: "500 1000 2000",
		Title: "First and last walk", Label: "access …",
	}, {
		Name: "horizon", Scope: option.Travel,
		Value: option.Number[time.Duration]{
			Field: option.UnlessZero(&q.Horizon), Unit: horizonUnit, Steps: "1h 2h 3h 6h 12h 1d 2d 3d 4d 8d", Unset: "auto", Usual: Horizon,
		},
		Usage: "how far ahead to search, up to 8d (default 24h, and on from there if that has nothing)", Examples: "6h 24h 2d 8d",
		Title: "Look ahead", Label: "within …",
	}}
}

const radii = "0 100 200 300 400 500 600 700 800 1000 1250 1500 2000"

var (
	changeUnit  = option.Duration(Horizon)
	horizonUnit = option.Duration(LongestHorizon).Worded(option.PeriodWords).
			Refusing(func(d time.Duration) bool { return d == 0 }, "give more than 0, up to 8d")
	stayUnit = option.Duration(LongestHorizon).Worded(stayWords).
			Refusing(func(d time.Duration) bool { return d > LongestHorizon }, "give at most 8d")
)

func (a *Access) field() option.Field[float64] {
	return option.Field[float64]{
		Get: func() (float64, bool) { return a.Metres, a.Given },
		Set: func(metres float64, given bool) { *a = Access{metres, given} },
	}
}

func (v *Via) stay() option.Field[time.Duration] {
	return option.Field[time.Duration]{
		Get: func() (time.Duration, bool) { return v.Stay, v.NeedsChange() },
		Set: func(stay time.Duration, change bool) { v.Stay, v.Change = stay, change },
	}
}

func stayWords(stay time.Duration) string {
	if stay == 0 {
		return "a change"
	}
	return option.DurationWords(stay)
}

func (v *Via) stayPhrase(option.Item) string {
	if v.Stay == 0 {
		return "change there"
	}
	return "stay " + stayWords(v.Stay)
}

func changesPhrase(most option.Item) string {
	switch most.Text {
	case "0":
		return "direct only"
	case "1":
		return "at most 1 change"
	}
	return "at most " + most.Text + " changes"
}

// Check returns an error that says which of a query's options is out of bounds, if any is.
func (q Query) Check() error {
	const longestAccess, mostChanges = 5000, 100
	switch n := &q.Needs; {
	case q.Horizon < 0 || q.Horizon > LongestHorizon:
		return errors.New("the horizon must be more than 0, and at most 8 days")
	case !(q.Access.Metres >= 0 && q.Access.Metres <= longestAccess):
		return fmt.Errorf("the access must be from 0 to %d metres", longestAccess)
	case n.MostRides < 0 || n.MostRides > mostChanges+1:
		return fmt.Errorf("the most changes must be from 0 to %d", mostChanges)
	case n.Via.Stay < 0 || n.Via.Stay > LongestHorizon:
		return errors.New("the stay must be from 0s to 8 days")
	case n.Via.NeedsChange() && !n.Via.IsSet():
		return errors.New("a stay needs a via: the place at which to stay")
	}
	return data.CheckWalking(cmp.Or(q.Walking, data.DefaultWalking()))
}
