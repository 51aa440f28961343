package data

import (
	"cmp"
	"slices"
	"time"

	"perron/data/internal/table"
)

// Feed describes one of the feeds of a timetable.
type Feed struct {
	Name     string
	Agencies []string
	Zone     *time.Location
	// Languages are the languages that the feed declares and the languages of its translations, as in "nl-be".
	Languages []string
	// Encoding is the encoding in which the feed's text that is not Unicode was read, or "" if it has no such text.
	Encoding string
	// First and Last are noon on the feed's first and last days of service. Both are zero for a feed with
	// no calendar, which runs every day.
	First, Last time.Time
	// SaysWheelchairs and SaysBikes are set if the feed says, of some stop or trip, whether it takes wheelchairs or
	// bikes.
	SaysWheelchairs, SaysBikes bool

	Stops, Trips, StopTimes int
	Lines                   map[Mode]int
	Findings                []Finding
}

// Finding has the Count of the rows of a File that had one Outcome for one Reason, and the Line and
// Value of a few Examples. The Count is 0 if the finding is about the file as a whole.
type Finding = table.Finding

// Example is one row of a Finding.
type Example = table.Example

// Outcome says what became of the rows of a Finding.
type Outcome = table.Outcome

// The outcomes of a Finding.
const (
	Skipped    = table.Skipped
	Mended     = table.Mended
	NotApplied = table.NotApplied
)

// Feeds describes the feeds, in the order in which they were given.
func (t *Timetable) Feeds() []Feed {
	feeds := make([]Feed, len(t.table().Feeds))
	for i, f := range t.table().Feeds {
		zone := t.core().Zones().OfFeed(table.FeedIndex(i))
		feeds[i] = Feed{
			Name: f.Name, Agencies: slices.Clone(f.Agencies), Zone: zone, Languages: slices.Clone(f.Languages),
			Stops: f.Stops, Trips: f.Trips, StopTimes: f.StopTimes, Lines: map[Mode]int{}, Findings: slices.Clone(f.Findings),
			SaysWheelchairs: f.SaysWheelchairs, SaysBikes: f.SaysBikes,
		}
		for k := range f.Findings {
			feeds[i].Findings[k].Examples = slices.Clone(f.Findings[k].Examples)
		}
		if f.Legacy {
			feeds[i].Encoding = f.CodePage
		}
		if !f.Undated {
			feeds[i].First, feeds[i].Last = f.First.Noon(zone), f.Last.Noon(zone)
		}
		for mode, n := range f.Lines {
			if n > 0 {
				feeds[i].Lines[Mode(mode)] = n
			}
		}
	}
	return feeds
}

// Modes returns the modes that the feeds have.
func (t *Timetable) Modes() (all Modes) {
	for _, f := range t.table().Feeds {
		for mode, n := range f.Lines {
			if n > 0 {
				all = all.With(Mode(mode))
			}
		}
	}
	return all
}

// Covers reports whether the date that a moment has in the feed's zone lies within the feed's dates.
func (f Feed) Covers(at time.Time) bool {
	day := table.DayOf(at.In(f.Zone))
	return f.Last.IsZero() || table.DayOf(f.First) <= day && day <= table.DayOf(f.Last)
}

// Speaks reports whether the feed has names in a language, or in a regional form of that language.
func (f Feed) Speaks(language string) bool {
	return slices.ContainsFunc(f.Languages, func(own string) bool { return table.SameLanguage(own, language) })
}

// NearestServiceDay returns at itself if some feed has service on its date. Otherwise it returns the
// same time of day on the nearest date with service and the same weekday or, failing that, any weekday.
// Of the dates that are nearest for each feed, it prefers a date that more feeds cover.
func (t *Timetable) NearestServiceDay(at time.Time) time.Time {
	today := table.DayOf(at)
	covering := func(shift table.Day) (n int) {
		for _, f := range t.table().Feeds {
			if f.First <= today+shift && today+shift <= f.Last {
				n++
			}
		}
		return n
	}
	for _, step := range []table.Day{7, 1} {
		var shifts []table.Day
		for i := range t.table().Feeds {
			if shift, ok := t.shiftToService(&t.table().Feeds[i], today, step); ok && shift == 0 {
				return at
			} else if ok {
				shifts = append(shifts, shift)
			}
		}
		if len(shifts) > 0 {
			return at.AddDate(0, 0, int(slices.MinFunc(shifts, func(a, b table.Day) int {
				return cmp.Or(cmp.Compare(covering(b), covering(a)), cmp.Compare(max(a, -a), max(b, -b)))
			})))
		}
	}
	return at
}

// shiftToService returns the smallest multiple of step days that takes day to a feed's service.
func (t *Timetable) shiftToService(feed *table.Feed, day, step table.Day) (table.Day, bool) {
	const mostTries, week = 1000, 7
	runs := func(shift table.Day) bool {
		for service := feed.FromService; service < feed.ToService && feed.First <= day+shift && day+shift <= feed.Last; service++ {
			if t.table().RunsOn(service, day+shift) {
				return true
			}
		}
		return false
	}
	for shift := table.Day(0); shift < week; shift += step { // Monday is of more use on a Saturday than Friday is
		if runs(shift) {
			return shift, true
		}
	}
	outside := max(0, feed.First-day, day-feed.Last) / step
	for n := outside; n < outside+mostTries; n++ {
		for _, shift := range []table.Day{n * step, -n * step} {
			if runs(shift) {
				return shift, true
			}
		}
	}
	return 0, false
}
