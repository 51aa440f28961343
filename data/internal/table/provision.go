package table

// Provision is what a feed says of whether a stop or a vehicle takes wheelchairs, or bikes.
type Provision uint8

// The provisions, by their numbers in GTFS.
const (
	Unknown Provision = iota
	Provided
	NotProvided
)

// Provisions are a vehicle's for wheelchairs and for bikes, in one byte.
type Provisions uint8

const provisionBits = 2

// ProvisionsOf packs the two.
func ProvisionsOf(wheelchair, bikes Provision) Provisions {
	return Provisions(wheelchair | bikes<<provisionBits)
}

// Wheelchair returns that for wheelchairs.
func (p Provisions) Wheelchair() Provision { return Provision(p % (1 << provisionBits)) }

// Bikes returns that for bikes.
func (p Provisions) Bikes() Provision { return Provision(p >> provisionBits) }
