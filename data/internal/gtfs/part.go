package gtfs

import "perron/data/internal/table"

// Part is one feed as it has been read. Its Table has no footpaths, places, calls, times or listings yet: the trips
// refer by index to the lists in the other fields. Some of those lists may belong to no trip.
type Part struct {
	Table    *table.Table
	Calls    table.Lists[table.CallIndex, table.Call]
	Listings table.Lists[table.ListingIndex, table.Listing]
	Times    table.Lists[table.TimesIndex, Step]
}
