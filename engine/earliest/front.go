package earliest

import "perron/engine/internal/network"

// front is how far a pass from one end has come.
type front struct {
	view *network.View
	// Footpaths cut at a radius are not transitively closed, so each stop has two labels. With one, an
	// early arrival on foot would hide a later one by vehicle, from which one may still walk on.
	arrived []moment        // by vehicle
	ready   []moment        // to board
	aboard  []uint8         // by run: 1 once it has been boarded
	regions network.Regions // in which some stop is ready

	usable []uint64 // room for a stretch's
	walker walker
}

// start sets the front at the stops around an end.
func (f *front) start(v *network.View, end []network.Access, at moment) {
	stops := v.NumStops() + 1
	f.view, f.regions = v, 0
	f.arrived, f.ready = network.Fill(f.arrived, stops, network.Never), network.Fill(f.ready, stops, network.Never)
	f.aboard = network.Zeroed(f.aboard, v.NumRuns())
	f.arrived[v.Nowhere()] = network.Always
	for _, a := range end {
		f.ready[a.Stop] = min(f.ready[a.Stop], at+a.Takes)
		f.regions |= v.Zoning.Of(a.Stop)
	}
}

// copy sets the front where another is.
func (f *front) copy(other *front) {
	f.view, f.regions = other.view, other.regions
	f.arrived, f.ready = network.Copied(f.arrived, other.arrived), network.Copied(f.ready, other.ready)
	f.aboard = network.Copied(f.aboard, other.aboard)
}

// atTargets returns the earliest arrival at the destination by way of a vehicle.
func (f *front) atTargets() moment {
	best := network.Never
	for _, a := range f.view.Targets {
		best = min(best, f.arrived[a.Stop]+a.Takes)
	}
	return best
}
