package ends

import (
	"perron/data"
	"perron/engine/journey"
	"perron/geo"
)

// Access says how a traveller moves between one end and its stops.
type Access struct {
	Mode  data.Mode
	Speed float64 // in metres a second
	Range float64 // the longest way, in metres
}

// A point with no served stop in the radius reaches so many metres beyond its nearest stop, and at most so far in all.
const (
	beyondNearest = 500
	longestRange  = 3000
)

// accessAt returns the access that a query gives one of its ends. If the range has to be widened for want of
// a stop, it also returns the end as remote.
func (f Finder) accessAt(q journey.Query, end data.End) (Access, []journey.Remote) {
	access := Access{Mode: data.Walk, Speed: f.MetresPerSecond(), Range: f.Walking().Radius}
	if q.Access.Given {
		access.Range = q.Access.Metres
	}
	isLimited := q.Access.Given || access.Range != f.DefaultWalking().Radius
	if isLimited || len(end.Stops) > 0 || !end.Point.Known() {
		return access, nil
	}
	if stop, _ := f.nearestServed(end.Point, access.Range); stop != data.NoStop {
		return access, nil
	}
	stop, apart := f.nearestServed(end.Point, longestRange)
	access.Range = min(apart+beyondNearest, longestRange)
	return access, []journey.Remote{{End: end, Nearest: f.StopOrPoint(stop, data.End{}), Metres: apart}}
}

// nearestServed returns the nearest served stop within some metres on foot, and its distance. If there is no such
// stop, it returns NoStop and the metres that it was given.
func (f Finder) nearestServed(p geo.Point, metres float64) (nearest data.StopIndex, apart float64) {
	nearest, apart = data.NoStop, metres
	for _, path := range f.FootpathsNear(p, metres) {
		if walk := float64(path.Walk.Metres); (walk <= apart || nearest == data.NoStop) && f.IsServed(path.Stop) {
			nearest, apart = path.Stop, walk
		}
	}
	return nearest, apart
}

// StopOrPoint returns a stop as a leg shows it. For NoStop, it makes a stop of an end's name and point.
func (f Finder) StopOrPoint(stop data.StopIndex, end data.End) data.Stop {
	if stop == data.NoStop {
		return data.Stop{Index: data.NoStop, Name: end.Name, Point: end.Point}
	}
	return f.Stop(stop)
}
