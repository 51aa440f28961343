package table

// Provision is what a feed says of whether a stop or a vehicle takes wheelchairs, or bikes.
type Provision uint8

// The provisions, by their numbers in GTFS.
const (
	Unknown Provision = iota
	Provided
	NotProvided
)

// Provisions packs a vehicle's provision for wheelchairs and its provision for bikes into one byte.
type Provisions uint8

const provisionBits = 2

// ProvisionsOf packs the provisions for wheelchairs and for bikes.
func ProvisionsOf(wheelchair, bikes Provision) Provisions {
	return Provisions(wheelchair | bikes<<provisionBits)
}

// Wheelchair returns the provision for wheelchairs.
func (p Provisions) Wheelchair() Provision { return Provision(p % (1 << provisionBits)) }

// Bikes returns the provision for bikes.
func (p Provisions) Bikes() Provision { return Provision(p >> provisionBits) }
