package itinerary

import (
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
)

// Time is a departure or an arrival on live times, with its delay.
type Time struct {
	At time.Time
	// Late is in whole minutes, as the clocks show it. Known is false if there is no news.
	Late  time.Duration
	Known bool
}

func timeOf(at, scheduled time.Time, news *journey.News) Time {
	late := format.Between(scheduled, at)
	return Time{at, late, news.Predicted || late != 0}
}

// Departure returns the Time at which a vehicle leaves a call. The news may be nil.
func Departure(at time.Time, news *journey.News) Time {
	if news == nil {
		return Time{At: at}
	}
	return timeOf(at, news.ScheduledDepart, news)
}

// Arrival returns the Time at which a vehicle arrives at a call. The news may be nil.
func Arrival(at time.Time, news *journey.News) Time {
	if news == nil {
		return Time{At: at}
	}
	return timeOf(at, news.ScheduledArrive, news)
}

// with returns another moment with the same delay. A walk to or from a ride is as late as the ride.
func (t Time) with(at time.Time) Time { return Time{at, t.Late, t.Known} }

// Start returns when a journey starts.
func Start(j journey.Journey) Time {
	first := &j.Legs[0]
	if !first.IsRide() && len(j.Legs) > 1 {
		first = &j.Legs[1]
	}
	return Departure(first.Depart, first.FromNews).with(j.Depart())
}

// End returns when a journey ends.
func End(j journey.Journey) Time {
	last := &j.Legs[len(j.Legs)-1]
	if !last.IsRide() && len(j.Legs) > 1 {
		last = &j.Legs[len(j.Legs)-2]
	}
	return Arrival(last.Arrive, last.ToNews).with(j.Arrive())
}

// Planned returns the time of day that the timetable has, as format.Clock words it.
func (t Time) Planned(day time.Time) string { return format.Clock(t.At.Add(-t.Late), day) }

// Delay returns the mark that follows the planned time: +6, -1, a tick for on time, or nothing for no news.
func (t Time) Delay(look *theme.Theme) screen.Span {
	switch {
	case !t.Known:
		return screen.Span{}
	case t.Late == 0:
		return look.Good.Of("✓")
	}
	return look.Warning.Bolder().Of(format.Offset(t.Late))
}

// Clock returns the planned time of day, followed by the delay.
func (t Time) Clock(look *theme.Theme, style screen.Style, day time.Time) screen.Line {
	if !t.Known {
		return screen.Line{style.Of(t.Planned(day))}
	}
	return screen.Line{style.Of(t.Planned(day) + " "), t.Delay(look)}
}

// IsMoved reports whether a call is made at another platform than was planned.
func IsMoved(news *journey.News) bool { return news != nil && news.Moved }

func isSkipped(news *journey.News) bool { return news != nil && news.Skipped }

// FirstMove returns the new platform of a journey's first boarding whose platform has changed, or "".
func FirstMove(j journey.Journey) string {
	i := slices.IndexFunc(j.Legs, func(leg journey.Leg) bool { return !leg.StaySeated && IsMoved(leg.FromNews) })
	if i < 0 {
		return ""
	}
	return j.Legs[i].From.Platform
}

// platformNotes returns the wordings of a call's platform, the longest first.
func platformNotes(t *theme.Theme, call *journey.Call) []screen.Span {
	platform := call.Stop.Platform
	switch {
	case IsMoved(call.News) && call.News.ScheduledPlatform != "":
		was := ", not " + call.News.ScheduledPlatform
		return []screen.Span{t.Warning.Of("  now platform " + platform + was), t.Warning.Of(" now pl. " + platform + was), t.Warning.Of(" now pl. " + platform)}
	case IsMoved(call.News):
		return []screen.Span{t.Warning.Of("  now platform " + platform), t.Warning.Of(" now pl. " + platform)}
	case platform == "" || endsIn(call.Stop.Name, platform):
		return nil
	}
	return []screen.Span{t.Muted.Of("  platform " + platform), t.Muted.Of(" pl. " + platform)}
}

// AlertMark stands before an alert, and beside a ride or a journey that has an alert.
const AlertMark = "▲"

// alerts writes the headers of a ride's alerts. Rows of limited width list only a few, since the explorer can show the rest.
func (s *sheet) alerts(leg int, bar screen.Span, alerts []data.Alert) {
	const mostRows = 2
	if s.Width > 0 && len(alerts) > mostRows {
		alerts = []data.Alert{alerts[0], {Header: format.Count(len(alerts)-1, "more alert")}}
	}
	for _, alert := range alerts {
		s.between(leg, bar, screen.Line{s.Theme.Warning.Of(AlertMark + " " + alert.Header)}, nil, "")
	}
}

// AlertsOf returns the journeys' alerts, and then the failed rides' alerts, each once.
func AlertsOf(failures []journey.Failure, journeys ...journey.Journey) []data.Alert {
	var all journey.Journey // of all the legs, since Journey.Alerts knows how to drop the repeats
	for _, j := range journeys {
		all.Legs = append(all.Legs, j.Legs...)
	}
	for _, failure := range failures {
		all.Legs = append(all.Legs, failure.Ride)
	}
	return all.Alerts()
}

// AlertLines returns the whole text of some alerts, wrapped to width. A width of 0 is no limit.
func AlertLines(t *theme.Theme, alerts []data.Alert, width int) (lines []screen.Line) {
	add := func(mark, text string, style screen.Style) {
		for paragraph := range strings.Lines(text) {
			broken := []screen.Line{{style.Of(paragraph)}}
			if width > 0 {
				broken = screen.Wrap(strings.TrimSpace(paragraph), style, width-2)
			}
			for _, line := range broken {
				lines, mark = append(lines, append(screen.Line{t.Warning.Of(mark + " ")}, line...)), " "
			}
		}
	}
	for _, alert := range alerts {
		lines = append(lines, nil)
		add(AlertMark, Headline(alert), t.Strong)
		add(" ", alert.Description, screen.Style{})
		add(" ", alert.URL, t.Muted)
	}
	return lines
}

// Headline returns an alert's header, after the operator's name if the alert concerns a whole operator.
func Headline(alert data.Alert) string {
	if alert.Operator == "" {
		return alert.Header
	}
	return alert.Operator + ": " + alert.Header
}
