package ui

import (
	"slices"
	"strings"

	"perron/data"
	"perron/engine"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/notice"
)

func (m *model) viewHeader(c screen.Canvas) {
	t := m.theme
	x := c.Draw(0, 0, t.Pill.Of(" perron "), screen.Gap(1))
	about := screen.Line{t.Warning.Of(notice.Demo)}
	if !m.isDemo() {
		var names []string
		for _, f := range m.feeds {
			if len(notice.Expired([]data.Feed{f}, m.time.At(), m.now)) == 0 {
				names = append(names, f.Name)
			}
		}
		about = screen.Line{t.Warning.Of(strings.Join(notice.Expired(m.feeds, m.time.At(), m.now), " · "))}
		about = append(about, screen.Gap(min(about.Width(), 2)), t.Muted.Of(strings.Join(names, " · ")))
	}
	c = c.Part(screen.Rect{X: x, W: c.W - x - 1, H: c.H})
	if date := "  " + format.Date(m.time.At()); !m.time.At().IsZero() && (!m.isDemo() || about.Width()+len(date) <= c.W) {
		c.W = c.DrawRight(0, screen.Plain(date))
	}
	c.Draw(0, 0, about...)
}

func (m *model) isDemo() bool { return m.timetable != nil && m.timetable.IsDemo() }

// viewTabs draws the tabs and, as far as there is room, the settings and the modes.
func (m *model) viewTabs(c screen.Canvas) {
	t := m.theme
	var tabs, brief, modes, off screen.Line
	for kind, tab := range m.tabs() {
		number, title := string(rune('1'+kind)), tab.About().Title
		if engine.Kind(kind) == m.kind {
			open := screen.Line{t.Pill.Of(" " + number + " " + title + " "), screen.Gap(1)}
			tabs, brief = append(tabs, open...), append(brief, open...)
		} else {
			tabs, brief = append(tabs, t.Muted.Of(" "+number), screen.Plain(" "+title+"  ")), append(brief, t.Muted.Of(number+" "))
		}
	}
	var served data.Modes
	if m.timetable != nil {
		served = m.timetable.Modes()
	}
	for mode := range served.All() {
		if m.settings.Query.Without.Has(mode) {
			out := t.Warning.Of(" ✕" + mode.String())
			modes, off = append(modes, out), append(off, out)
		} else {
			modes = append(modes, t.Stroke(data.Line{Mode: mode}).Of(" "+mode.String()))
		}
	}
	var changed, hinted screen.Line
	if parts := m.settings.Summary(); len(parts) > 0 {
		changed, hinted = screen.Line{t.Muted.Of(" " + strings.Join(parts, ", ") + " ")}, screen.Line{t.Muted.Of(" own settings ")}
	}
	for _, try := range [][2]screen.Line{
		{tabs, slices.Concat(changed, modes)}, {tabs, slices.Concat(changed, off)}, {tabs, slices.Concat(hinted, off)},
		{brief, slices.Concat(changed, modes)}, {brief, slices.Concat(hinted, off)}, {brief, off},
	} {
		if tabs, modes = try[0], try[1]; tabs.Width()+modes.Width() <= c.W+1 {
			break
		}
	}
	c.Draw(0, 0, tabs.Cut(c.W+2)...)
	c.Part(screen.Rect{X: tabs.Width() - 2, W: c.W, H: 1}).DrawRight(0, modes...)
}
