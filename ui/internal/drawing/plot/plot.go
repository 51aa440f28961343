// Package plot draws a day's journeys: how long each takes, against when it leaves.
package plot

import (
	"slices"
	"time"

	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
)

// Day holds the journeys of one day, sorted by departure.
type Day struct {
	journeys []journey.Journey
	start    time.Time
	length   time.Duration
	onFoot   journey.Journey // the walk all the way; it has no legs if that is too far

	quickest time.Duration
	slowest  time.Duration // the longest travel time that the scale must hold; longer bars are cut off
}

// Of returns the Day of the journeys in a reply.
func Of(reply engine.Reply) Day {
	r := reply.Request
	d := Day{journeys: reply.Journeys, start: r.Query.At, length: r.Within, onFoot: reply.Walk}
	for i, j := range d.journeys {
		if i == 0 || format.Takes(j) < d.quickest {
			d.quickest = format.Takes(j)
		}
	}
	for _, j := range d.journeys {
		if !d.isOvernight(j) || format.Takes(j) == d.quickest {
			d.slowest = max(d.slowest, min(format.Takes(j), 2*d.quickest+time.Hour/2))
		}
	}
	return d
}

// isOvernight reports whether a journey waits for the next day's service.
func (d Day) isOvernight(j journey.Journey) bool {
	return itinerary.HasLongWait(j) && j.Arrive().After(d.start.Add(d.length))
}

// Facts returns short phrases about the day, such as its first and last departures, the most useful first.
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
	longest, after := time.Duration(-1), ""
	for i, next := range inTime[1:] {
		if gap := format.Between(inTime[i].Depart(), next.Depart()); gap > longest {
			longest, after = gap, clock(inTime[i])
		}
	}
	if after != "" {
		facts = append(facts, "longest gap "+format.Duration(longest)+" after "+after)
	}
	if len(d.onFoot.Legs) > 0 {
		facts = append(facts, "on foot "+format.Duration(d.onFoot.Duration()))
	}
	return facts
}

// labelWidth is the width of the vertical axis, which shows travel times: a label and the axis line.
const labelWidth = len("10h05|")

// figure is the plot of a Day that is being drawn.
type figure struct {
	Day
	theme         *theme.Theme
	columns, rows int
	// floor is the travel time at the foot of the bars, a little under the quickest. Each row adds step.
	floor, step time.Duration
	bars        []int // by column: the index of the journey that its bar shows, or -1
	cursor      int   // the column of the selected journey, or -1
}

// Lines draws the day in width by height cells, of which the last two rows are the axis of hours. It marks the journey
// with the index selected, unless that is -1.
func (d Day) Lines(t *theme.Theme, width, height, selected int) []screen.Line {
	const hours = 24
	f := figure{Day: d, theme: t, columns: max(1, width-labelWidth), rows: max(1, height-2), cursor: -1}
	f.scale()
	if f.columns >= 2*hours {
		f.columns -= f.columns % hours // so that all hours are equally wide
	}
	f.bars = slices.Repeat([]int{-1}, f.columns)
	for i, j := range d.journeys {
		if bar := &f.bars[f.columnOf(j.Depart())]; *bar < 0 || format.Takes(j) < format.Takes(d.journeys[*bar]) {
			*bar = i
		}
	}
	if selected >= 0 {
		f.cursor = f.columnOf(d.journeys[selected].Depart())
		f.bars[f.cursor] = selected
	}
	var lines []screen.Line
	for row := f.rows - 1; row >= 0; row-- {
		lines = append(lines, f.row(row))
	}
	return append(lines, f.axis(), f.hours())
}

// scale chooses the floor, and the smallest round step with which the rows can hold the slowest journey.
func (f *figure) scale() {
	for _, minutes := range []time.Duration{1, 2, 5, 10, 15, 20, 30, 60, 120, 240, 480, 1440} {
		f.step = minutes * time.Minute
		f.floor = max(0, f.quickest-f.step*time.Duration(1+f.rows/6)).Truncate(f.step)
		if f.ceiling() >= f.slowest {
			break
		}
	}
	spare := max(0, f.ceiling()-f.slowest) // half of the spare height goes below the quickest journey
	f.floor = max(0, f.floor-(spare/2).Truncate(f.step))
}

func (f *figure) ceiling() time.Duration { return f.floor + f.step*time.Duration(f.rows) }

func (f *figure) columnOf(at time.Time) int {
	return max(0, min(f.columns-1, int(float64(f.columns)*float64(at.Sub(f.start))/float64(f.length)+1e-9)))
}

var eighths = [...]string{" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"}

// label draws one row of the vertical axis.
func (f *figure) label(text, tick string) screen.Line {
	return append(screen.Line{f.theme.Muted.Of(text)}.Cut(labelWidth-1).PadLeft(labelWidth-1), f.theme.Border.Of(tick))
}

// row draws one row of the bars. Rows are counted from the bottom.
func (f *figure) row(row int) screen.Line {
	label, tick := "", "│"
	if row%2 == 1 || f.rows == 1 {
		label, tick = format.Short(f.floor+f.step*time.Duration(row+1)), "┤"
	}
	line := f.label(label, tick)
	for x, i := range f.bars {
		if i < 0 {
			line = append(line, screen.Gap(1))
			continue
		}
		j, style := f.journeys[i], f.style(x)
		height := max(1, int(8*(format.Takes(j)-f.floor)/f.step))
		glyph := eighths[max(0, min(8, height-8*row))]
		switch {
		case format.Takes(j) > f.ceiling() && row == f.rows-1:
			glyph = "↑"
		case f.isOvernight(j):
			glyph = "┊"
		case glyph == " " && x == f.cursor:
			glyph = "╎"
		}
		line = append(line, style.Of(glyph))
	}
	return line
}

// style returns the style of a column's bar, which shows how much longer than the quickest its journey takes.
func (f *figure) style(column int) screen.Style {
	j, bands := f.journeys[f.bars[column]], f.theme.Bands
	switch step := max(f.quickest/8, 3*time.Minute); {
	case column == f.cursor:
		return f.theme.Accent.Bolder()
	case f.isOvernight(j):
		return f.theme.Muted
	default:
		return bands[min(len(bands)-1, int((format.Takes(j)-f.quickest)/step))]
	}
}

// marks returns the labels of the hours on the axis, by column.
func (f *figure) marks() map[int]string {
	every := 1
	for _, every = range []int{1, 2, 3, 6, 12} {
		if every*f.columns/24 >= 5 {
			break
		}
	}
	marks := map[int]string{}
	for at := f.start; at.Sub(f.start) < f.length; at = at.Add(time.Hour) {
		if at.Hour()%every == 0 {
			marks[f.columnOf(at)] = at.Format("15")
		}
	}
	return marks
}

func (f *figure) axis() screen.Line {
	t, marks := f.theme, f.marks()
	line := f.label(format.Short(f.floor), "┴")
	for x := range f.columns {
		switch {
		case x == f.cursor:
			line = append(line, t.Accent.Bolder().Of("▲"))
		case marks[x] != "":
			line = append(line, t.Border.Of("┬"))
		default:
			line = append(line, t.Border.Of("─"))
		}
	}
	return line
}

func (f *figure) hours() screen.Line {
	line, marks := screen.Line{screen.Gap(labelWidth)}, f.marks()
	for x := range f.columns {
		if marks[x] != "" && labelWidth+x >= line.Width() {
			line = append(line.Pad(labelWidth+x), f.theme.Muted.Of(marks[x]+"h"))
		}
	}
	return line
}
