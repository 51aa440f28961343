package osm

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"sync"

	"perron/data/internal/fault"
	"perron/data/internal/limits"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
	"perron/data/internal/wire"
)

// Sieve says what to keep of a file.
type Sieve struct {
	// Reads says which tags to keep, by their keys. The other functions see only the kept tags.
	Reads func(key string) bool
	// Node, Way and Relation say which objects to keep. A relation's ways are kept with the relation, and a way's nodes
	// with the way.
	Node, Way, Relation func(Tags) Need
}

// Need is how much of an object is wanted.
type Need uint8

// The needs. If only a way's Position is needed, two opposite nodes of the way are kept.
const (
	Nothing Need = iota
	Position
	Whole
)

// reader goes through a file three times, since only the relations tell which ways are needed, and only
// the ways which nodes. So the order of the objects does not matter.
type reader struct {
	Sieve
	file     *io.SectionReader
	progress func(done float64)
	block    block

	withWays, withNodes []blob

	marks     Objects[MarkIndex, ID]
	ways      Objects[WayIndex, ID]
	relations Objects[RelationIndex, ID]
	// members has the ways that relations need, each with its index once the way has been read.
	members map[ID]WayIndex
	nodes   finder
	points  []plane.Point
	// onWays has the position of each node of each kept way, one way after the other. It ends with the last
	// way that has its own locations, so in most files it is empty.
	onWays []plane.Point
}

// Read returns what a sieve keeps of a file. It tells progress how far it is, from 0 to 1.
func Read(ctx context.Context, file *io.SectionReader, sieve Sieve, progress func(done float64)) (*Extract, error) {
	blocks, err := findBlocks(file)
	if err != nil {
		return nil, err
	}
	r := &reader{Sieve: sieve, file: file, progress: progress, members: map[ID]WayIndex{}}
	if err := r.pass(ctx, blocks, 0, 0.4, r.survey); err != nil {
		return nil, err
	}
	if err := r.pass(ctx, r.withWays, 0.4, 0.7, r.takeWays); err != nil {
		return nil, err
	}
	r.listNodes()
	if err := r.pass(ctx, r.withNodes, 0.75, 1, r.takePositions); err != nil {
		return nil, err
	}
	return r.extract(), nil
}

