package table

// InnerStop is a stop as the scans see it. Each stop is one, under its own index. Further ones follow
// them: those of the classes of vehicles that some rule tells apart from the others at a stop, and then
// those for rules that name both trips. The seats come last.
type InnerStop int32

// Graph is what the rules of changing come to under some Walking.
type Graph struct {
	// Footpaths start and end a journey. They go both ways.
	Footpaths Footpaths
	// Changes lead from alighting at an inner stop to boarding at it or at another. ChangesInto is the
	// same backwards. Both leave out stops that nothing serves.
	Changes, ChangesInto Edges

	// StopOf has, by inner stop, where it lies.
	StopOf []StopIndex
	// Classes has the further inner stops of each stop at which a journey may start or end.
	Classes Lists[StopIndex, InnerStop]
	// Ports has those of each trip by Hop, or no list at all if no trip has any.
	Ports Lists[TripIndex, Port]

	// Region has that of each inner stop. Around has, by stop, its own and those that an edge joins it with.
	Region []Region
	Around []Regions
}

// Region is a 64th of the stops. As those are numbered with neighbours together, it is a patch of the map.
type Region uint8

// Regions is a set of regions.
type Regions uint64

// Set returns the set of just one region.
func (r Region) Set() Regions { return 1 << (r % 64) }

// Port says that a trip's hop from one call to the next starts or ends at a further inner stop.
type Port struct {
	Stop   InnerStop
	Hop    uint16 // the earlier of the two calls
	Boards bool   // it is at the hop's start
	Extra  bool   // it is there beside the hop's own stop, and not in its place
}
