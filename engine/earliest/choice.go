package earliest

import (
	"cmp"
	"math"

	"perron/data"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// effort is what the rest of a journey asks of a traveller: its rides, and below them its seconds of
// changing and walking. Less is better.
type effort uint64

const (
	oneRide effort = 1 << 32
	noWay   effort = math.MaxUint64
)

func (e effort) rides() effort { return e / oneRide }

type (
	wayIndex    int32 // 0 is none
	optionIndex int32 // 0 is none
)

// way is the rest of a journey: a ride, and then the next way or the destination.
type way struct {
	board, exit trailIndex
	next        wayIndex
}

// trailIndex refers to a connection of the trail.
type trailIndex struct{ stretch, connection int32 }

// seat is the best that staying on a run offers.
type seat struct {
	effort effort
	way
}

type slotted struct {
	slot network.RunSlot
	seat
}

// option is a way on for those who alight at a stop by a time. A stop's options form a list, by rising
// time and effort.
type option struct {
	effort effort
	by     moment
	way    wayIndex
	later  optionIndex
}

// choice is the backward pass that picks one of the journeys that arrive earliest. The scan's own
// journey would often have needless rides.
type choice struct {
	*Scan
	back      backward
	fewest    fewest
	mostRides effort

	stops   []stopChoice
	touched []data.StopIndex // the stops to blank for the next time
	seats   []seat           // by run slot
	after   []slotted        // room for settle
	ways    []way
	options []option

	best struct {
		effort effort
		depart moment
		origin network.Access
		way    wayIndex
	}
}

type stopChoice struct {
	boarding effort // the complement of the least effort of boarding here so far, so 0 means none
	depart   moment // of that boarding
	first    optionIndex
	origin   bool
	touched  bool
}

func (c *choice) start(s *Scan, arrival moment, rides effort) {
	if c.Scan, c.mostRides = s, rides; len(c.stops) != len(s.ready) {
		c.stops, c.touched = make([]stopChoice, len(s.ready)), nil
	}
	for _, stop := range c.touched {
		c.stops[stop] = stopChoice{}
	}
	c.back.start(s.view)
	c.touched, c.seats, c.best.effort = c.touched[:0], c.seats[:0], noWay
	c.ways, c.options = append(c.ways[:0], way{}), append(c.options[:0], option{effort: noWay, by: network.Never})
	for _, a := range c.view.Origins {
		c.touch(a.Stop).origin = true
	}
	for _, a := range c.view.Targets {
		c.offer(a.Stop, arrival-a.Takes, effort(a.Takes), 0)
	}
}

func (c *choice) touch(stop data.StopIndex) *stopChoice {
	if !c.stops[stop].touched {
		c.stops[stop].touched, c.touched = true, append(c.touched, stop)
	}
	return &c.stops[stop]
}

// scan goes backwards over a stretch, and reports whether it found a better boarding anywhere.
func (c *choice) scan(k int32) (changed bool) {
	in := &c.reached.stretches[k]
	for i := c.back.last(in); i >= 0; i = c.back.before(in, i) {
		hop := &in.connections()[i]
		depart := in.base + hop.Second()
		slot := c.back.slot(hop.Run)
		if int(slot) == len(c.seats) {
			c.seats = append(c.seats, seat{effort: noWay})
		}
		s, o := &c.seats[slot], &c.options[c.stops[hop.To].first]
		for o.by < depart+hop.Takes() {
			o = &c.options[o.later]
		}
		if o.effort < s.effort {
			s.effort, s.exit, s.next = o.effort, trailIndex{k, int32(i)}, o.way
		}
		// Within a block, a boarding that was met before may leave sooner.
		from := &c.stops[hop.From]
		better := s.effort != noWay && (s.effort+oneRide < ^from.boarding || depart > from.depart)
		if better && c.ready[hop.From] <= depart && effort(c.fewest.ready[hop.From])+1+s.effort.rides() <= c.mostRides {
			s.board = trailIndex{k, int32(i)}
			c.board(hop.From, depart, s)
			changed = true
		}
	}
	return changed
}

// settle goes over an instant until nothing changes, each time with the seats as they were after it.
func (c *choice) settle(k int32) {
	in := &c.reached.stretches[k]
	c.after = c.after[:0]
	for i := c.back.last(in); i >= 0; i = c.back.before(in, i) {
		if slot, ok := c.back.slotOf(in.connections()[i].Run); ok {
			c.after = append(c.after, slotted{slot, c.seats[slot]})
		}
	}
	for known := len(c.seats); c.scan(k); {
		for _, kept := range c.after {
			c.seats[kept.slot] = kept.seat
		}
		for i := range c.seats[known:] {
			c.seats[known+i].effort = noWay
		}
	}
}

func (c *choice) board(from data.StopIndex, depart moment, s *seat) {
	total, w, stop := s.effort+oneRide, wayIndex(len(c.ways)), c.touch(from)
	if c.ways = append(c.ways, s.way); total <= ^stop.boarding {
		stop.boarding, stop.depart = ^total, depart
	}
	if stop.origin {
		a := network.At(c.view.Origins, from)[0]
		c.finish(a, depart-a.Takes, total+effort(a.Takes), w)
	}
	if total.rides() >= c.best.effort.rides() {
		return // another ride before this one would be one too many
	}
	for _, change := range c.view.ChangesInto(from) {
		if by := depart - change.Takes; c.arrived[change.Stop] <= by && total.rides()+effort(c.fewest.arrived[change.Stop]) <= c.mostRides {
			extra := effort(change.Takes)
			if change.Stop != from {
				extra++ // staying put beats a walk that fits in the change time
			}
			c.offer(change.Stop, by, total+extra, w)
		}
	}
}

// finish takes a whole journey if it has fewer rides, or leaves later, or asks less.
func (c *choice) finish(origin network.Access, depart moment, total effort, w wayIndex) {
	best := &c.best
	order := cmp.Or(cmp.Compare(total.rides(), best.effort.rides()), cmp.Compare(best.depart, depart), cmp.Compare(total, best.effort))
	if depart >= c.view.Start && order < 0 {
		best.effort, best.depart, best.origin, best.way = total, depart, origin, w
	}
}

// offer adds an option to a stop, unless one that can be reached as late asks no more.
func (c *choice) offer(stop data.StopIndex, by moment, e effort, w wayIndex) {
	before, at := optionIndex(0), c.stops[stop].first
	for ; c.options[at].by < by; at = c.options[at].later {
		if c.options[at].effort < e {
			before = at
		}
	}
	if c.options[at].effort <= e {
		return
	}
	added := optionIndex(len(c.options))
	c.back.allow(stop, by)
	if c.options = append(c.options, option{e, by, w, at}); before == 0 {
		c.touch(stop).first = added
	} else {
		c.options[before].later = added
	}
}

func (c *choice) rebuild() journey.Journey {
	var rides []network.Ride
	for w := c.best.way; w != 0; w = c.ways[w].next {
		board, exit := c.ways[w].board, c.ways[w].exit
		in, out := &c.reached.stretches[board.stretch], &c.reached.stretches[exit.stretch]
		rides = append(rides, network.Ride{Run: in.connections()[board.connection].Run, Board: in.hop(int(board.connection)), Exit: out.hop(int(exit.connection))})
	}
	return c.view.Journey(c.best.origin, rides, network.At(c.view.Targets, rides[len(rides)-1].Exit.To)[0])
}
