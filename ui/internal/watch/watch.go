// Package watch says which live times an answer needs, for the explorer and the commands alike.
package watch

import (
	"slices"
	"time"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
)

// Asked returns the time for which a query needs live times before it has an answer. The feeds are not yet known.
func Asked(q journey.Query) []store.Use { return []store.Use{{From: q.At, To: q.At}} }

// Uses returns the feeds that a reply's rides come from, each with the time that its rides span. The places in reach
// may depend on any feed, so they use all feeds.
func Uses(reply engine.Reply, feeds []data.Feed) []store.Use {
	q := reply.Request.Query
	uses := Asked(q)
	add := func(feed string, from, to time.Time) {
		i := slices.IndexFunc(uses, func(u store.Use) bool { return u.Feed == feed })
		if i < 0 {
			i, uses = len(uses), append(uses, store.Use{Feed: feed, From: from, To: to})
		}
		if from.Before(uses[i].From) {
			uses[i].From = from
		}
		if to.After(uses[i].To) {
			uses[i].To = to
		}
	}
	for _, j := range slices.Concat(reply.Journeys, reply.TradeOffs.Journeys) {
		for i := range j.Legs {
			if leg := &j.Legs[i]; leg.IsRide() {
				add(leg.From.Feed, leg.Depart, leg.Arrive)
			}
		}
	}
	for _, lost := range reply.Cancelled { // a cancelled ride may run after all
		add(lost.Ride.From.Feed, lost.Ride.Depart, lost.Ride.Arrive)
	}
	for i := range reply.Departures {
		ride := &reply.Departures[i]
		if reply.Request.Board.Arrivals {
			add(ride.To.Feed, ride.Arrive, ride.Arrive)
		} else {
			add(ride.From.Feed, ride.Depart, ride.Depart)
		}
	}
	for i := 0; i < len(feeds) && len(reply.Reached) > 0; i++ {
		add(feeds[i].Name, q.At, q.At.Add(reply.Request.Within))
	}
	return uses
}
