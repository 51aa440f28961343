package table

import "time"

// Zones has the time zones of each feed.
type Zones [][]*time.Location

// OfFeed returns the zone in which a feed's times count.
func (z Zones) OfFeed(feed FeedIndex) *time.Location { return z[feed][0] }

// OfStop returns the zone of a stop's clocks.
func (z Zones) OfStop(stop *Stop) *time.Location { return z[stop.Feed][stop.Zone] }
