// Package notice words what a traveller must be told about the feeds and about a search.
package notice

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/ui/internal/wording/format"
)

// Demo says that the timetable is not real.
const Demo = "Demo with invented times. For real ones: perron feeds add belgium"

// soonDays is how long before its last day a feed is said to be running out.
const soonDays = 7

// Dates says which dates a feed covers.
func Dates(f data.Feed) string {
	if f.Last.IsZero() {
		return "every day"
	}
	return f.First.Format(time.DateOnly) + " to " + f.Last.Format(time.DateOnly)
}

// Coverage names the feeds that do not cover the date of at and the feeds
// that are about to run out.
func Coverage(feeds []data.Feed, at, now time.Time) []string {
	var warnings alike
	for _, f := range feeds {
		left := format.DaysBetween(now.In(f.Zone), f.Last)
		switch covers := fmt.Sprintf("%s is not covered, only %s", at.Format(time.DateOnly), Dates(f)); {
		case !f.Covers(at) && left < 0 && at.After(f.Last):
			warnings.add(f, "has run out; "+covers)
		case !f.Covers(at):
			warnings.add(f, covers)
		case !f.Last.IsZero() && left >= 0 && left <= soonDays:
			warnings.add(f, "service runs out on "+f.Last.Format(time.DateOnly)+", so get a new copy (perron feeds update)")
		}
	}
	return warnings.lines()
}

// Expired names the feeds that ran out before today, although they cover the date of at. Coverage
// names the expired feeds that do not cover that date.
func Expired(feeds []data.Feed, at, now time.Time) []string {
	var warnings alike
	for _, f := range feeds {
		if f.Covers(at) && !f.Covers(now) && now.After(f.Last) {
			warnings.add(f, "service ran out on "+f.Last.Format(time.DateOnly))
		}
	}
	return warnings.lines()
}

// alike gathers the feeds that get the same warning, so that they share a line.
type alike struct{ feeds, texts []string }

func (a *alike) add(f data.Feed, text string) {
	if i := slices.Index(a.texts, text); i >= 0 {
		a.feeds[i] += ", " + f.Name
	} else {
		a.feeds, a.texts = append(a.feeds, f.Name), append(a.texts, text)
	}
}

func (a *alike) lines() (lines []string) {
	for i, text := range a.texts {
		lines = append(lines, a.feeds[i]+": "+text)
	}
	return lines
}

// Moved says that a search is for another date than today.
func Moved(to time.Time) string {
	return fmt.Sprintf("no service today in any feed, so using %s (%s)", to.Format(time.DateOnly), to.Weekday())
}

// Rows says in one line how many rows were skipped or mended, and names any encoding that is not
// Unicode. It returns "" if there is nothing to say.
func Rows(feeds []data.Feed) string {
	var parts []string
	for _, f := range feeds {
		skipped, mended := Tally(f)
		var counts []string
		if skipped > 0 {
			counts = append(counts, format.Count(skipped, "row")+" skipped")
		}
		if mended > 0 {
			counts = append(counts, format.Count(mended, "row")+" mended")
		}
		if f.Encoding != "" {
			counts = append(counts, "read as "+f.Encoding)
		}
		if len(counts) > 0 {
			parts = append(parts, f.Name+": "+strings.Join(counts, ", "))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return strings.Join(parts, "; ") + " (see perron check)"
}

// Tally returns how many of a feed's rows were skipped, and how many mended.
func Tally(f data.Feed) (skipped, mended int) {
	for _, finding := range f.Findings {
		switch finding.Outcome {
		case data.Skipped:
			skipped += finding.Count
		case data.Mended:
			mended += finding.Count
		}
	}
	return skipped, mended
}

// Language says that no feed has names in a language, or returns "" if some feed has.
func Language(feeds []data.Feed, language string) string {
	var known []string
	for _, f := range feeds {
		if language == "" || f.Speaks(language) {
			return ""
		}
		known = append(known, f.Languages...)
	}
	slices.Sort(known)
	if len(known) == 0 {
		return fmt.Sprintf("no names in %q: the feeds have no translations", language)
	}
	return fmt.Sprintf("no names in %q: the feeds have %s", language, strings.Join(slices.Compact(known), ", "))
}
