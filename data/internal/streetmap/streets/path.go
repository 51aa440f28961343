package streets

import (
	"slices"

	"perron/data/internal/streetmap/names"
	"perron/data/internal/streetmap/plane"
)

// Path is the way that a walk takes, from the first street that it joins to the last.
type Path struct {
	Points    []plane.Point
	Stretches []Stretch
}

// Stretch is a part of a path that goes by one name or, having none, is of one kind.
type Stretch struct {
	Name   string
	Kind   Kind
	Length Length
}

// passage is a walk along a street, between two lengths from its first end.
type passage struct {
	street   streetIndex
	from, to Length
}

// Path is like To, but returns the way there, with names in some language. The stretches add up to the whole walk.
func (s *Search) Path(to []Join, most Length, language string) (path Path, ok bool) {
	last, ok := s.arrive(to, most)
	if !ok {
		return path, false
	}
	passages, firstStep := s.passagesTo(last)
	var line []plane.Point
	for _, p := range passages {
		line = s.appendLine(line[:0], p.street)
		part := appendPart(nil, line, min(p.from, p.to), max(p.from, p.to))
		if p.to < p.from {
			slices.Reverse(part)
		}
		l := s.labelOf(p.street, part)
		path.Points = append(path.Points, part...)
		path.Stretches = append(path.Stretches, Stretch{s.names.In(l.name(), language), l.kind(), apart(p.from, p.to)})
	}
	path.Points, path.Stretches = slices.Compact(path.Points), tidy(path.Stretches)
	path.Stretches[0].Length += firstStep
	path.Stretches[len(path.Stretches)-1].Length += last.Step
	return path, true
}

// passagesTo traces a walk back from its arrival. It returns the passages in the order of the walk, and the step onto
// the first passage.
func (s *Search) passagesTo(last arrival) (passages []passage, firstStep Length) {
	if last.start != nil {
		return []passage{{last.Street, last.start.Along, last.Along}}, last.start.Step
	}
	street := s.streets.At(last.Street)
	passages = append(passages, passage{last.Street, street.at(last.end), last.Along})
	for junction := street.ends[last.end]; ; {
		if first, step, ok := s.fromStart(junction); ok {
			passages = append(passages, first)
			slices.Reverse(passages)
			return passages, step
		}
		var before passage
		before, junction = s.into(junction)
		passages = append(passages, before)
	}
}

// fromStart returns the passage from a join, if that passage is the best way to a junction.
func (s *Search) fromStart(j junctionIndex) (first passage, step Length, ok bool) {
	for _, join := range s.from {
		street := s.streets.At(join.Street)
		for end, junction := range street.ends {
			if junction == j && toEnd(join, street, end) == s.lengthTo(j) {
				return passage{join.Street, join.Along, street.at(end)}, join.Step, true
			}
		}
	}
	return passage{}, 0, false
}

// into returns the street by which the best walk comes to a junction, and the junction before.
func (s *Search) into(j junctionIndex) (passage, junctionIndex) {
	for _, i := range s.streetsAt.Of(j) {
		street := s.streets.At(i)
		for end, junction := range street.ends {
			if street.beyond(junction) == j && s.lengthTo(junction)+street.length == s.lengthTo(j) && !s.isClosed(i) {
				return passage{i, street.at(end), street.at(1 - end)}, junction
			}
		}
	}
	panic("a junction was visited from nowhere")
}

// labelOf returns the label of a part of a street. A pavement with no name takes the name of the street beside it.
func (n *Network) labelOf(i streetIndex, part []plane.Point) label {
	const beside = 25 // metres
	own := n.labels.At(i)
	if own.kind() != Pavement || own.name() != names.None {
		return own
	}
	middle := plane.Between(part[(len(part)-1)/2], part[(len(part)+1)/2], 0.5)
	return newLabel(n.nameWithin(middle, beside), Pavement)
}

// nameWithin returns the name of the nearest named street that is at most some metres from a point.
func (n *Network) nameWithin(p plane.Point, metres float64) names.Index {
	name, least := names.None, endless
	for _, join := range n.within(p, metres) {
		if other := n.labels.At(join.Street).name(); other != names.None && join.Step < least {
			name, least = other, join.Step
		}
	}
	return name
}

// NameNear returns the name of the nearest named street, in some language, or "" if no such street is near.
func (n *Network) NameNear(p plane.Point, language string) string {
	return n.names.In(n.nameWithin(p, FarthestJoin), language)
}

// tidy merges stretches as a person who gives directions would: without crossings, and without short bits on another
// way. Stairs are always mentioned.
func tidy(stretches []Stretch) []Stretch {
	const slight Length = 25 * 100
	stretches = runTogether(stretches, func(s Stretch) bool { return s.Length == 0 })
	return runTogether(stretches, func(s Stretch) bool { return s.Kind == Crossing || s.Kind != Steps && s.Length < slight })
}

// runTogether adds each stretch to the stretch before if the two are alike. A minor stretch is added to a neighbour
// that is not minor.
func runTogether(stretches []Stretch, isMinor func(Stretch) bool) (merged []Stretch) {
	var pending Length
	for _, s := range stretches {
		last := len(merged) - 1
		switch {
		case last >= 0 && isAlike(merged[last], s):
			merged[last].Length += pending + s.Length
			pending = 0
		case isMinor(s):
			pending += s.Length
		default:
			s.Length += pending
			merged, pending = append(merged, s), 0
		}
	}
	if len(merged) == 0 {
		longest := slices.MaxFunc(stretches, func(a, b Stretch) int { return int(a.Length - b.Length) })
		merged = []Stretch{{Name: longest.Name, Kind: longest.Kind}}
	}
	merged[len(merged)-1].Length += pending
	return merged
}

func isAlike(a, b Stretch) bool {
	return a.Name == b.Name && (a.Kind == b.Kind || a.Name != "" && a.Kind != Steps && b.Kind != Steps)
}
