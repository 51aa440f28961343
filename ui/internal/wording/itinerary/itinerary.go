// Package itinerary writes a journey out leg by leg, for the explorer, the clipboard and the commands.
package itinerary

import (
	"slices"
	"strings"
	"time"

	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
)

// Row is one line of an itinerary.
type Row struct {
	screen.Line
	// Leg is the index of the row's leg in the journey's ByVehicle form, or noLeg.
	Leg int
	// Call is set if the row is a stop.
	Call *journey.Call
}

// noLeg is the Leg of a row that belongs to no leg, such as a wait or a tip.
const noLeg = -1

// Writer has the settings with which itineraries are written.
type Writer struct {
	Theme *theme.Theme
	// Day is the date whose times need no mark.
	Day time.Time
	// Width is the room for a row, which gives up its details to fit. 0 is no limit.
	Width int
	// Opens, if set, says which legs show all their stops or streets. The other legs get a mark if they can be opened.
	Opens func(leg int) bool
	// WithStreets gives each walk a line with its streets.
	WithStreets bool
	// WithMargins says what each change has to spare, and what missing the change costs.
	WithMargins bool
}

// sheet is an itinerary that is being written.
type sheet struct {
	Writer
	clockWidth int
	start, end Time // when the journey starts and ends
	rows       []Row
}

// Rows returns the rows of a journey.
func (w Writer) Rows(j journey.Journey) []Row {
	s := sheet{Writer: w, clockWidth: w.widestClock(j), start: Start(j), end: End(j)}
	legs, rest := j.ByVehicle().Legs, j.Legs
	for i := range legs {
		leg := &legs[i]
		var before, after *journey.Leg
		if i > 0 {
			before = &legs[i-1]
		}
		if i+1 < len(legs) {
			after = &legs[i+1]
		}
		trips := 1
		for trips < len(rest) && rest[trips].StaySeated {
			trips++
		}
		if leg.IsRide() {
			s.ride(i, before, leg, rest[:trips])
		} else {
			s.move(i, before, leg, after)
		}
		rest = rest[trips:]
	}
	return s.rows
}

func (w Writer) widestClock(j journey.Journey) (width int) {
	widthOf := func(t Time) int { return t.Clock(w.Theme, screen.Style{}, w.Day).Width() }
	width = max(widthOf(Start(j)), widthOf(End(j)))
	for i, leg := range j.ByVehicle().Legs {
		width = max(width, widthOf(Departure(leg.Depart, leg.FromNews)), widthOf(Arrival(leg.Arrive, leg.ToNews)))
		if w.isOpen(i) {
			for _, call := range leg.Via {
				width = max(width, widthOf(Arrival(call.Arrive, call.News)))
			}
		}
	}
	return width
}

func (w Writer) isOpen(leg int) bool { return w.Opens != nil && w.Opens(leg) }

// handle returns the mark of a closed leg that has more to show, or "".
func (w Writer) handle(leg int, hasMore bool) string {
	if w.Opens == nil || w.Opens(leg) || !hasMore {
		return ""
	}
	return " ▸"
}

// Lines returns the text of a journey's rows.
func (w Writer) Lines(j journey.Journey) []screen.Line {
	var lines []screen.Line
	for _, row := range w.Rows(j) {
		lines = append(lines, row.Line)
	}
	return lines
}

// Facts words a journey's duration, its changes and, if it has any, a long wait and its walking.
func Facts(j journey.Journey) []string {
	facts := []string{takes(j.Depart(), j.Arrive()), format.Changes(j.Rides())}
	if IsTight(j) {
		facts[1] += " (tight)"
	}
	if HasLongWait(j) {
		facts = append(facts, "wait "+format.Duration(longestWait(j)))
	}
	if j.Metres() >= 1 {
		facts = append(facts, "walk "+format.Distance(j.Metres()))
	}
	return facts
}

// HasLongWait reports whether a journey has a wait of two hours or more.
func HasLongWait(j journey.Journey) bool { return longestWait(j) >= longWait }

// IsTight reports whether a journey has a change that a slightly longer walk would make fail.
func IsTight(j journey.Journey) bool {
	return slices.ContainsFunc(j.Legs, func(leg journey.Leg) bool { return leg.Tight })
}

func takes(depart, arrive time.Time) string {
	if d := format.Between(depart, arrive); d > 0 {
		return format.Duration(d)
	}
	return "under 1 min"
}

// longWait is the shortest wait that people would want to know of before they read the legs. Such a wait may be a night on a platform.
const longWait = 2 * time.Hour

func longestWait(j journey.Journey) (longest time.Duration) {
	for i := 1; i < len(j.Legs); i++ {
		if !j.Legs[i].StaySeated {
			longest = max(longest, format.Between(j.Legs[i-1].Arrive, j.Legs[i].Depart))
		}
	}
	return longest
}

// Summary returns a journey in one line.
func (w Writer) Summary(j journey.Journey) screen.Line {
	return append(w.Span(j), screen.Gap(2), screen.Plain(strings.Join(Facts(j), " · ")))
}

// Span returns when a journey starts and ends.
func (w Writer) Span(j journey.Journey) screen.Line {
	t := w.Theme
	return slices.Concat(Start(j).Clock(t, t.Strong, w.Day), screen.Line{t.Strong.Of(" → ")}, End(j).Clock(t, t.Strong, w.Day))
}

