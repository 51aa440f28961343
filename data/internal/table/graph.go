package table

// InnerStop is a stop as the scans see it. Each stop is an inner stop, under its own index. Further inner stops follow:
// first for the classes of vehicles that some rule tells apart from the others at a stop, then for the rules that name
// both trips, and last the seats.
type InnerStop int32

// Graph is what the rules of changing come to under some Walking.
type Graph struct {
	// Footpaths start and end a journey. They go both ways.
	Footpaths Footpaths
	// Changes lead from alighting at an inner stop to boarding there or at another. ChangesInto is the
	// same backwards. Both leave out stops that nothing serves.
	Changes, ChangesInto Edges

	// StopOf has, by inner stop, the stop at which the inner stop lies.
	StopOf []StopIndex
	// Classes has the further inner stops of each stop at which a journey may start or end.
	Classes Lists[StopIndex, InnerStop]
	// Ports has the ports of each trip, by Hop. It has no lists at all if no trip has a port.
	Ports Lists[TripIndex, Port]

	// Region has the region of each inner stop. Around has, by stop, the stop's own region and the regions that an edge
	// joins it with.
	Region []Region
	Around []Regions
}

// Region is a 64th of the stops. Stops are numbered with neighbours together, so a region is a patch of the map.
type Region uint8

// Regions is a set of regions.
type Regions uint64

// Set returns the set of just one region.
func (r Region) Set() Regions { return 1 << (r % 64) }

// Port says that a trip's hop from one call to the next starts or ends at a further inner stop.
type Port struct {
	Stop   InnerStop
	Hop    uint16 // the earlier of the two calls
	Boards bool   // the port is at the hop's start
	Extra  bool   // the port is added to the hop's own stop, and does not replace it
}
