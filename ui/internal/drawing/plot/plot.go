// Package plot draws a day's journeys: how long each takes, against when it leaves.
package plot

import (
	"cmp"
	"slices"
	"time"

	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
)

// Day is the journeys of one, by departure.
type Day struct {
	journeys []journey.Journey
	start    time.Time
	length   time.Duration
	onFoot   journey.Journey // which has no legs if it is too far

	quickest time.Duration
	slowest  time.Duration // of those that the scale must hold: any slower is cut off
}

// Of returns the day of a reply, which has some journeys.
func Of(reply engine.Reply) Day {
	r := reply.Request
	d := Day{journeys: reply.Journeys, start: r.Query.At, length: r.Within, onFoot: reply.Walk}
	for i, j := range d.journeys {
		if i == 0 || takes(j) < d.quickest {
			d.quickest = takes(j)
		}
	}
	for _, j := range d.journeys {
		if !d.isOvernight(j) || takes(j) == d.quickest {
			d.slowest = max(d.slowest, min(takes(j), 2*d.quickest+time.Hour/2))
		}
	}
	return d
}

func takes(j journey.Journey) time.Duration { return format.Between(j.Depart(), j.Arrive()) }

// isOvernight reports whether a journey waits for the next day's service.
func (d Day) isOvernight(j journey.Journey) bool {
	return itinerary.HasLongWait(j) && j.Arrive().After(d.start.Add(d.length))
}

// Facts words what is worth knowing of the day, the most useful first.
func (d Day) Facts() []string {
	clock := func(j journey.Journey) string { return format.Clock(j.Depart(), d.start) }
	inTime := slices.DeleteFunc(slices.Clone(d.journeys), d.isOvernight)
	if len(inTime) == 0 {
		return []string{"every journey waits overnight"}
	}
	facts := []string{"first " + clock(inTime[0]), "last " + clock(inTime[len(inTime)-1]), "quickest " + format.Duration(d.quickest)}
	if len(inTime) < len(d.journeys) {
		facts = append(facts, "┊ waits overnight")
	}
	var gaps [][2]journey.Journey
	for i := 1; i < len(inTime); i++ {
		gaps = append(gaps, [2]journey.Journey{inTime[i-1], inTime[i]})
	}
	length := func(gap [2]journey.Journey) time.Duration { return format.Between(gap[0].Depart(), gap[1].Depart()) }
	if len(gaps) > 0 {
		longest := slices.MaxFunc(gaps, func(a, b [2]journey.Journey) int { return cmp.Compare(length(a), length(b)) })
		facts = append(facts, "longest gap "+format.Duration(length(longest))+" after "+clock(longest[0]))
	}
	if len(d.onFoot.Legs) > 0 {
		facts = append(facts, "on foot "+format.Duration(d.onFoot.Duration()))
	}
	return facts
}

// labelWidth is that of the scale of travel times, with its line.
const labelWidth = len("10h05|")

// sheet is a day as it is being drawn.
type sheet struct {
	Day
	theme         *theme.Theme
	columns, rows int
	// The bars rise from the floor, which lies a little under the quickest, by a round step a row.
	floor, step time.Duration
	bars        []int // by column: the journey that it shows, or -1
	cursor      int   // the column of the selected journey, or -1
}

// Lines draws the day in some room, of which the last two rows are its axis. It marks the selected journey, unless
// that is -1.
func (d Day) Lines(t *theme.Theme, width, height, selected int) []screen.Line {
	const hours = 24
	s := sheet{Day: d, theme: t, columns: max(1, width-labelWidth), rows: max(1, height-2), cursor: -1}
	s.scale()
	if s.columns >= 2*hours {
		s.columns -= s.columns % hours // so that every hour is as wide
	}
	s.bars = slices.Repeat([]int{-1}, s.columns)
	for i, j := range d.journeys {
		if bar := &s.bars[s.columnOf(j.Depart())]; *bar < 0 || takes(j) < takes(d.journeys[*bar]) {
			*bar = i
		}
	}
	if selected >= 0 {
		s.cursor = s.columnOf(d.journeys[selected].Depart())
		s.bars[s.cursor] = selected
	}
	var lines []screen.Line
	for row := s.rows - 1; row >= 0; row-- {
		lines = append(lines, s.row(row))
	}
	return append(lines, s.axis(), s.hours())
}

