package pareto

import (
	"perron/data"
	"perron/engine/internal/network"
)

// bounds is the backward pass that finds the least of each count that is still to come from anywhere
// in the corridor. Each count has its own least, so together they may be less than any one way has.
// That is enough to tell, far from the destination, that a known journey will dominate a beginning.
type bounds struct {
	hops  []rest // the end of room
	room  []rest
	stops []rest
	seats []counts // by run slot
}

// rest is the least that is to come for those who board, and for those who alight.
type rest struct{ boarding, alighting counts }

// findBounds takes all pieces of a corridor of at most so many hops, the last first.
func (s *Search) findBounds(pieces <-chan network.Piece, most int) {
	b := &s.bounds
	b.room, b.hops = network.Room(b.room, most), nil
	b.stops, b.seats = network.Fill(b.stops, s.view.NumStops()+1, rest{s.most, s.most}), b.seats[:0]
	for _, a := range s.view.Targets {
		b.stops[a.Stop].alighting = s.least(b.stops[a.Stop].alighting, s.walkIf(a.IsWalk))
	}
	for piece := range pieces {
		for len(b.seats) < piece.Runs {
			b.seats = append(b.seats, s.most)
		}
		b.hops = b.room[len(b.room)-len(b.hops)-len(piece.Hops):]
		for again := true; again && !s.stopped(); again = s.lowerBounds(piece) && piece.Instant {
			s.work += int64(len(piece.Hops))
		}
	}
}

// lowerBounds goes backwards over the newest piece, and reports whether it lowered the bound of a boarding.
func (s *Search) lowerBounds(piece network.Piece) (changed bool) {
	b, nowhere := &s.bounds, s.view.Nowhere()
	for i := len(piece.Hops) - 1; i >= 0; i-- {
		hop := &piece.Hops[i]
		alighting := b.stops[hop.To].alighting
		seat := s.least(b.seats[hop.Run], alighting)
		if !piece.Instant { // those hops are free, or going over them again would charge them twice
			seat = s.sum(seat, s.hop[hop.Mode])
		}
		boarding := s.sum(seat, s.board[hop.Mode])
		b.seats[hop.Run], b.hops[i] = seat, rest{boarding, alighting}
		if stop := &b.stops[hop.From]; hop.From != nowhere && !stop.boarding.within(boarding, s.guards) {
			stop.boarding, changed = s.least(stop.boarding, boarding), true
			s.lowerBefore(hop.From, boarding)
		}
	}
	return changed
}

func (s *Search) lowerBefore(stop data.StopIndex, boarding counts) {
	afterWalk := s.sum(boarding, s.walk)
	for _, change := range s.view.ChangesInto(stop) {
		c, before := afterWalk, &s.bounds.stops[change.Stop]
		if !s.view.IsWalk(stop, change.Stop) {
			c = boarding
		}
		before.alighting = s.least(before.alighting, c)
	}
}
