package streets

import "slices"

// Search is Dijkstra's, from one point. It goes only as far as the questions put to it need, and keeps its
// memory from one point to the next. It is not safe for concurrent use.
type Search struct {
	*Network
	from []Join
	// short has, by junction, how much shorter than endless the best walk to it is so far. So memory that
	// has never been touched says "not reached".
	short   []Length
	reached []junctionIndex
	queue   queue[junctionIndex]
}

// NewSearch returns one that has yet to Start.
func (n *Network) NewSearch() *Search {
	return &Search{Network: n, short: make([]Length, n.Junctions())}
}

// Start begins at a point with some joins, which are in the order of their streets.
func (s *Search) Start(from []Join) {
	for _, j := range s.reached {
		s.short[j] = 0
	}
	s.from, s.reached, s.queue = from, s.reached[:0], s.queue[:0]
	for _, join := range from {
		street := s.streets.At(join.Street)
		for end, junction := range street.ends {
			s.reach(junction, toEnd(join, street, end))
		}
	}
}

// toEnd returns the length from a join's point to one end of its street.
func toEnd(join Join, s street, end int) Length { return join.Step + apart(join.Along, s.at(end)) }

func apart(a, b Length) Length { return max(a-b, b-a) }

func (s *Search) lengthTo(j junctionIndex) Length { return endless - s.short[j] }

func (s *Search) reach(j junctionIndex, length Length) {
	if length >= s.lengthTo(j) {
		return
	}
	if s.short[j] == 0 {
		s.reached = append(s.reached, j)
	}
	s.short[j] = endless - length
	s.queue.push(int64(length), j)
}

// frontier returns a length under which every walk is known.
func (s *Search) frontier() Length {
	if len(s.queue) == 0 {
		return endless
	}
	return Length(s.queue[0].key)
}

// settle goes on from each junction that is less than some length away.
func (s *Search) settle(under Length) {
	for s.frontier() < under {
		key, junction := s.queue.pop()
		length := Length(key)
		if length > s.lengthTo(junction) {
			continue
		}
		for _, i := range s.streetsAt.Of(junction) {
			if street := s.streets.At(i); !s.isClosed(i) {
				s.reach(street.beyond(junction), length+street.length)
			}
		}
	}
}

// arrival is the end of a walk: along the street of a Join, and off it.
type arrival struct {
	Join
	length Length // of the whole walk
	// The walk comes from one end of the street, or else from a join to that same street.
	end   int
	start *Join
}

// To returns the length of the shortest walk to a point with some joins, unless that is over most.
func (s *Search) To(to []Join, most Length) (Length, bool) {
	best, ok := s.arrive(to, most)
	return best.length, ok
}

func (s *Search) arrive(to []Join, most Length) (best arrival, ok bool) {
	const stride Length = 100 * 100 // between two looks at the destination
	most = min(most, endless-1)
	for {
		best = s.bestSoFar(to)
		enough := min(best.length, most+1)
		if s.frontier() >= enough {
			return best, best.length <= most
		}
		s.settle(min(enough, s.frontier()+stride))
	}
}

func (s *Search) bestSoFar(to []Join) arrival {
	best := arrival{length: endless}
	for _, join := range to {
		street := s.streets.At(join.Street)
		for end, junction := range street.ends {
			if length := s.lengthTo(junction) + toEnd(join, street, end); length < best.length {
				best = arrival{Join: join, length: length, end: end}
			}
		}
		if i, found := slices.BinarySearchFunc(s.from, join, byStreet); found {
			start := &s.from[i]
			if length := start.Step + apart(start.Along, join.Along) + join.Step; length < best.length {
				best = arrival{Join: join, length: length, start: start}
			}
		}
	}
	return best
}