// scale takes the smallest round step with which the rows hold the slowest journey.
func (s *sheet) scale() {
	for _, minutes := range []time.Duration{1, 2, 5, 10, 15, 20, 30, 60, 120, 240, 480, 1440} {
		s.step = minutes * time.Minute
		s.floor = max(0, s.quickest-s.step*time.Duration(1+s.rows/6)).Truncate(s.step)
		if s.ceiling() >= s.slowest {
			break
		}
	}
	spare := max(0, s.ceiling()-s.slowest) // half of which goes beneath
	s.floor = max(0, s.floor-(spare/2).Truncate(s.step))
}

func (s *sheet) ceiling() time.Duration { return s.floor + s.step*time.Duration(s.rows) }

func (s *sheet) columnOf(at time.Time) int {
	return max(0, min(s.columns-1, int(float64(s.columns)*float64(at.Sub(s.start))/float64(s.length)+1e-9)))
}

var eighths = [...]string{" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"}

// row draws one of the rows of bars, which are counted from below.
func (s *sheet) row(row int) screen.Line {
	t, label, tick := s.theme, "", "│"
	if row%2 == 1 || s.rows == 1 {
		label, tick = format.Short(s.floor+s.step*time.Duration(row+1)), "┤"
	}
	line := append(screen.Line{t.Muted.Of(label)}.Cut(labelWidth-1).PadLeft(labelWidth-1), t.Border.Of(tick))
	for x, i := range s.bars {
		if i < 0 {
			line = append(line, screen.Gap(1))
			continue
		}
		j, style := s.journeys[i], s.style(x)
		height := max(1, int(8*(takes(j)-s.floor)/s.step))
		glyph := eighths[max(0, min(8, height-8*row))]
		switch {
		case takes(j) > s.ceiling() && row == s.rows-1:
			glyph = "↑"
		case s.isOvernight(j):
			glyph = "┊"
		case glyph == " " && x == s.cursor:
			glyph = "╎"
		}
		line = append(line, style.Of(glyph))
	}
	return line
}

// style returns that of a column's bar: by how much longer than the quickest its journey takes.
func (s *sheet) style(column int) screen.Style {
	j, bands := s.journeys[s.bars[column]], s.theme.Bands
	switch step := max(s.quickest/8, 3*time.Minute); {
	case column == s.cursor:
		return s.theme.Accent.Bolder()
	case s.isOvernight(j):
		return s.theme.Muted
	default:
		return bands[min(len(bands)-1, int((takes(j)-s.quickest)/step))]
	}
}

// marks returns the hours that the axis names, by their columns.
func (s *sheet) marks() map[int]string {
	every := 1
	for _, every = range []int{1, 2, 3, 6, 12} {
		if every*s.columns/24 >= 5 {
			break
		}
	}
	marks := map[int]string{}
	for at := s.start; at.Sub(s.start) < s.length; at = at.Add(time.Hour) {
		if at.Hour()%every == 0 {
			marks[s.columnOf(at)] = at.Format("15")
		}
	}
	return marks
}

func (s *sheet) axis() screen.Line {
	t, marks := s.theme, s.marks()
	line := append(screen.Line{t.Muted.Of(format.Short(s.floor))}.Cut(labelWidth-1).PadLeft(labelWidth-1), t.Border.Of("┴"))
	for x := range s.columns {
		switch {
		case x == s.cursor:
			line = append(line, t.Accent.Bolder().Of("▲"))
		case marks[x] != "":
			line = append(line, t.Border.Of("┬"))
		default:
			line = append(line, t.Border.Of("─"))
		}
	}
	return line
}

func (s *sheet) hours() screen.Line {
	line, marks := screen.Line{screen.Gap(labelWidth)}, s.marks()
	for x := range s.columns {
		if marks[x] != "" && labelWidth+x >= line.Width() {
			line = append(line.Pad(labelWidth+x), s.theme.Muted.Of(marks[x]+"h"))
		}
	}
	return line
}
