package earliest

import (
	"context"
	"slices"

	"perron/engine/internal/network"
)

// narrowing is the backward pass that finds a corridor.
type narrowing struct {
	*Scan
	network.Corridor
	back backward
	// The hops are found last first, so room is filled from its end, down to first. Those from told on
	// have been given out in pieces.
	room        []network.Hop
	first, told int
}

// pieceLength is how many hops are worth handing to another core, or a look at the budget.
const pieceLength = 4096

// Reached returns the number of connections that the scan has reached. No corridor has more.
func (s *Scan) Reached() int { return s.reached.length }

// Corridor returns the connections of all journeys that arrive by a time, up to which the scan must
// have gone: those that it reached, and from which the destination can be reached. It also sends them
// in pieces as it finds them, the last first, and then closes the channel. The corridor is valid until
// the next call. Journey may run at the same time.
func (s *Scan) Corridor(ctx context.Context, end network.Time, pieces chan<- network.Piece) (*network.Corridor, error) {
	defer close(pieces)
	n := &s.narrowing
	n.start(s, end)
	for i := len(s.reached.stretches) - 1; i >= 0; i-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		in, after := &s.reached.stretches[i], n.first
		for n.scan(in) && in.instant {
			n.first = after
		}
		if in.instant && n.first < after {
			n.tell(pieces, after, false)
			n.tell(pieces, n.first, true)
		} else if n.told-n.first >= pieceLength {
			n.tell(pieces, n.first, false)
		}
	}
	n.tell(pieces, n.first, false)
	slices.Reverse(n.Stretches)
	for i := range n.Stretches {
		n.Stretches[i].From -= int32(n.first)
		n.Stretches[i].To -= int32(n.first)
	}
	n.Hops, n.Runs = n.room[n.first:], n.back.runs
	return &n.Corridor, nil
}

// tell makes a stretch of the hops from some place in the room on, as far as they are new, and sends it.
func (n *narrowing) tell(pieces chan<- network.Piece, from int, instant bool) {
	if from < n.told {
		pieces <- network.Piece{Hops: n.room[from:n.told], Instant: instant, Runs: len(n.back.runs)}
		n.Stretches = append(n.Stretches, network.Stretch{Span: span{From: int32(from), To: int32(n.told)}, Instant: instant})
		n.told = from
	}
}

func (n *narrowing) start(s *Scan, end moment) {
	n.room = network.Room(n.room, s.Reached())
	n.Scan, n.first, n.told, n.Stretches = s, len(n.room), len(n.room), n.Stretches[:0]
	n.Board = network.Fill(n.Board, len(s.ready), network.Always)
	n.back.start(s.view)
	for _, a := range s.view.Targets {
		n.back.allow(a.Stop, end-a.Takes)
	}
}

// scan goes backwards over a stretch, and reports whether it found a later boarding anywhere. Going
// over an instant again may let in hops of a run past its last useful stop, which does no harm.
func (n *narrowing) scan(in *stretch) (changed bool) {
	b, nowhere := &n.back, n.view.Nowhere()
	for i := b.last(in); i >= 0; i = b.before(in, i) {
		hop := in.hop(i)
		if hop.Run = b.slot(in.connections()[i].Run); hop.Arrive > b.alight[hop.To] {
			hop.To = nowhere
		}
		if n.ready[hop.From] > hop.Depart {
			hop.From = nowhere
		} else if hop.Depart > n.Board[hop.From] {
			n.Board[hop.From], changed = hop.Depart, true
			for _, change := range n.view.ChangesInto(hop.From) {
				b.allow(change.Stop, hop.Depart-change.Takes)
			}
		}
		n.first--
		n.room[n.first] = hop
	}
	return changed
}
