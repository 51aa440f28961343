package results

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
)

// A line's name takes at most longestName cells of a timeline, and is never cut to fewer than shortestCut.
const longestName, shortestCut = 20, 8

// badgeTimeline is the width from which a timeline shows names as badges.
const badgeTimeline = 44

// axis lays time out over some cells. The rows of the trade-offs share one clock. Successive journeys would be slivers
// on one clock, since each leaves after the last, so each of their timelines starts at zero.
type axis struct {
	width int
	start time.Time // zero if each timeline starts at its journey's departure
	span  time.Duration
}

func (l *list) axis(width int) axis {
	a := axis{width: width, span: time.Minute}
	oneClock := l.request.Kind == engine.TradeOffs && l.request.Pareto.Window == 0
	for i := range l.rows {
		if row := &l.rows[i]; oneClock && (i == 0 || row.Depart().Before(a.start)) {
			a.start = row.Depart()
		}
	}
	for i := range l.rows {
		a.span = max(a.span, a.since(l.rows[i].Journey, l.rows[i].Arrive()))
	}
	return a
}

func (a axis) since(j journey.Journey, t time.Time) time.Duration {
	if a.start.IsZero() {
		return t.Sub(j.Depart())
	}
	return t.Sub(a.start)
}

func (a axis) cell(d time.Duration) int {
	return int(math.Round(float64(d) / float64(a.span) * float64(a.width)))
}

// ticks returns the axis's labels, at round times.
func (a axis) ticks(t *theme.Theme) screen.Line {
	const apart = 8
	const day = 24 * time.Hour
	step := journey.LongestHorizon
	for _, minutes := range []time.Duration{4 * 1440, 2 * 1440, 1440, 720, 360, 240, 120, 60, 30, 20, 15, 10, 5, 2, 1} {
		if a.cell(minutes*time.Minute) >= apart {
			step = minutes * time.Minute
		}
	}
	var (
		line  screen.Line
		first time.Duration
	)
	if !a.start.IsZero() {
		hour, minute, second := a.start.Clock()
		round := min(step, day)
		first = (round - time.Duration(hour*3600+minute*60+second)*time.Second%round) % round
	}
	for d := first; d <= a.span; d += step {
		label := "╷" + a.label(d)
		if a.cell(d)+screen.Width(label) <= a.width {
			line = append(line, screen.Gap(a.cell(d)-line.Width()), t.Muted.Of(label))
		}
	}
	return line
}

// label returns the text of a tick. On a clock, midnight has the name of its day.
func (a axis) label(d time.Duration) string {
	at := a.start.Add(d)
	switch hour, minute, _ := at.Clock(); {
	case a.start.IsZero() && d == 0:
		return "0"
	case a.start.IsZero():
		return format.Duration(d)
	case hour == 0 && minute == 0:
		return at.Format("Mon")
	}
	return at.Format("15:04")
}

// timeline returns a journey as a bar for each ride and dots for each walk, each at its place on the axis.
func (a axis) timeline(t *theme.Theme, j journey.Journey) (line screen.Line) {
	if a.width < leastTimeline {
		return nil
	}
	legs := j.ByVehicle().Legs
	for owners := a.owners(j, legs); len(owners) > 0; {
		size := 1
		for size < len(owners) && owners[size] == owners[0] {
			size++
		}
		switch leg := owners[0]; {
		case leg == nil:
			line = append(line, screen.Gap(size))
		case !leg.IsRide():
			line = append(line, t.Muted.Of(strings.Repeat("┄", size)))
		default:
			touches := size < len(owners) && owners[size] != nil && owners[size].IsRide()
			line = append(line, a.bar(t, leg.Trip.Line, size, touches)...)
		}
		owners = owners[size:]
	}
	return line
}

// owners returns the leg that each cell shows, or nil. A leg that is shorter than a cell gets the cell in which
// it lies. Where legs share a cell, a ride beats a walk, and a short ride beats a long ride.
func (a axis) owners(j journey.Journey, legs []journey.Leg) []*journey.Leg {
	var order []*journey.Leg
	for i := range legs {
		if !legs[i].InStation || len(legs) == 1 {
			order = append(order, &legs[i])
		}
	}
	claim := func(leg *journey.Leg) time.Duration {
		if !leg.IsRide() {
			return math.MinInt64
		}
		return leg.Depart.Sub(leg.Arrive)
	}
	slices.SortStableFunc(order, func(x, y *journey.Leg) int { return cmp.Compare(claim(x), claim(y)) })
	owners := make([]*journey.Leg, a.width)
	for _, leg := range order {
		from := min(a.cell(a.since(j, leg.Depart)), a.width-1)
		for cell := from; cell < max(from+1, a.cell(a.since(j, leg.Arrive))); cell++ {
			owners[cell] = leg
		}
	}
	return owners
}

// bar returns a ride of some cells: with its badge if there is room, else with its bare name, else with none.
// If the bar touches the next ride's bar, the name must not fill it, or the two names would read as one.
func (a axis) bar(t *theme.Theme, l data.Line, size int, touches bool) screen.Line {
	stroke, name := t.Stroke(l), screen.Cut(l.Name, max(shortestCut, min(size-3, longestName)))
	head := stroke.Of("╺") // the glyph's gap parts the bar from the ride before
	switch width := screen.Width(name); {
	case size > width+2 && a.width >= badgeTimeline:
		head = t.BadgeWith(l, name)
	case size > width, size == width && !touches:
		head = stroke.Bolder().Of(name)
	}
	return screen.Line{head, stroke.Of(strings.Repeat("━", size-screen.Width(head.Text)))}
}
