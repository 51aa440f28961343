package cli

import (
	"encoding/json"
	"time"

	"perron/data"
	"perron/data/store"
	"perron/engine/journey"
	"perron/ui/internal/wording/notice"
)

// The fields in this file are a promise to scripts: add to them, and change none.

// newsJSON is the part of a leg or a call that only live times give it.
type newsJSON struct {
	ScheduledDepart moment `json:"scheduled_depart,omitempty"`
	ScheduledArrive moment `json:"scheduled_arrive,omitempty"`
	DepartDelay     *int   `json:"depart_delay,omitempty"`
	ArriveDelay     *int   `json:"arrive_delay,omitempty"`
	Cancelled       bool   `json:"cancelled,omitempty"`
}

// delayOf returns the seconds by which a time is late, or nil if there is no live news of that time.
func delayOf(at, scheduled time.Time, news *journey.News) *int {
	if news == nil || !news.Predicted && at.Equal(scheduled) {
		return nil
	}
	return new(int(at.Sub(scheduled) / time.Second))
}

func newsOfLeg(leg *journey.Leg) newsJSON {
	if leg.FromNews == nil && leg.ToNews == nil && !leg.Cancelled {
		return newsJSON{}
	}
	depart, arrive := leg.Scheduled()
	return newsJSON{momentOf(depart), momentOf(arrive), delayOf(leg.Depart, depart, leg.FromNews), delayOf(leg.Arrive, arrive, leg.ToNews), leg.Cancelled}
}

func newsOfCall(c journey.Call) newsJSON {
	if c.News == nil {
		return newsJSON{}
	}
	depart, arrive := c.News.ScheduledDepart, c.News.ScheduledArrive
	return newsJSON{momentOf(depart), momentOf(arrive), delayOf(c.Depart, depart, c.News), delayOf(c.Arrive, arrive, c.News), c.News.Skipped}
}

// calledAt returns a stop, with its planned platform if live news has moved the call to another.
func calledAt(s data.Stop, news *journey.News) stopJSON {
	stop := stopOf(s)
	if news != nil && news.Moved {
		stop.ScheduledPlatform = new(news.ScheduledPlatform)
	}
	return stop
}

type alertJSON struct {
	Operator    string `json:"agency,omitempty"`
	Header      string `json:"header"`
	Description string `json:"description,omitempty"`
	URL         string `json:"url,omitempty"`
	Effect      string `json:"effect,omitempty"`
}

func alertsOf(alerts []data.Alert) (all []alertJSON) {
	for _, alert := range alerts {
		all = append(all, alertJSON(alert))
	}
	return all
}

// fallbackJSON is written as the arrival time of a fallback, or as null if there is no way on.
type fallbackJSON journey.Fallback

func (f fallbackJSON) MarshalJSON() ([]byte, error) {
	if len(f.Journey.Legs) == 0 {
		return []byte("null"), nil
	}
	return json.Marshal(momentOf(f.Journey.Arrive()))
}

type sourceJSON struct {
	Source    string `json:"source"`
	Feed      string `json:"feed,omitempty"`
	AsOf      moment `json:"as_of,omitempty"`
	Applied   int    `json:"applied"`
	Ignored   int    `json:"ignored"`
	Alerts    int    `json:"alerts"`
	Positions int    `json:"positions,omitempty"`
	Error     string `json:"error,omitempty"`
}

type quotaJSON struct {
	Left       int  `json:"left"`
	Limit      int  `json:"limit"`
	Kept       int  `json:"kept"`
	KeyRefused bool `json:"key_refused,omitempty"`
}

// liveJSON is the part of a search that only live times give it.
type liveJSON struct {
	Live   []sourceJSON `json:"live,omitzero"`
	Quota  quotaJSON    `json:"quota,omitzero"`
	Alerts []alertJSON  `json:"alerts,omitempty"`
}

func liveOf(news *store.News, alerts []data.Alert) liveJSON {
	if news == nil {
		return liveJSON{}
	}
	result := liveJSON{[]sourceJSON{}, quotaJSON(news.Quota), alertsOf(alerts)}
	for _, s := range news.Sources {
		one := sourceJSON{Source: s.Name, Feed: s.Feed, Error: notice.Breakdown(s)}
		if r := s.Report; r != nil {
			one.Feed, one.AsOf, one.Applied, one.Ignored, one.Alerts = r.Feed, momentOf(r.AsOf), r.Applied, r.Ignored, r.Alerts
			one.Positions = r.Positions
		}
		result.Live = append(result.Live, one)
	}
	return result
}
