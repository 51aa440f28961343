package network

import (
	"cmp"
	"slices"

	"perron/data"
	"perron/data/graph"
)

// Access is the way between an end and a stop. A stop has two if the quicker one counts as a walk
// and the slower does not.
type Access struct {
	Stop Stop
	End  data.StopIndex // the end's own stop, which may be where Stop lies; or NoStop for a point
	Walk graph.Move
}

// DirectWalk is a journey on foot, from the view's origin to its target.
type DirectWalk struct {
	From, To data.StopIndex // or NoStop for a point
	Walk     graph.Move
}

// At returns those of some accesses, sorted by stop, that belong to a stop.
func At(accesses []Access, stop Stop) []Access {
	from, to := EqualRange(accesses, stop, func(a *Access) Stop { return a.Stop })
	return accesses[from:to]
}

func (v *View) findEnds(from, to data.End) {
	fromRange, toRange := v.rangeAt(from), v.rangeAt(to)
	v.OriginRange = fromRange
	origins, targets := v.accesses(from, fromRange), v.accesses(to, toRange)
	switch {
	case len(to.Stops) > 0:
		for _, a := range origins {
			if stop := data.StopIndex(a.Stop); slices.Contains(to.Stops, stop) {
				v.Direct = append(v.Direct, DirectWalk{a.End, stop, a.Walk})
			}
		}
	case len(from.Stops) > 0:
		for _, a := range targets {
			if stop := data.StopIndex(a.Stop); slices.Contains(from.Stops, stop) {
				v.Direct = append(v.Direct, DirectWalk{stop, data.NoStop, a.Walk})
			}
		}
	case from.Point.Known() && to.Point.Known():
		if walk, ok := v.WalkBetween(from.Point, to.Point, max(fromRange, toRange)); ok {
			v.Direct = []DirectWalk{{data.NoStop, data.NoStop, walk}}
		}
	}
	slices.SortStableFunc(v.Direct, func(a, b DirectWalk) int { return cmp.Compare(a.Walk.Takes(), b.Walk.Takes()) })
	v.Origins, v.Targets = v.withClasses(origins), v.withClasses(targets)
}

// accesses returns, sorted by stop, the ways between an end and the stops within some metres of it.
func (v *View) accesses(end data.End, metres float64) []Access {
	var all []Access
	if len(end.Stops) == 0 {
		for _, path := range v.FootpathsNear(end.Point, metres) {
			all = append(all, Access{Stop(path.Stop), data.NoStop, path.Walk})
		}
	}
	for _, own := range end.Stops {
		all = append(all, Access{Stop: Stop(own), End: own})
		for _, path := range v.Footpaths(own, metres) {
			if !slices.Contains(end.Stops, path.Stop) {
				all = append(all, Access{Stop(path.Stop), own, path.Walk})
			}
		}
	}
	slices.SortFunc(all, func(a, b Access) int {
		if a.Stop != b.Stop {
			return int(a.Stop - b.Stop)
		}
		return cmp.Or(int(a.Walk.Takes()-b.Walk.Takes()), int(a.End-b.End))
	})
	kept := all[:0]
	for _, a := range all {
		last := len(kept) - 1
		if last < 0 || kept[last].Stop != a.Stop || kept[last].Walk.Kind() == graph.CountedWalk && a.Walk.Kind() != graph.CountedWalk {
			kept = append(kept, a)
		}
	}
	return kept
}

// withClasses adds the further inner stops of each stop: no rule of changing binds at an end.
func (v *View) withClasses(accesses []Access) []Access {
	plain := len(accesses)
	for _, a := range accesses[:plain] {
		for _, inner := range v.Classes(data.StopIndex(a.Stop)) {
			accesses = append(accesses, Access{inner, a.End, a.Walk})
		}
	}
	slices.SortStableFunc(accesses[plain:], func(a, b Access) int { return int(a.Stop - b.Stop) })
	return accesses
}
