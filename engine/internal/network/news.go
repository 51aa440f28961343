package network

import (
	"cmp"
	"strings"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/journey"
)

// addNews gives a call what live times say of it. Its run starts at some time.
func (v *View) addNews(c *journey.Call, start time.Time, news graph.News) {
	c.News = &journey.News{
		ScheduledArrive: start.Add(duration(news.Scheduled.Arrive)), ScheduledDepart: start.Add(duration(news.Scheduled.Depart)),
		Predicted: news.Predicted, Skipped: news.Skipped,
	}
	if news.Platform == data.NoStop {
		return
	}
	moved := v.Stop(news.Platform)
	if platform := platformName(moved, c.Stop); platform != "" && platform != c.Stop.Platform {
		c.Stop.Wheelchair = moved.Wheelchair
		c.News.Moved, c.News.ScheduledPlatform, c.Stop.Platform = true, c.Stop.Platform, platform
	}
}

// platformName returns what tells a stop from the planned one of its station, or "" if nothing does. So it
// is with SNCB's stop for a call at any platform, whose id starts those of the others.
func platformName(stop, planned data.Stop) string {
	if stop.Platform != "" || stop.Name == planned.Name || strings.HasPrefix(planned.ID, stop.ID) {
		return stop.Platform
	}
	return stop.Name
}

// junctionNews returns that of the call at which riders stay seated from one leg into the next.
func junctionNews(before, after *journey.Leg) *journey.News {
	arriving, leaving := before.ToNews, after.FromNews
	if arriving == nil && leaving == nil {
		return nil
	}
	news := *cmp.Or(leaving, &journey.News{ScheduledDepart: after.Depart})
	news.ScheduledArrive = before.Arrive
	if arriving != nil {
		news.ScheduledArrive, news.Predicted, news.Skipped = arriving.ScheduledArrive, arriving.Predicted, news.Skipped && arriving.Skipped
	}
	return &news
}

// alertsFor returns those of a stay's ride. On a board, only its departure counts, or its arrival.
func (v *View) alertsFor(stay Stay, ride *journey.Leg) []data.Alert {
	stops, calls := []data.StopIndex{ride.From.Index, ride.To.Index}, []int{stay.From, stay.To}
	start, end := ride.Depart, ride.Arrive
	if v.IsOfArrivals {
		stops, calls, start = stops[1:], calls[1:], ride.Arrive
	} else if v.IsBoard {
		stops, calls, end = stops[:1], calls[:1], ride.Depart
	}
	for _, call := range calls {
		if news := v.NewsOf(stay.Run); news != nil && news[call].Platform != data.NoStop {
			stops = append(stops, news[call].Platform)
		}
	}
	return v.AlertsFor(stay.Run, stops, start.Unix(), end.Unix())
}
