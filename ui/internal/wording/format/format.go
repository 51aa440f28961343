// Package format words times, distances and counts, the same on every screen.
package format

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/engine/option"
)

// Clock returns a time of day. A time on another date than day is marked, as in 00:15+1. So is a time in a zone
// whose offset differs from the offset of day's zone: 06:05 PDT.
func Clock(t, day time.Time) string {
	text := t.Format("15:04")
	if days := DaysBetween(day, t); days != 0 {
		text += fmt.Sprintf("%+d", days)
	}
	zone, offset := t.Zone()
	if _, usual := t.In(day.Location()).Zone(); offset == usual {
		return text
	}
	if strings.ContainsAny(zone, "+-") { // a zone without a name is an offset, which would pass for a number of days
		zone = "UTC" + zone
	}
	return text + " " + zone
}

// Horizon returns how far a query looks ahead, as in 24 hours or 8 days.
func Horizon(d time.Duration) string { return option.PeriodWords(cmp.Or(d, journey.Horizon)) }

// DaysBetween returns how many dates lie from a to b, each in its own zone.
func DaysBetween(a, b time.Time) int {
	number := func(t time.Time) int64 {
		y, m, d := t.Date()
		return time.Date(y, m, d, 0, 0, 0, 0, time.UTC).Unix() / (24 * 60 * 60)
	}
	return int(number(b) - number(a))
}

// Date returns a date as in Wed 13 Mar 2019.
func Date(t time.Time) string { return t.Format("Mon 2 Jan 2006") }

// Between returns the time from a to b as Clock shows the two times, so that a row adds up.
func Between(a, b time.Time) time.Duration {
	return b.Truncate(time.Minute).Sub(a.Truncate(time.Minute))
}

// Takes returns how long a journey takes, from its departure to its arrival as Clock shows them.
func Takes(j journey.Journey) time.Duration { return Between(j.Depart(), j.Arrive()) }

// Duration returns a length of time to the minute, as in 7 min or 2h05.
func Duration(d time.Duration) string { return option.DurationWords(d.Round(time.Minute)) }

// Short returns a length of time for a narrow column, as in 7m.
func Short(d time.Duration) string { return strings.Replace(Duration(d), " min", "m", 1) }

// Offset returns by how much something is later, as in +6, -1 or +2h05.
func Offset(d time.Duration) string {
	text := strings.TrimSuffix(Duration(d.Abs()), " min")
	if d < 0 {
		return "-" + text
	}
	return "+" + text
}

// Elapsed returns how long the program took for something.
func Elapsed(d time.Duration) string {
	switch ms := d.Seconds() * 1000; {
	case ms < 0.995:
		return fmt.Sprintf("%.2f ms", ms)
	case ms < 9.95:
		return fmt.Sprintf("%.1f ms", ms)
	case ms < 999.5:
		return fmt.Sprintf("%.0f ms", ms)
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}

// Distance returns a distance to the nearest 10 m, as in 140 m or 1.2 km.
func Distance(metres float64) string {
	switch {
	case metres < 9.5:
		return fmt.Sprintf("%.0f m", metres)
	case metres < 995:
		return fmt.Sprintf("%.0f m", math.Round(metres/10)*10)
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", metres/1000), ".0") + " km"
}

// Bytes returns a size in kB, MB or GB.
func Bytes(n int64) string {
	switch {
	case n < 1e6:
		return fmt.Sprintf("%.0f kB", math.Ceil(float64(n)/1e3))
	case n < 1e9:
		return strings.TrimSuffix(fmt.Sprintf("%.1f", float64(n)/1e6), ".0") + " MB"
	}
	return fmt.Sprintf("%.2f GB", float64(n)/1e9)
}

// Number returns a number with commas, as in 1,200.
func Number(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Count returns a number with its noun, as in 1 bus or 1,200 buses.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Number(n) + " " + option.Plural(noun)
}

// Changes says how often a journey with some rides changes vehicle.
func Changes(rides int) string {
	switch rides {
	case 0:
		return "on foot"
	case 1:
		return "direct"
	}
	return Count(rides-1, "change")
}

// Names returns the names of some things, such as modes.
func Names[V fmt.Stringer](things iter.Seq[V]) []string {
	names := []string{}
	for thing := range things {
		names = append(names, thing.String())
	}
	return names
}

// Vehicles names the modes of a place. In place of "other" it names the vehicles, such as "ferry". For a place on the
// street map, it returns the kind of place.
func Vehicles(p data.Place) string {
	if p.Kind != "" {
		return p.Kind
	}
	var names []string
	for mode := range p.Modes.All() {
		if mode != data.Other {
			names = append(names, mode.String())
		}
	}
	for _, line := range p.Lines {
		if line.Mode == data.Other && !slices.Contains(names, line.Vehicle) {
			names = append(names, line.Vehicle)
		}
	}
	return strings.Join(names, " ")
}

// Sentence starts a text with a capital.
func Sentence(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
