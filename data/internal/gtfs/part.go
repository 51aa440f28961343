package gtfs

import "perron/data/internal/table"

// Part is one feed as it has been read. Its table has no footpaths or places yet, and no calls, times or
// listings: its trips name those by their numbers in the lists here, of which some may be of no trip.
type Part struct {
	Table    *table.Table
	Calls    table.Lists[table.CallIndex, table.Call]
	Listings table.Lists[table.ListingIndex, table.Listing]
	Times    table.Lists[table.TimesIndex, Step]
}
