package pareto

import (
	"iter"

	"perron/data"
	"perron/engine/journey"
)

// Criterion is something that a journey has a number of, and of which less is better. The arrival
// time always counts, and is not one of them.
type Criterion uint8

// The criteria.
const (
	Bus Criterion = iota
	Tram
	Train
	Metro
	Other
	Walk  // moves between stops, except those inside a station
	Rides // vehicles boarded, of any mode
	Foot  // minutes on foot: those of each move that Walk counts, rounded up
)

// charge is what a leg adds to a criterion: once, for each of its hops, and for each of its minutes on foot.
type charge struct{ once, hop, minute int }

// definitions has all that the scans know of each criterion. To add one, give it a line here.
var definitions = [...]struct {
	name   string
	charge func(mode data.Mode, byHops bool) charge
}{
	Bus:   {"bus", vehicles(data.Bus)},
	Tram:  {"tram", vehicles(data.Tram)},
	Train: {"train", vehicles(data.Train)},
	Metro: {"metro", vehicles(data.Metro)},
	Other: {"other", vehicles(data.Other)},
	Walk:  {"walk", func(m data.Mode, _ bool) charge { return onceIf(m == data.Walk) }},
	Rides: {"rides", func(m data.Mode, _ bool) charge { return onceIf(m != data.Walk) }},
	Foot:  {"foot", minutesOnFoot},
}

func onceIf(counts bool) charge {
	if counts {
		return charge{once: 1}
	}
	return charge{}
}

func minutesOnFoot(m data.Mode, _ bool) charge {
	if m == data.Walk {
		return charge{minute: 1}
	}
	return charge{}
}

// minutesOf returns those of a walk, rounded up.
func minutesOf(takes data.Seconds) int { return int(takes+minute-1) / minute }

func vehicles(mode data.Mode) func(data.Mode, bool) charge {
	return func(m data.Mode, byHops bool) charge {
		if m == mode && byHops {
			return charge{hop: 1}
		}
		return onceIf(m == mode)
	}
}

// String returns the criterion's name in lower case.
func (c Criterion) String() string { return definitions[c].name }

// Count returns a journey's number for the criterion. With byHops, vehicles count their stop-to-stop
// connections and not their rides. Staying seated is no new ride.
func (c Criterion) Count(j journey.Journey, byHops bool) (n int) {
	for i := range j.Legs {
		leg := &j.Legs[i]
		charged := definitions[c].charge(leg.Mode, byHops)
		n += charged.hop * (len(leg.Via) + 1)
		if !leg.InStation && !leg.StaySeated {
			n += charged.once + charged.minute*minutesOf(seconds(leg.OnFoot))
		}
	}
	return n
}

// Criteria is a set of criteria.
type Criteria uint32

// EachMode is the usual set: the five kinds of vehicle, and walks.
const EachMode Criteria = 1<<Rides - 1

// Has reports whether c is in the set.
func (s Criteria) Has(c Criterion) bool { return s>>c&1 != 0 }

// With returns the set with c in it.
func (s Criteria) With(c Criterion) Criteria { return s | 1<<c }

// All yields the criteria of the set, in their order.
func (s Criteria) All() iter.Seq[Criterion] {
	return func(yield func(Criterion) bool) {
		for c := range Criterion(len(definitions)) {
			if s.Has(c) && !yield(c) {
				return
			}
		}
	}
}
