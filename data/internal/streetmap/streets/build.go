package streets

import (
	"cmp"
	"hash/crc32"
	"iter"
	"slices"

	"perron/data/internal/mapped"
	"perron/data/internal/streetmap/names"
	"perron/data/internal/streetmap/osm"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
)

// smallestPart is the least total length of street that a connected part of the network must have to count. A stop
// would otherwise be stranded on a courtyard or a platform that the map does not join to anything.
const smallestPart Length = 2000 * 100

// draft is a street as the extract has it.
type draft struct {
	nodes  []osm.NodeIndex
	length Length
	label
}

func (d *draft) ends() (first, last osm.NodeIndex) { return d.nodes[0], d.nodes[len(d.nodes)-1] }

// Build returns the network of an extract.
func Build(e *osm.Extract) *Network {
	named := names.NewBuilder()
	drafts := cutAtJunctions(e, named)
	drafts = slices.DeleteFunc(drafts, onIsland(e, drafts, func(*draft) bool { return true }))
	barIslands(e, drafts)
	points, junctionAt := numberJunctions(e, drafts)
	order := table.GroupFunc(len(points), drafts, func(_ int, d *draft) (junctionIndex, *draft) { return junctionAt[d.nodes[0]], d })
	_, sorted := order.Arrays()

	var (
		streets = make([]street, len(sorted))
		labels  = make([]label, len(sorted))
		bends   table.Lists[streetIndex, byte]
		touches []touch
		line    []plane.Point
		scratch []byte
	)
	for i, d := range sorted {
		first, last := d.ends()
		streets[i], labels[i] = street{[2]junctionIndex{junctionAt[first], junctionAt[last]}, d.length}, d.label
		line = e.AppendPoints(line[:0], d.nodes)
		scratch = appendBends(scratch[:0], line)
		touches = appendTouches(touches, bends.Add(scratch...), line)
	}
	streetsAt := table.Group(len(points), func(add func(junctionIndex, streetIndex)) {
		for i, s := range streets {
			add(s.ends[0], streetIndex(i))
			add(s.ends[1], streetIndex(i))
		}
	})
	n := &Network{
		junctions: mapped.Of[junctionIndex](points), streetsAt: table.Lazy(streetsAt),
		streets: mapped.Of[streetIndex](streets), labels: mapped.Of[streetIndex](labels), bends: table.Lazy(bends),
		names: named.Table(), numbering: mapped.Of[int32]([]uint32{crc32.ChecksumIEEE(mapped.Bytes(streets))}),
	}
	n.index(touches)
	return n
}

// walkableParts yields the parts of the ways that one may walk on, each with its way's tags.
func walkableParts(e *osm.Extract) iter.Seq2[[]osm.NodeIndex, osm.Tags] {
	return func(yield func([]osm.NodeIndex, osm.Tags) bool) {
		for way, tags := range e.Ways.All() {
			if !IsWalkable(tags) {
				continue
			}
			for nodes := range e.Parts(way) {
				if !yield(nodes, tags) {
					return
				}
			}
		}
	}
}

// HasStreets reports whether an extract has anything to walk on.
func HasStreets(e *osm.Extract) bool {
	for range walkableParts(e) {
		return true
	}
	return false
}

func cutAtJunctions(e *osm.Extract, named *names.Builder) (drafts []draft) {
	met, isJunction := make([]bool, len(e.Points)), make([]bool, len(e.Points))
	for nodes := range walkableParts(e) {
		for _, node := range nodes {
			isJunction[node] = isJunction[node] || met[node]
			met[node] = true
		}
		isJunction[nodes[0]], isJunction[nodes[len(nodes)-1]] = true, true
	}
	var line []plane.Point
	for nodes, tags := range walkableParts(e) {
		first, l := 0, newLabel(named.Add(tags), kindOf(tags))
		if isBarrier(tags) {
			l |= barredBit
		}
		for i := 1; i < len(nodes); i++ {
			if isJunction[nodes[i]] {
				line = e.AppendPoints(line[:0], nodes[first:i+1])
				drafts = append(drafts, draft{nodes[first : i+1], max(1, lengthAlong(line)), l})
				first = i
			}
		}
	}
	return drafts
}

// onIsland returns a test of whether a street lies in a connected part of the network that is too small. Only the
// streets for which counts is true belong to the network.
func onIsland(e *osm.Extract, drafts []draft, counts func(*draft) bool) func(draft) bool {
	parts := table.NewUnion[osm.NodeIndex](len(e.Points))
	for i := range drafts {
		if counts(&drafts[i]) {
			parts.Join(drafts[i].ends())
		}
	}
	sizes := make([]Length, len(e.Points))
	for i := range drafts {
		if d := &drafts[i]; counts(d) {
			part := parts.Root(d.nodes[0])
			sizes[part] = min(smallestPart, sizes[part]+d.length)
		}
	}
	return func(d draft) bool { return sizes[parts.Root(d.nodes[0])] < smallestPart }
}

// barIslands bars the streets that the barriers cut off.
func barIslands(e *osm.Extract, drafts []draft) {
	isCutOff := onIsland(e, drafts, func(d *draft) bool { return !d.isBarred() })
	for i := range drafts {
		if isCutOff(drafts[i]) {
			drafts[i].label |= barredBit
		}
	}
}

// numberJunctions returns the position of each junction and, by node, the index of the junction at that node.
func numberJunctions(e *osm.Extract, drafts []draft) (points []plane.Point, junctionAt []junctionIndex) {
	type placed struct {
		order uint64
		node  osm.NodeIndex
	}
	var all []placed
	met := make([]bool, len(e.Points))
	for i := range drafts {
		first, last := drafts[i].ends()
		for _, node := range [...]osm.NodeIndex{first, last} {
			if !met[node] {
				met[node], all = true, append(all, placed{plane.Order(e.Points[node]), node})
			}
		}
	}
	slices.SortFunc(all, func(a, b placed) int { return cmp.Compare(a.order, b.order) })
	points, junctionAt = make([]plane.Point, len(all)), make([]junctionIndex, len(e.Points))
	for i, junction := range all {
		points[i], junctionAt[junction.node] = e.Points[junction.node], junctionIndex(i)
	}
	return points, junctionAt
}

// touch says that a street may pass through a cell.
type touch struct {
	cell   plane.Cell
	street streetIndex
}

func appendTouches(touches []touch, i streetIndex, line []plane.Point) []touch {
	for from, to := range plane.Pieces(line, grid.Units()) {
		for cell := range grid.Cells(from, to) {
			if t := (touch{cell, i}); len(touches) == 0 || touches[len(touches)-1] != t {
				touches = append(touches, t)
			}
		}
	}
	return touches
}

func (n *Network) index(touches []touch) {
	slices.SortFunc(touches, func(a, b touch) int { return cmp.Or(cmp.Compare(a.cell, b.cell), cmp.Compare(a.street, b.street)) })
	cells, streets := table.Cut[cellIndex](slices.Compact(touches), func(t touch) plane.Cell { return t.cell }, func(t touch) streetIndex { return t.street })
	n.cells, n.streetsIn = mapped.Of[cellIndex](cells), table.Lazy(streets)
}
