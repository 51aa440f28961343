package geo

import (
	"maps"
	"math"
	"math/rand/v2"
	"testing"
)

func TestDistance(t *testing.T) {
	degree := earthRadius * math.Pi / 180
	for _, c := range []struct {
		a, b Point
		want float64
	}{
		{Point{50, 4}, Point{50, 4}, 0},
		{Point{50, 4}, Point{51, 4}, degree},
		{Point{0, 179.5}, Point{0, -179.5}, degree},
		{Point{89.5, 0}, Point{89.5, 180}, degree},
		{Point{90, 0}, Point{-90, 0}, 180 * degree},
	} {
		if got := Distance(c.a, c.b); math.Abs(got-c.want) > 1e-6 {
			t.Errorf("Distance(%v, %v) = %f, want %f", c.a, c.b, got, c.want)
		}
	}
}

func scatter(r *rand.Rand, n int, centre Point, spread Point) []Point {
	points := make([]Point, n)
	for i := range points {
		lat := max(-90, min(90, centre.Lat+(r.Float64()*2-1)*spread.Lat))
		points[i] = Point{lat, math.Remainder(centre.Lon+(r.Float64()*2-1)*spread.Lon, 360)}
	}
	return points
}

func TestTreeAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for name, points := range map[string][]Point{
		"none":       nil,
		"a town":     append(scatter(r, 300, Point{50.8, 4.3}, Point{0.02, 0.03}), Point{}),
		"north pole": scatter(r, 200, Point{90, 0}, Point{0.02, 180}),
		"south pole": scatter(r, 200, Point{-90, 0}, Point{0.02, 180}),
		"date line":  scatter(r, 200, Point{-17, 180}, Point{0.02, 0.02}),
		"one spot":   append(scatter(r, 150, Point{50, 4}, Point{}), scatter(r, 30, Point{50, 4}, Point{0.01, 0.01})...),
		"the globe":  scatter(r, 200, Point{}, Point{90, 180}),
	} {
		tree := NewTree[int32](points)
		for _, p := range points {
			// The last radius puts a point exactly on the edge.
			for _, radius := range []float64{0, 500, 3e7, Distance(p, points[len(points)/2])} {
				want := map[int32]float64{}
				for j, q := range points {
					if d := Distance(p, q); q.Known() && d <= radius {
						want[int32(j)] = d
					}
				}
				if got := maps.Collect(tree.Within(p, radius)); !maps.Equal(got, want) {
					t.Fatalf("%s: within %f m of %v: got %d points, want %d", name, radius, p, len(got), len(want))
				}
				if got := tree.Count(p, radius); got < len(want) {
					t.Fatalf("%s: counted %d of %d points", name, got, len(want))
				}
			}
			p = scatter(r, 1, p, Point{0.01, 0.01})[0]
			nearest, found := tree.Nearest(p)
			for _, q := range points {
				if q.Known() && (!found || Distance(p, q) < Distance(p, points[nearest])-tolerance) {
					t.Fatalf("%s: %v is nearer to %v than %v", name, q, p, points[nearest])
				}
			}
		}
	}
}

func BenchmarkWithin(b *testing.B) {
	points := scatter(rand.New(rand.NewPCG(1, 2)), 70_000, Point{50.6, 4.5}, Point{0.5, 0.8})
	tree, i := NewTree[int32](points), 0
	for b.Loop() {
		for range tree.Within(points[i%len(points)], 500) {
			continue
		}
		i++
	}
}
