// Package when reads the times that people type.
package when

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"perron/data"
	"perron/engine/option"
)

// Examples shows the forms that Parse reads.
const Examples = "8:05, 5pm, +20m, tomorrow 7:45, sat 9:00 or 2019-03-13 08:00"

// Kind says how much of a time a text gives.
type Kind int

// The kinds of text.
const (
	FromNow   Kind = iota // nothing, "now" or "+20m"
	TimeOfDay             // "8:05"
	NamedDay              // "sat 9:00"
	Dated                 // "2019-03-13 9:00"
)

var (
	clockForm     = regexp.MustCompile(`^(\d{1,2})(?:[:hu.](\d\d)?(?::(\d\d))?|(\d\d))?(am|pm)?$`)
	yearFirstForm = regexp.MustCompile(`^(\d{4})[-/](\d{1,2})[-/](\d{1,2})$`)
	dayFirstForm  = regexp.MustCompile(`^(\d{1,2})(?:/(\d{1,2})|[-/.](\d{1,2})[-/.](\d{4}))$`)
	dateThenT     = regexp.MustCompile(`^(\d{4}-\d\d-\d\d)t`)
)

// Parse returns the moment that a text means, in the zone of now. A date alone keeps the time of now.
func Parse(text string, now time.Time) (time.Time, Kind, error) {
	at, kind, cause := parse(strings.ToLower(strings.TrimSpace(text)), now)
	if cause != "" {
		return at, kind, fmt.Errorf("%q is not a time: %s", text, cause)
	}
	return at.In(now.Location()), kind, nil
}

const unknownForm = "write it like " + Examples

func parse(text string, now time.Time) (at time.Time, kind Kind, cause string) {
	if text == "" || text == "now" {
		return now, FromNow, ""
	}
	if text[0] == '+' || text[0] == '-' {
		d, ok := option.ParseDuration(text[1:])
		if !ok {
			return at, FromNow, unknownForm
		} else if text[0] == '-' {
			d = -d
		}
		return now.Add(d), FromNow, ""
	}
	if at, err := time.Parse(time.RFC3339, strings.Replace(strings.ToUpper(text), " ", "T", 1)); err == nil && at.Year() >= firstYear {
		return at, Dated, ""
	}
	text = strings.NewReplacer(" am", "am", " pm", "pm", ",", " ", " at ", " ").Replace(dateThenT.ReplaceAllString(text, "$1 "))
	date, kind, timed := now, TimeOfDay, false
	hour, minute, second := now.Clock()
	for word := range strings.FieldsSeq(text) {
		if m := clockForm.FindStringSubmatch(word); m != nil && !timed {
			hour, minute, second, cause = readClock(m)
			timed = true
		} else if kind == TimeOfDay {
			date, cause = readDate(word, now)
			if kind = NamedDay; strings.ContainsAny(word, "0123456789") {
				kind = Dated
			}
		} else {
			cause = unknownForm
		}
		if cause != "" {
			return at, kind, cause
		}
	}
	if !timed && kind == TimeOfDay {
		return at, kind, unknownForm
	}
	return Wall(date, hour, minute, second), kind, ""
}

func number(digits string) int {
	n, _ := strconv.Atoi(digits) // blank is 0
	return n
}

func readClock(m []string) (hour, minute, second int, cause string) {
	hour, minute, second = number(m[1]), number(m[2]+m[4]), number(m[3])
	switch half := m[5]; {
	case minute > 59 || second > 59:
		cause = "minutes and seconds go up to 59"
	case half == "" && (hour > 24 || hour == 24 && minute+second > 0):
		cause = "hours go up to 23; for the night, write tomorrow 1:30"
	case half != "" && (hour < 1 || hour > 12):
		cause = "with am or pm, hours go from 1 to 12"
	case half == "am":
		hour %= 12
	case half == "pm":
		hour = hour%12 + 12
	}
	return hour, minute, second, cause
}

// firstYear is the earliest year that is accepted. An earlier year is surely a typing error.
const firstYear = 1900

func readDate(word string, now time.Time) (date time.Time, cause string) {
	year, month, day := now.Date()
	noon := func(day int) time.Time { return time.Date(year, month, day, 12, 0, 0, 0, now.Location()) }
	if i := slices.Index([]string{"yesterday", "today", "tomorrow"}, word); i >= 0 {
		return noon(day + i - 1), ""
	}
	for ahead := range 7 {
		if date = noon(day + ahead); len(word) >= 2 && strings.HasPrefix(strings.ToLower(date.Weekday().String()), word) {
			return date, ""
		}
	}
	if m := yearFirstForm.FindStringSubmatch(word); m != nil {
		year, month, day = number(m[1]), time.Month(number(m[2])), number(m[3])
	} else if m := dayFirstForm.FindStringSubmatch(word); m != nil {
		year, month, day = cmp.Or(number(m[4]), year), time.Month(number(m[2]+m[3])), number(m[1])
	} else {
		return date, unknownForm
	}
	if date = noon(day); date.Day() != day || date.Month() != month || year < firstYear {
		return date, "there is no such date; write 2019-03-13, or 13/03/2019 with the day first"
	}
	return date, ""
}

// Wall returns the moment at which the clocks show a time on a date. If the clocks show the time twice, Wall returns the
// first moment. If they skip the time, Wall returns the moment that it would have been without the change of clocks.
func Wall(date time.Time, hour, minute, second int) time.Time {
	year, month, day := date.Date()
	wall := time.Date(year, month, day, hour, minute, second, 0, time.UTC)
	under := func(sample time.Time) (time.Time, bool) {
		_, offset := sample.In(date.Location()).Zone()
		at := wall.Add(-time.Duration(offset) * time.Second).In(date.Location())
		_, actual := at.Zone()
		return at, actual == offset
	}
	before, beforeHolds := under(wall.AddDate(0, 0, -1))
	if after, afterHolds := under(wall.AddDate(0, 0, 1)); !beforeHolds && afterHolds {
		return after
	}
	return before
}

// dayStarts is the hour at which one day's travel ends and the next day's travel begins.
const dayStarts = 3

// Day returns the start and the length of the day of travel in which a moment lies. A day of travel includes the following night.
func Day(at time.Time) (start time.Time, length time.Duration) {
	if at.Hour() < dayStarts {
		at = Wall(at, 12, 0, 0).AddDate(0, 0, -1)
	}
	start = Wall(at, dayStarts, 0, 0)
	return start, Wall(Wall(at, 12, 0, 0).AddDate(0, 0, 1), dayStarts, 0, 0).Sub(start)
}

// InService parses a time for a timetable. If the text gives no date and no feed has service today, InService moves
// the time to the nearest date with service, and reports the move. "Tomorrow" and weekdays count from that date too,
// unless a feed covers the day that they name.
func InService(text string, now time.Time, t *data.Timetable) (at time.Time, moved bool, err error) {
	at, kind, err := Parse(text, now)
	if err != nil || kind == Dated {
		return at, false, err
	}
	covered := slices.ContainsFunc(t.Feeds(), func(f data.Feed) bool { return f.Covers(at) })
	if day := t.NearestServiceDay(now); !day.Equal(now) && (kind != NamedDay || !covered) {
		at, _, err = Parse(text, day)
		return at, true, err
	}
	return at, false, nil
}
