package network

import (
	"iter"

	"perron/data"
	"perron/engine/journey"
	"perron/geo"
)

// A point with no served stop in the radius reaches so far beyond its nearest one, and at most so far in all.
const (
	beyondNearest = 500
	longestRange  = 3000
)

// Access returns the longest first or last walk, in metres.
func (v *View) Access() float64 {
	if v.query.Access.Given {
		return v.query.Access.Metres
	}
	return v.Walking().Radius
}

// rangeAt returns how far one may walk at an end. If that is further than Access, the end is noted as Remote.
func (v *View) rangeAt(end data.End) float64 {
	metres := v.Access()
	isLimited := v.query.Access.Given || metres != v.DefaultWalking().Radius
	if isLimited || len(end.Stops) > 0 || !end.Point.Known() {
		return metres
	}
	if stop, _ := v.nearestServed(end.Point, metres); stop != data.NoStop {
		return metres
	}
	stop, apart := v.nearestServed(end.Point, longestRange)
	v.Remote = append(v.Remote, journey.Remote{End: end, Nearest: v.endStop(data.End{}, stop), Metres: apart})
	return min(apart+beyondNearest, longestRange)
}

// nearestServed returns the nearest served stop within some metres on foot and its distance, or NoStop and those metres.
func (v *View) nearestServed(p geo.Point, metres float64) (nearest data.StopIndex, apart float64) {
	nearest, apart = data.NoStop, metres
	for _, path := range v.FootpathsNear(p, metres) {
		if walk := float64(path.Walk.Metres); (walk <= apart || nearest == data.NoStop) && v.IsServed(path.Stop) {
			nearest, apart = path.Stop, walk
		}
	}
	return nearest, apart
}

// WalkUnder returns the walk between the points of the origin and the destination that lie nearest each
// other, whatever the Access, if it is under some metres.
func (v *View) WalkUnder(metres float64) (walk DirectWalk, ok bool) {
	from, to := v.query.From, v.query.To
	if v.Mirrored() {
		from, to = to, from
	}
	var first, last geo.Point
	least := metres
	for a, start := range v.pointsOf(from) {
		for b, end := range v.pointsOf(to) {
			if apart := geo.Distance(start, end); apart < least {
				walk.From, walk.To, first, last, least = a, b, start, end, apart
			}
		}
	}
	if least < metres {
		walk.Walk, ok = v.WalkBetween(first, last, metres)
	}
	return walk, ok
}

// pointsOf yields the known positions of an end, each with its stop.
func (v *View) pointsOf(end data.End) iter.Seq2[data.StopIndex, geo.Point] {
	return func(yield func(data.StopIndex, geo.Point) bool) {
		if len(end.Stops) == 0 && end.Point.Known() {
			yield(data.NoStop, end.Point)
		}
		for _, stop := range end.Stops {
			if point := v.PointOf(stop); point.Known() && !yield(stop, point) {
				return
			}
		}
	}
}
