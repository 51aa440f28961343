package table

import (
	"cmp"
	"math/bits"
	"slices"
	"time"
)

const secondsPerDay = 24 * 60 * 60

// Day is a date, as the number of days since 1970-01-01.
type Day int32

// FirstDay and LastDay lie beyond every date that can be written with four digits for the year.
const (
	FirstDay Day = -1_000_000
	LastDay  Day = 3_000_000
)

// DayOf returns the date that t has in its own zone.
func DayOf(t time.Time) Day {
	y, m, d := t.Date()
	return Day(time.Date(y, m, d, 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay)
}

// Noon returns twelve o'clock on that date in a zone. Every date has a noon, while a change of the clocks may skip midnight.
func (d Day) Noon(zone *time.Location) time.Time {
	return time.Date(1970, 1, 1+int(d), 12, 0, 0, 0, zone)
}

// Start returns the Unix time from which a feed's times count on that service day.
func (d Day) Start(zone *time.Location) int64 { return d.Noon(zone).Unix() - secondsPerDay/2 }

// DayStarting is the inverse of Start.
func DayStarting(start int64, zone *time.Location) Day {
	return DayOf(time.Unix(start+secondsPerDay/2, 0).In(zone))
}

// Weekday returns the day of the week.
func (d Day) Weekday() time.Weekday { return time.Weekday((d%7 + 7 + Day(time.Thursday)) % 7) }

// Service is a set of days: weekly patterns between dates, with exceptions. So a calendar that lasts
// until the year 9999 costs no more than a calendar for a week.
type Service struct {
	FromPeriod, ToPeriod PeriodIndex    // its periods, sorted, with no overlap
	From, To             ExceptionIndex // its exceptions, sorted, at most one a day
}

// Period is some days of each week, from one date to another.
type Period struct {
	First, Last Day
	Weekdays    uint32 // bit w stands for time.Weekday w
}

// Exception adds a day to a service or removes a day. Exceptions sort by day, a removal first.
type Exception int32

// NewException returns the exception that adds or removes a day.
func NewException(d Day, added bool) Exception {
	if added {
		return Exception(d<<1 | 1)
	}
	return Exception(d << 1)
}

// Day returns the day that e is about.
func (e Exception) Day() Day { return Day(e >> 1) }

// Added reports whether e adds its day.
func (e Exception) Added() bool { return e&1 == 1 }

// RunsOn reports whether a service includes a day.
func (t *Table) RunsOn(service ServiceIndex, d Day) bool {
	s := &t.Services[service]
	exceptions := t.Exceptions[s.From:s.To]
	if i, _ := slices.BinarySearch(exceptions, NewException(d, false)); i < len(exceptions) && exceptions[i].Day() == d {
		return exceptions[i].Added()
	}
	periods := t.Periods[s.FromPeriod:s.ToPeriod]
	i, _ := slices.BinarySearchFunc(periods, d, func(p Period, d Day) int { return cmp.Compare(p.Last, d) })
	return i < len(periods) && periods[i].First <= d && periods[i].Weekdays>>d.Weekday()&1 != 0
}

// Span returns the first and last days of a service, and about how many days it has. If the service has no days, first
// lies after last.
func (t *Table) Span(service ServiceIndex) (first, last Day, days int) {
	s := &t.Services[service]
	first, last = LastDay, FirstDay
	for _, p := range t.Periods[s.FromPeriod:s.ToPeriod] {
		if p.Weekdays == 0 {
			continue
		}
		from, to := p.First, p.Last
		for from <= to && !t.RunsOn(service, from) {
			from++
		}
		for from <= to && !t.RunsOn(service, to) {
			to--
		}
		if from <= to {
			first, last = min(first, from), max(last, to)
			days += max(1, int(to-from+1)*bits.OnesCount32(p.Weekdays)/7)
		}
	}
	for _, e := range t.Exceptions[s.From:s.To] {
		if e.Added() {
			first, last, days = min(first, e.Day()), max(last, e.Day()), days+1
		}
	}
	return first, last, days
}
