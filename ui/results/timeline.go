package results

import (
	"math"
	"strings"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
)

// longestName is the most cells that a line's name takes on a timeline.
const longestName = 8

// badgeTimeline is the width from which a timeline shows names as badges.
const badgeTimeline = 44

// axis lays time out over some cells. The table's rows share a clock. In the list, where each journey
// leaves after the last, they would be slivers on one, so each starts at zero.
type axis struct {
	width int
	start time.Time // or zero, for each journey's own departure
	span  time.Duration
}

func (l *list) axis(width int, oneClock bool) axis {
	a := axis{width: width, span: time.Minute}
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
	step := 12 * time.Hour
	for _, minutes := range []time.Duration{360, 240, 120, 60, 30, 20, 15, 10, 5, 2, 1} {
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
		first = (step - time.Duration(hour*3600+minute*60+second)*time.Second%step) % step
	}
	for d := first; d <= a.span; d += step {
		label := "╷" + a.start.Add(d).Format("15:04")
		if a.start.IsZero() && d == 0 {
			label = "╷0"
		} else if a.start.IsZero() {
			label = "╷" + format.Duration(d)
		}
		if a.cell(d)+screen.Width(label) <= a.width {
			line = append(line, screen.Gap(a.cell(d)-line.Width()), t.Muted.Of(label))
		}
	}
	return line
}

// piece is a leg on a timeline.
type piece struct {
	leg      *journey.Leg
	name     string
	from, to int
}

// timeline returns a journey as a bar for each ride, with its line's name, and dots for each walk.
func (a axis) timeline(t *theme.Theme, j journey.Journey) (line screen.Line) {
	if a.width < leastTimeline {
		return nil
	}
	at := 0
	for _, p := range a.pieces(j.ByVehicle()) {
		line = append(line, screen.Gap(p.from-at))
		size := p.to - p.from
		switch rest, stroke := size-screen.Width(p.name), t.Stroke(p.leg.Trip.Line); {
		case p.leg.Mode == data.Walk:
			line = append(line, t.Muted.Of(strings.Repeat("┄", size)))
		case rest < 0:
			line = append(line, stroke.Of(strings.Repeat("━", size)))
		case strings.HasPrefix(p.name, " "):
			line = append(line, t.BadgeStyle(p.leg.Trip.Line).Of(p.name), stroke.Of(strings.Repeat("━", rest)))
		default:
			line = append(line, stroke.Bolder().Of(p.name), stroke.Of(strings.Repeat("━", rest)))
		}
		at = p.to
	}
	return line.Cut(a.width)
}

// pieces places the legs in proportion to time, and then nudges them so that each can be seen: with its
// badge if there is room, else with its bare name, else as a single cell.
func (a axis) pieces(j journey.Journey) []piece {
	var pieces []piece
	for i := range j.Legs {
		if leg := &j.Legs[i]; !leg.InStation || len(j.Legs) == 1 {
			pieces = append(pieces, piece{leg: leg, from: a.cell(a.since(j, leg.Depart)), to: a.cell(a.since(j, leg.Arrive))})
		}
	}
	least := make([]int, len(pieces))
	for _, padding := range []int{2, 1, -1} {
		total := 0
		for i := range pieces {
			p := &pieces[i]
			p.name, least[i] = screen.Line{screen.Plain(p.leg.Trip.Line.Name)}.Cut(longestName).String(), 1
			if padding == 2 {
				p.name = " " + p.name + " "
			}
			if p.leg.Mode != data.Walk && padding > 0 {
				least[i] = screen.Width(p.name) + 1
			}
			total += least[i]
		}
		if total <= a.width && (padding < 2 || a.width >= badgeTimeline) {
			break
		}
	}
	end, need := pieces[len(pieces)-1].to, 0
	for i, at := 0, 0; i < len(pieces); i++ {
		p := &pieces[i]
		p.from = max(p.from, at)
		p.to = max(p.to, p.from+least[i])
		at, need = p.to, need+least[i]
	}
	end = max(need, min(a.width, max(end, pieces[0].from+need)))
	for i := len(pieces) - 1; i >= 0; i-- {
		p := &pieces[i]
		p.to = min(p.to, end)
		p.from = min(p.from, p.to-least[i])
		end = p.from
	}
	return pieces
}
