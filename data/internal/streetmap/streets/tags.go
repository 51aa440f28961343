package streets

import (
	"slices"

	"perron/data/internal/streetmap/osm"
)

// Keys are the keys of the tags that say whether and how one can walk on a way.
var Keys = []string{"highway", "railway", "public_transport", "motorroad", "access", "foot", "footway", "wheelchair", "bridge", "tunnel"}

var (
	notForWalking = []string{
		"motorway", "motorway_link", "busway", "bus_guideway", "raceway",
		"proposed", "planned", "construction", "abandoned", "disused", "razed", "demolished", "dismantled", "removed", "no",
	}
	closed = []string{"no", "private"}
	open   = []string{"yes", "designated", "official", "permissive", "destination", "customers"}
)

// IsWalkable reports whether one may walk on a way.
func IsWalkable(tags osm.Tags) bool {
	highway, foot := tags.Get("highway"), tags.Get("foot")
	switch {
	case highway == "" && !IsPlatform(tags), slices.Contains(closed, foot):
		return false
	case slices.Contains(open, foot):
		return true
	}
	return !slices.Contains(notForWalking, highway) && tags.Get("motorroad") != "yes" && !slices.Contains(closed, tags.Get("access"))
}

// isBarrier reports whether a way is closed to people who need to keep off steps.
func isBarrier(tags osm.Tags) bool { return kindOf(tags) == Steps || tags.Get("wheelchair") == "no" }

// IsPlatform reports whether a way is a platform.
func IsPlatform(tags osm.Tags) bool {
	return tags.Get("highway") == "platform" || tags.Get("railway") == "platform" || tags.Get("public_transport") == "platform"
}

// Kind is what sort of way a walker finds underfoot.
type Kind uint8

// The kinds. They use up all values of kindBits bits.
const (
	Street Kind = iota
	Footway
	Pavement
	Crossing
	Steps
	Bridge
	Tunnel
	Platform
)

func (k Kind) String() string {
	return [...]string{"street", "path", "pavement", "crossing", "steps", "bridge", "tunnel", "platform"}[k]
}

var footways = []string{"footway", "path", "cycleway", "bridleway", "track", "corridor", "elevator"}

func kindOf(tags osm.Tags) Kind {
	switch {
	case tags.Get("highway") == "steps":
		return Steps
	case IsPlatform(tags):
		return Platform
	case tags.Get("footway") == "sidewalk":
		return Pavement
	case tags.Get("footway") == "crossing":
		return Crossing
	case tags.Get("bridge") == "yes":
		return Bridge
	case tags.Get("tunnel") == "yes":
		return Tunnel
	case slices.Contains(footways, tags.Get("highway")):
		return Footway
	}
	return Street
}
