package streets_test

import (
	"bytes"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"perron/data/internal/streetmap/osm"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/streetmap/streets"
	"perron/data/maptest"
	"perron/geo"
)

// spot is a position in metres east and north.
type spot [2]float64

func apart(a, b spot) float64 { return math.Hypot(a[0]-b[0], a[1]-b[1]) }

// naive is a map as the docs describe it, in metres on a flat Earth. It shares no code with the network.
type naive struct {
	*maptest.Map
	streets [][]spot
	between map[[2]spot]float64 // the metres between any two junctions
}

// randomMap has ways that wander over a lattice, so that they cross, loop, double each other and stay apart.
func randomMap(r *rand.Rand) naive {
	n := naive{Map: maptest.New(geo.Point{Lat: 0.001, Lon: 30 - 60*r.Float64()})}
	var ways [][]spot
	uses := map[spot]int{}
	for range 8 + r.IntN(40) {
		at := spot{150 * float64(r.IntN(8)), 150 * float64(r.IntN(8))}
		way := []spot{at}
		for range 1 + r.IntN(5) {
			next := spot{at[0] + 150*float64(r.IntN(3)-1), at[1] + 150*float64(r.IntN(3)-1)}
			way, at = append(way, spot{(at[0]+next[0])/2 + 60*r.Float64(), (at[1]+next[1])/2 + 60*r.Float64()}, next), next
		}
		var metres []float64
		for _, s := range way {
			metres = append(metres, s[:]...)
			uses[s]++
		}
		uses[way[0]], uses[at] = 2, 2
		ways = append(ways, way)
		n.Way([]string{"highway=path", "highway=steps", "highway=road;name=Main Road"}[r.IntN(3)], metres...)
	}
	for _, way := range ways {
		first := 0
		for i := 1; i < len(way); i++ {
			if uses[way[i]] > 1 {
				n.streets, first = append(n.streets, way[first:i+1]), i
			}
		}
	}
	n.findWalks()
	n.streets = slices.DeleteFunc(slices.Clone(n.streets), func(street []spot) bool { return n.streetJoinedTo(street[0]) < 2000 })
	return n
}

func lengthOf(line []spot) (metres float64) {
	for i := 1; i < len(line); i++ {
		metres += apart(line[i-1], line[i])
	}
	return metres
}

func endsOf(street []spot) [2]spot { return [2]spot{street[0], street[len(street)-1]} }

// findWalks finds the shortest walk between each two junctions, by Floyd and Warshall's algorithm.
func (n *naive) findWalks() {
	var junctions []spot
	n.between = map[[2]spot]float64{}
	shorten := func(a, b spot, metres float64) {
		if metres < n.walk(a, b) {
			n.between[[2]spot{a, b}], n.between[[2]spot{b, a}] = metres, metres
		}
	}
	for _, street := range n.streets {
		for _, end := range endsOf(street) {
			if !slices.Contains(junctions, end) {
				junctions = append(junctions, end)
			}
			shorten(end, end, 0)
		}
		shorten(street[0], street[len(street)-1], lengthOf(street))
	}
	for _, middle := range junctions {
		for _, a := range junctions {
			for _, b := range junctions {
				shorten(a, b, n.walk(a, middle)+n.walk(middle, b))
			}
		}
	}
}

func (n *naive) walk(a, b spot) float64 {
	if metres, ok := n.between[[2]spot{a, b}]; ok {
		return metres
	}
	return math.Inf(1)
}

func (n *naive) streetJoinedTo(junction spot) (metres float64) {
	for _, street := range n.streets {
		if n.walk(junction, street[0]) < math.Inf(1) {
			metres += lengthOf(street)
		}
	}
	return metres
}

type join struct {
	street      int
	along, step float64
}

func (n *naive) joins(p spot) (all []join) {
	least := math.Inf(1)
	for i, street := range n.streets {
		best := join{step: math.Inf(1)}
		for k := 1; k < len(street); k++ {
			a, b := street[k-1], street[k]
			share := max(0, min(1, ((p[0]-a[0])*(b[0]-a[0])+(p[1]-a[1])*(b[1]-a[1]))/(apart(a, b)*apart(a, b))))
			if step := apart(p, spot{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])}); step < best.step {
				best = join{i, lengthOf(street[:k]) + share*apart(a, b), step}
			}
		}
		all, least = append(all, best), min(least, best.step)
	}
	return slices.DeleteFunc(all, func(j join) bool { return least > 100 || j.step > least+25 })
}

func (n *naive) shortest(from, to spot) float64 {
	best := math.Inf(1)
	for _, a := range n.joins(from) {
		for _, b := range n.joins(to) {
			if a.street == b.street {
				best = min(best, a.step+math.Abs(a.along-b.along)+b.step)
			}
			for start, first := range n.toEnds(a) {
				for end, last := range n.toEnds(b) {
					best = min(best, first+n.walk(start, end)+last)
				}
			}
		}
	}
	return best
}

