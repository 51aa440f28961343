// Package limits holds every bound on what perron reads. Each limit lies well above the needs of a continental feed,
// and is checked before the memory that it guards is spent. The docs on feeds, streets and live times list the limits.
package limits

import (
	"fmt"
	"io"
	"os"
)

// Limit is an upper bound on a count. What names the things counted, in the words of the error message.
type Limit struct {
	What string
	Most int64
}

// The limits on one feed. All limits are variables, so that tests can lower them and use small files.
var (
	UnpackedBytes = Limit{"bytes in a feed, unpacked", 16 << 30}
	PackingRatio  = Limit{"bytes unpacked for each byte of a large zipped file", 200}
	DownloadBytes = Limit{"bytes in a download", 4 << 30}
	LineBytes     = Limit{"bytes in a line", 1 << 20}
	Rows          = Limit{"rows in a file", 20_000_000}
	CalendarDates = Limit{"calendar dates", 200_000_000}
	StopTimes     = Limit{"stop times", 300_000_000}
	ShapePoints   = Limit{"points of shapes", 100_000_000}
	CallsInTrip   = Limit{"calls in a trip", 65_535}
	Hour          = Limit{"hours in a time", 720}
	RuledCalls    = Limit{"calls of the trips that transfers name, counted for each row", 500_000_000}
	BlockPairs    = Limit{"comparisons between the runs of blocks", 500_000_000}
	Links         = Limit{"links for staying seated, counted for each run", 4_000_000}
)

// The limits on all feeds together.
var (
	NestedDepth   = Limit{"layers of zips inside a zip", 3}
	NestedZips    = Limit{"zips inside zips", 1_000}
	NestedBytes   = Limit{"bytes of zips inside zips", 1 << 30}
	FrequencyRuns = Limit{"runs made by frequencies", 2_000_000}
	RepeatedCalls = Limit{"stop times in repeated or days-long runs, counted for each hour of the run", 50_000_000}
	HourlyRepeats = Limit{"stop times in the repeated or days-long runs of one hour", 5_000_000}
	RunDays       = Limit{"runs, counted for each day that the longest run can span", 100_000_000}
	TextBytes     = Limit{"bytes of names and ids", 2 << 30}
	Footpaths     = Limit{"footpaths", 64_000_000}
	InnerStops    = Limit{"inner stops made by transfers and links", 10_000_000}
	RuledChanges  = Limit{"steps in telling changes apart by route or trip", 50_000_000}
	Ports         = Limit{"calls at inner stops, counted for each run", 50_000_000}
	Radius        = Limit{"metres of walking radius", 5_000}
)

// The limits on a map. MapObjects, MapParts and MapText count what is kept of all extracts together. The other limits
// hold for each extract.
var (
	MapBytes   = Limit{"bytes in a map's file", 4 << 30}
	MapBlock   = Limit{"bytes in a block of a map", 32 << 20}
	MapMembers = Limit{"nodes in a way, or ways in a relation", 100_000}
	MapObjects = Limit{"streets, addresses and other objects in a map", 40_000_000}
	MapParts   = Limit{"nodes and tags of the objects in a map", 250_000_000}
	MapText    = Limit{"bytes of distinct tags in a map", 512 << 20}
	MapLength  = Limit{"kilometres of lines in a map", 5_000_000}
)

// The limits on live messages. LiveCalls counts all messages together, and the other limits hold for each message.
var (
	MessageBytes = Limit{"bytes in a live message", 64 << 20}
	MessageParts = Limit{"updates, alerts and their parts in a live message", 2_000_000}
	LiveCalls    = Limit{"calls of the runs that live messages change", 10_000_000}
)

// largeFile is the unpacked size, in bytes, from which PackingRatio applies.
const largeFile = 256 << 20

// CheckRatio refuses a zip bomb: a file that is large, and packed too tightly to be a timetable or a map.
func CheckRatio(size, packed int64) error {
	if packed == 0 || size <= largeFile {
		return nil
	}
	return PackingRatio.Check(size / packed)
}

// Error says which limit was exceeded.
type Error struct{ Limit }

func (e Error) Error() string {
	return fmt.Sprintf("more than the limit of %d %s", e.Most, e.What)
}

// Check returns an Error if n exceeds the limit.
func (l Limit) Check(n int64) error {
	if n > l.Most {
		return Error{l}
	}
	return nil
}

// ReadStart returns the first bytes of a file, so that a huge or endless file cannot fill the memory.
func ReadStart(path string, bytes int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, bytes))
}
