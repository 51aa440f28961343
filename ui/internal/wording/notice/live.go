package notice

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/wording/format"
)

// NoSource says that live times were asked for, and that no feed has an address for them.
const NoSource = "no feed has a live address; give one with: perron feeds live NAME URL"

// Age says how old a message is or, if the message is over an hour old or from the future, when it was made.
func Age(asOf, now time.Time) string {
	switch age := now.Sub(asOf); {
	case age.Abs() >= time.Hour && format.DaysBetween(asOf, now.In(asOf.Location())) != 0:
		return "as of " + asOf.Format("2 Jan 15:04")
	case age >= time.Hour || age < -time.Minute:
		return "as of " + asOf.Format("15:04")
	case age >= time.Minute:
		return format.Duration(age.Truncate(time.Minute)) + " old"
	default:
		return fmt.Sprintf("%d s old", max(0, age.Truncate(5*time.Second)/time.Second))
	}
}

// Live says how old the oldest live times are, and which feeds have no live times. age is "" if
// there are no live times at all, and lacking is "" if every feed has live times.
func Live(news store.News, feeds []data.Feed, now time.Time) (age, lacking string) {
	var (
		oldest time.Time
		has    = map[string]bool{}
		others []string
	)
	for _, r := range news.Live.Reports() {
		if r.Applied == 0 {
			continue
		}
		if has[r.Feed] = true; oldest.IsZero() || r.AsOf.Before(oldest) {
			oldest = r.AsOf
		}
	}
	if oldest.IsZero() {
		return "", "no live times"
	}
	for _, f := range feeds {
		if !has[f.Name] {
			others = append(others, f.Name)
		}
	}
	if len(others) > 0 {
		lacking = "none for " + strings.Join(others, ", ")
	}
	return "live " + Age(oldest, now), lacking
}

// Quota says how many requests are left of a quota, or returns "" if there is no limit.
func Quota(q store.Quota) string {
	if q.Limit == 0 {
		return ""
	}
	return format.Number(q.Left) + " of " + format.Number(q.Limit) + " requests left"
}

// WhoseQuota says how many requests are left, in a sentence that names the service.
func WhoseQuota(q store.Quota) string {
	if q.KeyRefused {
		return "The Belgian service has refused your key. As without a key: " + Quota(q) + " for the day"
	}
	return "The Belgian service: " + Quota(q) + " for the day"
}

// Breakdown says why a source is of no use at present, or returns "" if the source is of some use.
func Breakdown(s store.Source) string {
	switch r := s.Report; {
	case s.Problem != nil:
		return s.Problem.Error()
	case r != nil && r.Applied == 0 && r.Ignored > 0:
		return "nothing in its " + format.Count(r.Ignored, "update") + " matches the timetable"
	case r != nil && r.Applied+r.Alerts == 0 && r.Positions > 0:
		return "it has only vehicle positions, and perron needs trip updates"
	}
	return ""
}

// Trouble says what is wrong with a source, or returns "" if nothing is.
// A source is also in trouble if over a fifth of its message is ignored.
func Trouble(s store.Source) string {
	const share = 5
	r, breakdown := s.Report, Breakdown(s)
	if r == nil || r.Applied == 0 || share*r.Ignored <= r.Applied+r.Ignored {
		return breakdown
	}
	ignored := "no run matches " + format.Number(r.Ignored) + " of its " + format.Count(r.Applied+r.Ignored, "update")
	return strings.TrimPrefix(breakdown+"; "+ignored, "; ")
}

// keyRefused says why perron keeps to the quota for users without a key.
const keyRefused = "the Belgian service has refused PERRON_BELGIUM_KEY, so for a day perron asks as seldom as without a key"

// Troubles has a warning for each source that is in trouble, and for a key that has been refused. The sources of a
// feed that fail alike share a warning.
func Troubles(news store.News) (warnings []string) {
	for _, s := range news.Sources {
		name := cmp.Or(s.Feed, s.Name)
		if s.Feed != "" && slices.ContainsFunc(news.Sources, func(other store.Source) bool { return other.Feed == s.Feed && Trouble(other) != Trouble(s) }) {
			name += " (" + path.Base(s.Name) + ")"
		}
		warning := "live times from " + name + ": " + Trouble(s)
		if Trouble(s) != "" && !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	if news.Quota.KeyRefused {
		warnings = append(warnings, keyRefused)
	}
	return warnings
}

// Cancelled says which cancelled departures would have been first in a reply's list, or returns "" if there are none.
func Cancelled(reply engine.Reply) string {
	if len(reply.Cancelled) == 0 {
		return ""
	}
	first, day := reply.Cancelled[0], reply.Request.Query.At
	text := format.Sentence(failureOf(first, day, " "+first.Ride.Trip.Line.Name+" from "+first.Ride.From.Name))
	if others := reply.Cancelled[1:]; len(others) > 0 {
		const mostNamed = 3
		var times []string
		for _, other := range others[:min(len(others), mostNamed)] {
			times = append(times, format.Clock(other.Ride.Depart, day))
		}
		if len(others) > mostNamed {
			times = append(times, "more")
		}
		text += ". Also lost: " + listed(times)
	}
	return text + "."
}

// Failure says why a journey can no longer be made. A time on another date than day is marked.
func Failure(f journey.Failure, day time.Time) string { return failureOf(f, day, "") }

// failureOf says why a journey fails. which has further words that identify the ride, to follow the vehicle.
func failureOf(f journey.Failure, day time.Time, which string) string {
	planned, _ := f.Ride.Scheduled()
	ride := "the " + format.Clock(planned, day) + " " + f.Ride.Trip.Line.Vehicle + which
	by := format.Duration(max(time.Minute, f.By))
	switch f.Cause {
	case journey.Cancelled:
		if f.Ride.Extra {
			return ride + " is no longer announced"
		}
		return ride + " is cancelled"
	case journey.NoBoarding:
		if which != "" { // those words have named the stop already
			return ride + " takes nobody on there"
		}
		return ride + " does not stop at " + f.Ride.From.Name
	case journey.NoAlighting:
		return ride + " does not stop at " + f.Ride.To.Name
	case journey.Missed:
		return ride + " is missed by " + by
	case journey.LeavesEarly:
		if f.Ride.FromNews == nil {
			return "with no more news, " + ride + " may have left"
		}
		return ride + " now leaves " + by + " too soon"
	case journey.ArrivesLate:
		return ride + " gets you there " + by + " too late"
	case journey.ViaLost:
		return "the journey on " + ride + " no longer calls or stays where you asked"
	case journey.NoWheelchair:
		return ride + " takes no wheelchair"
	case journey.TooTight:
	}
	if f.By < time.Minute {
		return "there is no time to change to " + ride
	}
	return format.Duration(f.By.Truncate(time.Minute)) + " is too little to change to " + ride
}
