package maptest

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	"perron/data/internal/streetmap/osm"
	"perron/data/internal/streetmap/plane"
	"perron/geo"
)

// Tiles is the number of tiles in a whole Country.
const Tiles = 40

// The buildings and addresses of a tile are set so that a whole country has about as many as Belgium's extract.
const (
	buildingsEach = 7_000_000 / Tiles
	addressesEach = 3_000_000 / Tiles
	// townsAcross is how many municipalities a tile has in each row and in each column.
	townsAcross = 4
	// trimmed is the share of a city's nodes that is left off on each side, since its outskirts have gaps.
	trimmed = 0.07
)

// Country writes some tiles of a generated map that covers some stops. Each tile is the extract of a city,
// stretched over an equal share of the stops, with its streets renamed and with generated towns, buildings
// and addresses. The tiles are not joined to each other.
func Country(ctx context.Context, to io.Writer, cityPath string, stops []geo.Point, tiles int) error {
	city, err := readWhole(ctx, cityPath)
	if err != nil {
		return err
	}
	var points []plane.Point
	for _, p := range stops {
		points = append(points, plane.Of(p))
	}
	points = known(points)
	if len(points) < Tiles {
		return errors.New("there are too few stops for a country")
	}
	t := tiler{Writer: osm.NewWriter(ctx, to), city: city, from: boxAround(known(city.Points), trimmed)}
	for i, box := range share(boxAround(points, 0.01), points, Tiles) {
		if i*tiles%Tiles < tiles {
			t.write(box, uint64(i))
		}
	}
	return t.Close()
}

func known(points []plane.Point) []plane.Point {
	return slices.DeleteFunc(slices.Clone(points), func(p plane.Point) bool { return !p.Known() })
}

func readWhole(ctx context.Context, path string) (*osm.Extract, error) {
	file, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	whole, nothing := func(osm.Tags) osm.Need { return osm.Whole }, func(osm.Tags) osm.Need { return osm.Nothing }
	sieve := osm.Sieve{Reads: func(string) bool { return true }, Node: nothing, Way: whole, Relation: nothing}
	return osm.Read(ctx, io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), sieve, func(float64) {})
}

// box is a rectangle, given by its south-west corner and its north-east corner.
type box [2]plane.Point

func byLat(a, b plane.Point) int { return cmp.Compare(a.Lat, b.Lat) }
func byLon(a, b plane.Point) int { return cmp.Compare(a.Lon, b.Lon) }

// boxAround returns the box around some points, less a share of the points on each side.
func boxAround(points []plane.Point, left float64) box {
	rows, columns := slices.SortedFunc(slices.Values(points), byLat), slices.SortedFunc(slices.Values(points), byLon)
	first := int(left * float64(len(points)))
	last := len(points) - 1 - first
	return box{{Lat: rows[first].Lat, Lon: columns[first].Lon}, {Lat: rows[last].Lat, Lon: columns[last].Lon}}
}

// share cuts a box into n boxes that hold equally many of some points.
func share(b box, points []plane.Point, n int) []box {
	if n == 1 {
		return []box{b}
	}
	lower, upper, cut := b, b, len(points)*(n/2)/n
	if east, north := plane.FrameAt(b[0]).Offset(b[1]); east > north {
		slices.SortFunc(points, byLon)
		lower[1].Lon, upper[0].Lon = points[cut].Lon, points[cut].Lon
	} else {
		slices.SortFunc(points, byLat)
		lower[1].Lat, upper[0].Lat = points[cut].Lat, points[cut].Lat
	}
	return append(share(lower, points[:cut], n/2), share(upper, points[cut:], n-n/2)...)
}

// at returns the point at some shares of the box's width and height.
func (b box) at(east, north float64) plane.Point {
	return plane.Point{Lat: plane.Between(b[0], b[1], north).Lat, Lon: plane.Between(b[0], b[1], east).Lon}
}

// tiler writes one tile after another: its nodes, then its ways and its relations.
type tiler struct {
	*osm.Writer
	city   *osm.Extract
	from   box
	lastID osm.ID

	random *rand.Rand
	later  []func()
}

func (t *tiler) newID() osm.ID {
	t.lastID += 1 + osm.ID(t.random.IntN(8)*t.random.IntN(8))
	return t.lastID
}

func (t *tiler) node(p plane.Point, tags osm.Tags) osm.ID {
	id := t.newID()
	t.Node(id, p, tags)
	return id
}

func (t *tiler) way(tags osm.Tags, nodes []osm.ID) osm.ID {
	id := t.newID()
	t.later = append(t.later, func() { t.Way(id, tags, nodes) })
	return id
}

// frontage is a spot along a street that has a name.
type frontage struct {
	point  plane.Point
	street string
}