// Sheet returns the whole text of a journey, under a heading with its ends and its date. A width of 0 is no limit.
func Sheet(t *theme.Theme, j journey.Journey, width int) string {
	w := Writer{Theme: t, Day: j.Depart(), Width: width, WithStreets: true, WithMargins: true}
	heading := screen.Line{t.Strong.Of(j.Legs[0].From.Name + " → " + j.Legs[len(j.Legs)-1].To.Name), t.Muted.Of(" · " + format.Date(j.Depart()))}
	return t.Painter.Lines(slices.Concat([]screen.Line{heading, w.Summary(j)}, w.Lines(j))...)
}

// Calls returns a leg's stops from its first to its last, without the stops that the timetable has it pass through.
// A walk has a call halfway along each of its streets.
func Calls(leg *journey.Leg) []journey.Call {
	first := journey.Call{Stop: leg.From, Arrive: leg.Depart, Depart: leg.Depart, Board: true, News: leg.FromNews}
	last := journey.Call{Stop: leg.To, Arrive: leg.Arrive, Depart: leg.Arrive, Alight: true, News: leg.ToNews}
	return slices.Concat([]journey.Call{first}, StopsOnTheWay(leg), halfways(leg), []journey.Call{last})
}

// StopsOnTheWay returns a ride's intermediate calls, without the stops that the timetable has it pass through.
func StopsOnTheWay(leg *journey.Leg) []journey.Call {
	return slices.DeleteFunc(slices.Clone(leg.Via), func(call journey.Call) bool { return !isStop(call) })
}

// isStop reports whether riders may get on or off at a call, or could have before live news had it skipped.
func isStop(call journey.Call) bool { return call.Board || call.Alight || isSkipped(call.News) }

// Passes reports whether riders stay seated into a leg at what is no stop for them, such as a border point.
func Passes(leg *journey.Leg) bool { return leg.StaySeated && !isStop(leg.Junction) }

func waiting(d time.Duration) []string {
	if d < time.Minute {
		return nil
	}
	return []string{"wait " + format.Duration(d)}
}

func (s *sheet) clock(t Time, style screen.Style) screen.Line {
	return t.Clock(s.Theme, style, s.Day).Pad(s.clockWidth + 1)
}

// stop writes the row of a stop at which a leg starts or ends. The name is cut to make room for the platform, unless
// the rows are narrow and the platform is as planned.
func (s *sheet) stop(leg int, call *journey.Call, at Time, dot screen.Span) {
	line := append(s.clock(at, s.Theme.Strong), dot, screen.Gap(1), s.Theme.Strong.Of(call.Stop.Name))
	notes := platformNotes(s.Theme, call)
	if i := slices.IndexFunc(notes, func(note screen.Span) bool { return s.fits(append(line, note)) }); i >= 0 {
		line = append(line, notes[i])
	} else if len(notes) > 0 && (!s.narrow() || IsMoved(call.News)) {
		note := notes[len(notes)-1]
		line = append(line.Cut(s.Width-screen.Width(note.Text)), note)
	}
	s.rows = append(s.rows, Row{line, leg, call})
}

// endsIn reports whether a stop's name already gives its platform.
func endsIn(name, platform string) bool {
	before, ok := strings.CutSuffix(strings.TrimRight(name, ")]"), platform)
	return ok && strings.TrimRight(before, " -/([#") != before
}

// between adds the row between two stops, with as many of its details as fit.
func (s *sheet) between(leg int, bar screen.Span, what screen.Line, details []string, handle string) {
	line, tail := append(screen.Line{screen.Gap(s.clockWidth + 1), bar, screen.Gap(1)}, what...), s.Theme.Muted.Of(handle)
	for _, detail := range details {
		longer := append(slices.Clip(line), s.Theme.Muted.Of(" · "+detail))
		if !s.fits(append(longer, tail)) {
			break
		}
		line = longer
	}
	if !s.fits(append(line, tail)) {
		line = line.Cut(s.Width - screen.Width(handle))
	}
	s.rows = append(s.rows, Row{Line: append(line, tail), Leg: leg})
}

// wrapped adds as many rows between two stops as a text needs.
func (s *sheet) wrapped(leg int, bar screen.Span, text string, styled func(string) screen.Span) {
	lines := []screen.Line{{screen.Plain(text)}}
	if s.Width > 0 {
		lines = screen.Wrap(text, screen.Style{}, s.Width-s.clockWidth-len(" | ")-screen.Width(styled("").Text))
	}
	for _, line := range lines {
		s.between(leg, bar, screen.Line{styled(line.String())}, nil, "")
	}
}

// fitsBetween reports whether something fits between two stops.
func (s *sheet) fitsBetween(what screen.Line) bool {
	return s.fits(append(screen.Line{screen.Gap(s.clockWidth + len(" | "))}, what...))
}

// fitting returns the first of some wordings that fits between two stops, or else the last.
func (s *sheet) fitting(wordings ...screen.Line) screen.Line {
	for _, what := range wordings {
		if s.fitsBetween(what) {
			return what
		}
	}
	return wordings[len(wordings)-1]
}

func (s *sheet) fits(line screen.Line) bool { return s.Width == 0 || line.Width() <= s.Width }

// narrow reports whether the rows are so short that they do without headsigns.
func (s *sheet) narrow() bool { return s.Width > 0 && s.Width < 32 }

// Same reports whether two searches have found the same journey, perhaps on different live times.
func Same(a, b journey.Journey) bool {
	sameLegs := slices.EqualFunc(a.Legs, b.Legs, func(x, y journey.Leg) bool {
		return x.Run == y.Run && x.From.Index == y.From.Index && x.To.Index == y.To.Index && x.From.Point == y.From.Point && x.To.Point == y.To.Point
	})
	return sameLegs && (len(a.Legs) == 0 || a.Rides() > 0 || a.Depart().Equal(b.Depart()))
}
