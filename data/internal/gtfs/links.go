package gtfs

import (
	"cmp"
	"slices"

	"perron/data/internal/limits"
	"perron/data/internal/table"
)

// statedLinks holds the pairs of trips in the rows of transfers.txt with type 4 or 5. True lets riders remain seated.
type statedLinks map[[2]table.TripIndex]bool

// readLink reads a row of transfers.txt with type 4 or 5. If a pair of trips has rows of both types, type 5 wins.
func (r *reader) readLink(s *transferReader, linked bool) {
	from, ok := r.readTrip(s, s.from.trip)
	if !ok {
		return
	}
	to, ok := r.readTrip(s, s.to.trip)
	if !ok {
		return
	}
	if linked && !r.mayFollow(from, to) {
		s.skip("the link leads back in time, or to a trip over 3 hours later", s.to.trip)
		return
	}
	pair := [2]table.TripIndex{from.kept, to.kept}
	if before, stated := r.stated[pair]; before || !stated {
		r.stated[pair] = linked
	}
}

// mayFollow reports whether, on some day, trip b may leave within table.LongestStatedWait after trip a arrives.
func (r *reader) mayFollow(a, b *draft) bool {
	if a.template || b.template {
		return true
	}
	wait := (b.start - a.start - a.takes) % day
	return (wait+day)%day <= table.LongestStatedWait
}

// linkTrips makes the links along which riders may remain seated, and lists in Seats the runs that they lead into.
func (r *reader) linkTrips() error {
	t := r.table
	for pair, linked := range r.stated {
		if linked {
			t.Links = append(t.Links, table.Link{From: pair[0], To: pair[1], Stated: true})
		}
	}
	if err := r.linkBlocks(); err != nil || len(t.Links) == 0 {
		return err
	}
	slices.SortFunc(t.Links, func(a, b table.Link) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })

	linkedTo := make([]bool, len(t.Trips))
	for _, link := range t.Links {
		linkedTo[link.To] = true
	}
	var links int64
	for i, run := range t.Runs {
		out := len(t.LinksFrom(run.Trip))
		links += int64(out)
		t.Runs[i].Linked = out > 0 || linkedTo[run.Trip]
		if linkedTo[run.Trip] {
			t.Seats = append(t.Seats, table.RunIndex(i))
		}
	}
	slices.SortStableFunc(t.Seats, func(a, b table.RunIndex) int { return cmp.Compare(t.Runs[a].Trip, t.Runs[b].Trip) })
	return limits.Links.Check(links)
}