func (t *tiler) write(to box, seed uint64) {
	t.random, t.later = rand.New(rand.NewPCG(seed, 13)), nil
	fronts := t.streets(to)
	t.buildings(fronts)
	t.towns(to)
	for _, write := range t.later {
		write()
	}
}

func (t *tiler) streets(to box) (fronts []frontage) {
	ids, points := make([]osm.ID, len(t.city.Points)), make([]plane.Point, len(t.city.Points))
	for i, p := range t.city.Points {
		east := float64(p.Lon-t.from[0].Lon) / float64(t.from[1].Lon-t.from[0].Lon)
		north := float64(p.Lat-t.from[0].Lat) / float64(t.from[1].Lat-t.from[0].Lat)
		if min(east, north) >= 0 && max(east, north) <= 1 {
			points[i] = to.at(east, north)
			ids[i] = t.node(points[i], nil)
		}
	}
	renamed := map[string]string{}
	for way, tags := range t.city.Ways.All() {
		name := tags.Get("name")
		if name != "" && renamed[name] == "" {
			renamed[name] = t.rename(name)
		}
		tags = slices.Clone(tags)
		for i := range tags {
			if tags[i].Key == "name" {
				tags[i].Value = renamed[name]
			}
		}
		var nodes []osm.ID
		for _, node := range t.city.Ways.Members.Of(way) {
			if ids[node] != 0 {
				nodes = append(nodes, ids[node])
			}
			if ids[node] != 0 && name != "" && tags.Get("highway") != "" {
				fronts = append(fronts, frontage{points[node], renamed[name]})
			}
		}
		if len(nodes) > 1 {
			t.way(tags, nodes)
		}
	}
	return fronts
}

// rename gives most names a new last word, so that a country has as many words as a real country.
func (t *tiler) rename(name string) string {
	if t.random.IntN(5) == 0 {
		return name
	}
	return name[:strings.LastIndex(name, " ")+1] + t.word()
}

func (t *tiler) word() string {
	pick := func(all string) string {
		choices := strings.Split(all, " ")
		return choices[t.random.IntN(len(choices))]
	}
	word := pick("B Br C Ch D F G Gr H K L M N P R S St T V W Z")
	for range 2 + t.random.IntN(2) {
		word += pick("a e e i o u ou ee ie") + pick("b d g k l l m n n r r s t v rd nt")
	}
	return word + pick("e a en el straat laan weg ")
}

func (t *tiler) buildings(fronts []frontage) {
	const sightEvery = 30 // addresses
	numbers := map[string]int{}
	for i := range buildingsEach {
		front := fronts[i*len(fronts)/buildingsEach]
		frame := plane.FrameAt(plane.FrameAt(front.point).At(60*t.random.Float64()-30, 60*t.random.Float64()-30))
		nodes := make([]osm.ID, 5+t.random.IntN(9))
		for k := range nodes {
			north, east := math.Sincos(2 * math.Pi * float64(k) / float64(len(nodes)))
			radius := 4 + 4*t.random.Float64()
			nodes[k] = t.node(frame.At(radius*east, radius*north), nil)
		}
		tags := osm.Tags{{Key: "building", Value: "house"}}
		if i*addressesEach%buildingsEach < addressesEach {
			numbers[front.street]++
			tags = append(tags, osm.Tag{Key: "addr:street", Value: front.street}, osm.Tag{Key: "addr:housenumber", Value: fmt.Sprint(numbers[front.street])})
			if t.random.IntN(sightEvery) == 0 {
				tags = append(tags, tagsOf("amenity=school;name=Scuola "+t.word())...)
			}
		}
		t.way(tags, append(nodes, nodes[0]))
	}
}

func (t *tiler) towns(to box) {
	var relations []func()
	for i := range townsAcross * townsAcross {
		corner := func(east, north float64) plane.Point {
			return to.at((float64(i%townsAcross)+east)/townsAcross, (float64(i/townsAcross)+north)/townsAcross)
		}
		name := ";name=" + t.word() + ";name:fr=" + t.word()
		t.node(corner(0.5, 0.5), tagsOf("place=town"+name))
		for range 8 {
			t.node(corner(t.random.Float64(), t.random.Float64()), tagsOf("place=village;name="+t.word()))
		}
		ring := []osm.ID{t.node(corner(0, 0), nil), t.node(corner(1, 0), nil), t.node(corner(1, 1), nil), t.node(corner(0, 1), nil)}
		border, id := t.way(nil, append(ring, ring[0])), t.newID()
		relations = append(relations, func() { t.Relation(id, tagsOf("boundary=administrative;admin_level=8"+name), []osm.ID{border}) })
	}
	t.later = append(t.later, relations...)
}
