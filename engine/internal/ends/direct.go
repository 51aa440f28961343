package ends

import (
	"cmp"
	"slices"

	"perron/data"
	"perron/engine/journey"
	"perron/geo"
)

// direct returns the ways from one end straight to the other that lie within range, the quickest first.
func (f Finder) direct(from, to *End) (all []Direct) {
	switch {
	case len(to.Stops) > 0:
		for _, way := range from.Ways {
			if stop := data.StopIndex(way.Stop); slices.Contains(to.Stops, stop) {
				all = append(all, Direct{way.End, stop, way.Move})
			}
		}
	case len(from.Stops) > 0:
		for _, way := range to.Ways {
			if stop := data.StopIndex(way.Stop); slices.Contains(from.Stops, stop) {
				all = append(all, Direct{stop, data.NoStop, way.Move})
			}
		}
	case from.Point.Known() && to.Point.Known():
		if walk, ok := f.WalkBetween(from.Point, to.Point, max(from.Access.Range, to.Access.Range)); ok {
			all = []Direct{{data.NoStop, data.NoStop, walk}}
		}
	}
	slices.SortStableFunc(all, func(a, b Direct) int { return cmp.Compare(a.Takes(), b.Takes()) })
	return all
}

// WalkUnder returns the walk between the spots of a query's two ends that lie nearest each other, if that walk is
// under some metres. The range of the ends' access plays no part.
func (f Finder) WalkUnder(q journey.Query, metres float64) (walk Direct, ok bool) {
	starts, finishes := inSearchOrder(q, f.spotsOf(q.From), f.spotsOf(q.To))
	var first, last spot
	least := metres
	for _, start := range starts {
		for _, finish := range finishes {
			if apart := geo.Distance(start.point, finish.point); apart < least {
				first, last, least = start, finish, apart
			}
		}
	}
	if least < metres {
		walk.From, walk.To = inSearchOrder(q, first.stop, last.stop)
		walk.Move, ok = f.WalkBetween(first.point, last.point, metres)
	}
	return walk, ok
}

// spot is a known position of an end.
type spot struct {
	stop  data.StopIndex // or NoStop for a point
	point geo.Point
}

func (f Finder) spotsOf(end data.End) (spots []spot) {
	if len(end.Stops) == 0 {
		spots = []spot{{data.NoStop, end.Point}}
	}
	for _, stop := range end.Stops {
		spots = append(spots, spot{stop, f.PointOf(stop)})
	}
	return slices.DeleteFunc(spots, func(s spot) bool { return !s.point.Known() })
}
