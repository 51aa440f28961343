package osm

import (
	"cmp"
	"slices"

	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
)

// farthestMove is the most metres between two positions of one node, in extracts of different dates. Positions further
// apart belong to two nodes, since some tools number each extract afresh.
const farthestMove = 100

// Merge returns two extracts as one. An object that both extracts have is kept once, as the first extract has it.
func Merge(a, b *Extract) (*Extract, error) {
	if err := checkSizes(a.Marks.size(), a.Ways.size(), a.Relations.size(), b.Marks.size(), b.Ways.size(), b.Relations.size()); err != nil {
		return nil, err
	}
	both := &Extract{}
	fromA, fromB := both.mergeNodes(a, b)
	nodeOfA, nodeOfB := func(n NodeIndex) NodeIndex { return fromA[n] }, func(n NodeIndex) NodeIndex { return fromB[n] }

	both.Marks, both.Ways, both.Relations = withMembers(&a.Marks, nodeOfA), withMembers(&a.Ways, nodeOfA), a.Relations
	addNew(&both.Marks, withMembers(&b.Marks, nodeOfB))
	ways := addNew(&both.Ways, withMembers(&b.Ways, nodeOfB))
	addNew(&both.Relations, withMembers(&b.Relations, func(way WayIndex) WayIndex {
		if way == table.None {
			return way
		}
		return ways[way]
	}))
	return both, nil
}

// mergeNodes adds the nodes of two extracts, and returns the new index of each node.
func (e *Extract) mergeNodes(a, b *Extract) (fromA, fromB []NodeIndex) {
	add := func(id ID, p plane.Point) NodeIndex {
		e.NodeIDs, e.Points = append(e.NodeIDs, id), append(e.Points, p)
		return NodeIndex(len(e.Points) - 1)
	}
	for len(fromA) < len(a.NodeIDs) || len(fromB) < len(b.NodeIDs) {
		i, k := len(fromA), len(fromB)
		if k == len(b.NodeIDs) || i < len(a.NodeIDs) && a.NodeIDs[i] <= b.NodeIDs[k] {
			fromA = append(fromA, add(a.NodeIDs[i], a.Points[i]))
		} else if twin, ok := e.twinOf(b.NodeIDs[k], b.Points[k]); ok {
			e.Points[twin] = cmp.Or(e.Points[twin], b.Points[k])
			fromB = append(fromB, twin)
		} else {
			fromB = append(fromB, add(b.NodeIDs[k], b.Points[k]))
		}
	}
	return fromA, fromB
}

// twinOf finds the node with the same id and about the same position, among the nodes that were added last.
func (e *Extract) twinOf(id ID, p plane.Point) (NodeIndex, bool) {
	for i := len(e.NodeIDs) - 1; i >= 0 && e.NodeIDs[i] == id; i-- {
		if other := e.Points[i]; !p.Known() || !other.Known() || plane.Metres(p, other) <= farthestMove {
			return NodeIndex(i), true
		}
	}
	return 0, false
}

// addNew adds each object unless into already has an object with the same id and members. It returns the new index of
// each object.
func addNew[I ~int32, Member comparable](into *Objects[I, Member], from Objects[I, Member]) []I {
	byID := make([]I, len(into.IDs))
	for i := range byID {
		byID[i] = I(i)
	}
	slices.SortFunc(byID, func(x, y I) int { return cmp.Compare(into.IDs[x], into.IDs[y]) })
	indices := make([]I, len(from.IDs))
	for i, tags := range from.All() {
		id, members := from.IDs[i], from.Members.Of(i)
		k, found := slices.BinarySearchFunc(byID, id, func(x I, id ID) int { return cmp.Compare(into.IDs[x], id) })
		if found && slices.Equal(into.Members.Of(byID[k]), members) {
			indices[i] = byID[k]
		} else {
			indices[i] = into.Add(id, tags, members...)
		}
	}
	return indices
}
