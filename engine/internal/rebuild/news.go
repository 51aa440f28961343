package rebuild

import (
	"cmp"
	"strings"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/journey"
)

// addNews gives a call the news that live times have of it, given when the call's run starts.
func (b Builder) addNews(c *journey.Call, start time.Time, news graph.News) {
	c.News = &journey.News{
		ScheduledArrive: start.Add(duration(news.Scheduled.Arrive)), ScheduledDepart: start.Add(duration(news.Scheduled.Depart)),
		Predicted: news.Predicted, Skipped: news.Skipped,
	}
	if news.Platform == data.NoStop {
		return
	}
	moved := b.Stop(news.Platform)
	if platform := platformName(moved, c.Stop); platform != "" && platform != c.Stop.Platform {
		c.Stop.Wheelchair = moved.Wheelchair
		c.News.Moved, c.News.ScheduledPlatform, c.Stop.Platform = true, c.Stop.Platform, platform
	}
}

// platformName returns what tells a stop from the planned stop of its station, or "" if nothing does. Nothing does
// for SNCB's stop that stands for any platform, whose id is a prefix of the ids of the real platforms.
func platformName(stop, planned data.Stop) string {
	if stop.Platform != "" || stop.Name == planned.Name || strings.HasPrefix(planned.ID, stop.ID) {
		return stop.Platform
	}
	return stop.Name
}

// junctionNews returns the news of the call at which riders stay seated from one leg into the next.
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

// AlertScope says for which part of a ride a leg gets alerts.
type AlertScope int

// The scopes. On a board, nobody needs to take a ride to its other end.
const (
	WholeRide AlertScope = iota
	DepartureOnly
	ArrivalOnly
)

// alertsOf returns the alerts that concern a segment, within the builder's scope.
func (b Builder) alertsOf(s Segment) []data.Alert {
	calls, start, end := []int{s.From, s.To}, s.Depart(), s.Arrive()
	switch b.Alerts {
	case DepartureOnly:
		calls, end = calls[:1], start
	case ArrivalOnly:
		calls, start = calls[1:], end
	}
	var stops []data.StopIndex
	for _, call := range calls {
		stops = append(stops, s.Schedule.Calls[call].Stop)
		if news := b.NewsOf(s.Run); news != nil && news[call].Platform != data.NoStop {
			stops = append(stops, news[call].Platform)
		}
	}
	return b.AlertsFor(s.Run, stops, start.Unix(), end.Unix())
}
