package streets

import "slices"

// Search is Dijkstra's algorithm from one point. It goes only as far as each question needs, and keeps its memory from
// one starting point to the next. It is not safe for concurrent use.
type Search struct {
	*Network
	from []Join
	// short has, by junction, how much shorter than endless the best walk to the junction is so far. So zeroed memory
	// means "not visited", and needs no filling.
	short   []Length
	visited []junctionIndex
	queue   queue[junctionIndex]
}

// NewSearch returns a search that has yet to Start.
func (n *Network) NewSearch() *Search {
	return &Search{Network: n, short: make([]Length, n.junctions.Len())}
}

// Start begins at a point with some joins, which are in the order of their streets.
func (s *Search) Start(from []Join) {
	for _, j := range s.visited {
		s.short[j] = 0
	}
	s.from, s.visited, s.queue = from, s.visited[:0], s.queue[:0]
	for _, join := range from {
		street := s.streets.At(join.Street)
		for end, junction := range street.ends {
			s.relax(junction, toEnd(join, street, end))
		}
	}
}

// toEnd returns the length from a join's point to one end of its street.
func toEnd(join Join, s street, end int) Length { return join.Step + apart(join.Along, s.at(end)) }

func apart(a, b Length) Length { return max(a-b, b-a) }

func (s *Search) lengthTo(j junctionIndex) Length { return endless - s.short[j] }

func (s *Search) relax(j junctionIndex, length Length) {
	if length >= s.lengthTo(j) {
		return
	}
	if s.short[j] == 0 {
		s.visited = append(s.visited, j)
	}
	s.short[j] = endless - length
	s.queue.push(int64(length), j)
}

// frontier returns a length below which every shortest walk is known.
func (s *Search) frontier() Length {
	if len(s.queue) == 0 {
		return endless
	}
	return Length(s.queue[0].key)
}

// settle relaxes the streets of each junction that is less than some length away.
func (s *Search) settle(under Length) {
	for s.frontier() < under {
		key, junction := s.queue.pop()
		length := Length(key)
		if length > s.lengthTo(junction) {
			continue
		}
		for _, i := range s.streetsAt.Of(junction) {
			if street := s.streets.At(i); !s.isClosed(i) {
				s.relax(street.beyond(junction), length+street.length)
			}
		}
	}
}

// arrival is the last part of a walk: along the street of a Join, and then off that street to the destination.
type arrival struct {
	Join
	length Length // of the whole walk
	// The walk comes from one end of the street, or else from a join to that same street.
	end   int
	start *Join
}

// To returns the length of the shortest walk to a point with some joins, unless that walk is longer than most.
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
