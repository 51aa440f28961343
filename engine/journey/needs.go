package journey

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"perron/data"
)

// Needs are what a traveller asks of a journey, beside its ends and its modes. The zero value asks nothing.
// They combine freely, and a search is exact among the journeys that meet them.
//
// A via or a place to avoid that is a point stands for the stops within the radius of it.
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
func (v Via) IsSet() bool { return len(v.Place.Stops) > 0 || v.Place.Point.Known() }

// NeedsChange reports whether riding through the place will not do.
func (v Via) NeedsChange() bool { return v.Change || v.Stay > 0 }

// mostRides is the most that Needs may say.
const mostRides = 101

func (n Needs) check() error {
	switch {
	case n.MostRides < 0 || n.MostRides > mostRides:
		return fmt.Errorf("the most changes must be from 0 to %d", mostRides-1)
	case n.Via.Stay < 0 || n.Via.Stay > LongestHorizon:
		return errors.New("the stay must be from 0s to 8 days")
	case n.Via.NeedsChange() && !n.Via.IsSet():
		return errors.New("a stay needs a via: the place at which to stay")
	}
	return nil
}

// Condition is one thing that a query asks of its journeys.
type Condition struct {
	Kind ConditionKind
	// Name is that of its mode, line, operator or place, if it has one.
	Name string
	// Namesake tells apart places to avoid that have one Name. It counts them from 1, in the order of Needs.Avoid.
	// If it is 0, the condition is about every place of that name.
	Namesake int
}

// ConditionKind says which of a query's fields a Condition comes from.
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

// Conditions returns those of the query's Needs and of its Without, in the order of their kinds.
func (q Query) Conditions() (all []Condition) {
	addIf := func(holds bool, kind ConditionKind, name string) {
		if holds {
			all = append(all, Condition{Kind: kind, Name: name})
		}
	}
	n := &q.Needs
	addIf(n.Via.IsSet(), ByVia, n.Via.Place.Name)
	addIf(n.Via.NeedsChange(), WithStay, n.Via.Place.Name)
	for i := range n.Avoid {
		all = append(all, n.avoiding(i))
	}
	for mode := range q.Without.All() {
		all = append(all, Condition{Kind: WithoutMode, Name: mode.String()})
	}
	for _, name := range n.WithoutLines {
		all = append(all, Condition{Kind: WithoutLine, Name: name})
	}
	for _, name := range n.WithoutOperators {
		all = append(all, Condition{Kind: WithoutOperator, Name: name})
	}
	addIf(n.MostRides > 0, FewChanges, "")
	addIf(n.StepFree, StepFree, "")
	addIf(n.Bike, WithBike, "")
	return all
}

// avoiding returns the condition of one of the places to avoid.
func (n *Needs) avoiding(i int) Condition {
	c, namesakes := Condition{Kind: Avoiding, Name: n.Avoid[i].Name}, 0
	for k, place := range n.Avoid {
		if place.Name == c.Name {
			namesakes++
		}
		if k == i {
			c.Namesake = namesakes
		}
	}
	if namesakes == 1 {
		c.Namesake = 0
	}
	return c
}

// stillAvoided returns the places to avoid that none of some conditions is about.
func (n *Needs) stillAvoided(dropped []Condition) (places []data.End) {
	for i, place := range n.Avoid {
		if !slices.Contains(dropped, n.avoiding(i)) && !slices.Contains(dropped, Condition{Kind: Avoiding, Name: place.Name}) {
			places = append(places, place)
		}
	}
	return places
}

// Dropping returns the query without some of its conditions. A via takes its stay with it.
func (q Query) Dropping(conditions ...Condition) Query {
	n := &q.Needs
	n.Avoid = n.stillAvoided(conditions)
	for _, c := range conditions {
		isIt := func(name string) bool { return name == c.Name }
		switch c.Kind {
		case ByVia:
			n.Via = Via{}
		case WithStay:
			n.Via = Via{Place: n.Via.Place}
		case WithoutMode:
			for mode := range q.Without.All() {
				if isIt(mode.String()) {
					q.Without &^= data.Modes(0).With(mode)
				}
			}
		case WithoutLine:
			n.WithoutLines = slices.DeleteFunc(slices.Clone(n.WithoutLines), isIt)
		case WithoutOperator:
			n.WithoutOperators = slices.DeleteFunc(slices.Clone(n.WithoutOperators), isIt)
		case FewChanges:
			n.MostRides = 0
		case StepFree:
			n.StepFree = false
		case WithBike:
			n.Bike = false
		}
	}
	return q
}