// pass goes through some blocks, which another core unpacks meanwhile. The progress goes from one share to another.
func (r *reader) pass(ctx context.Context, blocks []blob, from, to float64, take func(blob)) error {
	const ahead = 4
	var unpacker sync.WaitGroup
	defer unpacker.Wait()
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	contents := make(chan []byte, ahead)
	unpacker.Go(func() {
		defer close(contents)
		if err := fault.Guard(func() error { return unpackAll(ctx, r.file, blocks, contents) }); err != nil {
			stop(err)
		}
	})
	for i, b := range blocks {
		content := <-contents
		if ctx.Err() != nil {
			break
		}
		r.block.open(content, r.Reads)
		take(b)
		r.progress(from + (to-from)*float64(i+1)/float64(len(blocks)))
		if errors.Is(r.block.Err, wire.ErrDamaged) {
			return damagedAt(b.offset)
		}
		if err := cmp.Or(r.block.Err, checkSizes(r.marks.size(), r.ways.size(), r.relations.size())); err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

// survey takes the marks and the relations, and notes which blocks the later passes need.
func (r *reader) survey(b blob) {
	if r.block.has(groupWays) {
		r.withWays = append(r.withWays, b)
	}
	if r.block.has(groupNodes) || r.block.has(groupDense) {
		r.withNodes = append(r.withNodes, b)
	}
	for node := range r.block.nodes {
		if len(node.tags) > 0 && r.Node(node.tags) != Nothing {
			r.marks.Add(node.id, node.tags, node.id)
		}
	}
	for relation := range r.block.compounds(groupRelations) {
		if r.Relation(relation.tags) == Nothing {
			continue
		}
		r.relations.Add(relation.id, relation.tags, relation.members...)
		for _, way := range relation.members {
			r.members[way] = table.None
		}
	}
}

func (r *reader) takeWays(blob) {
	for way := range r.block.compounds(groupWays) {
		_, isMember := r.members[way.id]
		need, nodes, points := r.Way(way.tags), way.members, way.points
		switch {
		case isMember:
		case need == Nothing:
			continue
		case need == Position:
			nodes, points = opposite(nodes), opposite(points)
		}
		if len(points) > 0 {
			unknown := make([]plane.Point, r.ways.Members.Size()-len(r.onWays))
			r.onWays = append(append(r.onWays, unknown...), points...)
		}
		if i := r.ways.Add(way.id, way.tags, nodes...); isMember {
			r.members[way.id] = i
		}
	}
}

// opposite cuts what a way has for each of its nodes down to two that lie opposite each other, in place.
func opposite[V any](all []V) []V {
	if len(all) <= 2 {
		return all
	}
	return append(all[:1], all[len(all)/2])
}

// listNodes lists the nodes that the marks and the ways need, with the positions that the ways have given.
func (r *reader) listNodes() {
	_, ofMarks := r.marks.Members.Arrays()
	_, ofWays := r.ways.Members.Arrays()
	ids := slices.Concat(ofMarks, ofWays)
	slices.Sort(ids)
	r.nodes.ids = slices.Clone(slices.Compact(ids))
	r.points = make([]plane.Point, len(r.nodes.ids))
	for k, point := range r.onWays {
		if i, _ := r.nodes.find(ofWays[k]); point.Known() {
			r.points[i] = point
		}
	}
	r.onWays = nil
}

func (r *reader) takePositions(blob) {
	for node := range r.block.nodes {
		if i, needed := r.nodes.find(node.id); needed {
			r.points[i] = node.point
		}
	}
}

// extract puts indices in the place of the members' ids. A way that the file lacks becomes table.None.
func (r *reader) extract() *Extract {
	node := func(id ID) NodeIndex {
		i, _ := r.nodes.find(id)
		return i
	}
	way := func(id ID) WayIndex { return r.members[id] }
	return &Extract{r.nodes.ids, r.points, withMembers(&r.marks, node), withMembers(&r.ways, node), withMembers(&r.relations, way)}
}

func withMembers[I ~int32, From, To any](o *Objects[I, From], convert func(From) To) Objects[I, To] {
	return Objects[I, To]{o.IDs, table.Convert(&o.Members, convert), o.tagged}
}

// finder looks up ids in a sorted list, by galloping search. It is quickest for an id near the previous id.
type finder struct {
	ids  []ID
	last int
}

func (f *finder) find(id ID) (NodeIndex, bool) {
	from, to := f.last, f.last
	for stride := 1; from > 0 && f.ids[from-1] >= id; stride *= 2 {
		from, to = max(0, from-stride), from
	}
	for stride := 1; to < len(f.ids) && f.ids[to] < id; stride *= 2 {
		from, to = to+1, min(len(f.ids), to+stride)
	}
	i, _ := slices.BinarySearch(f.ids[from:to], id)
	f.last = from + i
	return NodeIndex(f.last), f.last < len(f.ids) && f.ids[f.last] == id
}

// size is what some objects count against the limits.
type size struct{ objects, parts, textBytes int64 }

func (o *Objects[I, Member]) size() size {
	return size{int64(len(o.IDs)), int64(o.Members.Size() + o.lists.Size()), o.bytes}
}

func checkSizes(all ...size) error {
	var sum size
	for _, s := range all {
		sum = size{sum.objects + s.objects, sum.parts + s.parts, sum.textBytes + s.textBytes}
	}
	return cmp.Or(limits.MapObjects.Check(sum.objects), limits.MapParts.Check(sum.parts), limits.MapText.Check(sum.textBytes))
}