func (n *naive) toEnds(j join) map[spot]float64 {
	street := n.streets[j.street]
	ends, rest := endsOf(street), lengthOf(street)-j.along
	if ends[0] == ends[1] {
		return map[spot]float64{ends[0]: j.step + min(j.along, rest)}
	}
	return map[spot]float64{ends[0]: j.step + j.along, ends[1]: j.step + rest}
}

func (n *naive) network(t *testing.T) *streets.Network {
	file, whole := n.Bytes(), func(osm.Tags) osm.Need { return osm.Whole }
	sieve := osm.Sieve{Reads: func(string) bool { return true }, Node: whole, Way: whole, Relation: whole}
	e, err := osm.Read(t.Context(), io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), sieve, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	return streets.Build(e)
}

func (n *naive) point(s spot) plane.Point { return plane.Of(n.At(s[0], s[1])) }

func randomSpot(r *rand.Rand) spot { return spot{1300*r.Float64() - 100, 1300*r.Float64() - 100} }

// tolerance, in metres, is for positions and lengths in whole centimetres.
const tolerance = 0.3

func TestTheSearchAgreesWithANaiveSearch(t *testing.T) {
	walks := 0
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 1))
		n := randomMap(r)
		network := n.network(t)
		search := network.NewSearch()
		for range 5 {
			from := randomSpot(r)
			search.Start(network.Joins(n.point(from)))
			for range 8 {
				to, most := randomSpot(r), 3000*r.Float64()
				joins, want := network.Joins(n.point(to)), n.shortest(from, to)
				got, ok := search.To(joins, streets.LengthOf(most))
				if len(joins) != len(n.joins(to)) || ok != (want <= most) || ok && math.Abs(got.Metres()-want) > tolerance {
					t.Fatalf("seed %d, %v to %v within %.0f m: got %.2f m (%t), want %.2f", seed, from, to, most, got.Metres(), ok, want)
				}
				if ok {
					path, _ := search.Path(joins, got, "")
					checkPath(t, path, n.point(from), n.point(to), got)
					walks++
				}
			}
		}
	}
	if walks < 200 {
		t.Errorf("only %d walks were compared", walks)
	}
}

func checkPath(t *testing.T, path streets.Path, from, to plane.Point, want streets.Length) {
	t.Helper()
	var (
		drawn  float64
		listed streets.Length
	)
	line := slices.Concat([]plane.Point{from}, path.Points, []plane.Point{to})
	for i := 1; i < len(line); i++ {
		drawn += plane.Metres(line[i-1], line[i])
	}
	for _, s := range path.Stretches {
		listed += s.Length
	}
	if listed != want || math.Abs(drawn-want.Metres()) > tolerance {
		t.Fatalf("a walk of %.2f m has stretches of %.2f m, and a path of %.2f m", want.Metres(), listed.Metres(), drawn)
	}
}

func TestAFloodGetsWhereTheWalksDo(t *testing.T) {
	const longest, until, spacing = 600.0, 900.0, 10.0
	visited := 0
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 2))
		n := randomMap(r)
		network, delays := n.network(t), map[spot]float64{}
		got := map[plane.Point]float64{}
		flood := streets.Flood{Until: 100 * until, Spacing: 100 * spacing, Visit: func(p plane.Point, at int64, _ streets.Length) {
			if known, ok := got[p]; !ok || float64(at)/100 < known {
				got[p] = float64(at) / 100
			}
		}}
		for range 4 {
			s, delay := randomSpot(r), 700*r.Float64()
			delays[s] = delay
			flood.Sources = append(flood.Sources, streets.Source{Joins: network.Joins(n.point(s)), Delay: int64(100 * delay), Longest: 100 * longest})
		}
		if err := network.Flood(t.Context(), flood); err != nil {
			t.Fatal(err)
		}
		for _, street := range n.streets {
			// A walk that would get only a spacing further than an earlier one may be left out.
			soonest, surely := math.Inf(1), math.Inf(1)
			for s, delay := range delays {
				for _, j := range n.joins(s) {
					for end, first := range n.toEnds(j) {
						metres := first + n.walk(end, street[0])
						if left := min(longest, until-delay) - metres; left > 3*spacing {
							soonest, surely = min(soonest, delay+metres), min(surely, delay+metres)
						} else if left > -tolerance {
							soonest = min(soonest, delay+metres)
						}
					}
				}
			}
			at, ok := got[n.point(street[0])]
			if !ok {
				at = math.Inf(1)
			}
			if at < soonest-tolerance || at > surely+tolerance {
				t.Fatalf("seed %d, at %v: got %.1f, want %.1f to %.1f", seed, street[0], at, soonest, surely)
			}
			visited += map[bool]int{true: 1}[ok]
		}
	}
	if visited < 200 {
		t.Errorf("only %d junctions were visited", visited)
	}
}
