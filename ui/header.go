package ui

import (
	"slices"
	"strconv"
	"strings"

	"perron/data"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/notice"
)

func (m *model) viewHeader(c screen.Canvas) {
	t := m.theme
	x := c.Draw(0, 0, t.Pill.Of(" perron "), screen.Gap(1))
	c = c.Part(screen.Rect{X: x, W: c.W - x - 1, H: c.H})
	date := "  " + format.Date(m.time.At())
	about := m.about(c.W - len(date))
	if !m.time.At().IsZero() && (!m.isDemo() || about.Width()+len(date) <= c.W) {
		c.W = c.DrawRight(0, screen.Plain(date))
	}
	x = c.Draw(0, 0, about...)
	if offer := (screen.Line{t.Strong.Of("L"), t.Muted.Of(" live times")}); m.timetable != nil && !m.isLive && !m.isDemo() && x+2+offer.Width() <= c.W {
		c.DrawRight(0, offer...)
	}
}

// about returns what the header says of the times: whose they are or, if they are live, how old.
func (m *model) about(width int) screen.Line {
	t := m.theme
	switch {
	case m.isDemo():
		return screen.Line{t.Warning.Of(notice.Demo)}
	case m.isLive:
		return m.liveStatus(width)
	}
	var names []string
	for _, f := range m.feeds {
		if len(notice.Expired([]data.Feed{f}, m.time.At(), m.now)) == 0 {
			names = append(names, f.Name)
		}
	}
	about := screen.Line{t.Warning.Of(strings.Join(notice.Expired(m.feeds, m.time.At(), m.now), " · "))}
	return append(about, screen.Gap(min(about.Width(), 2)), t.Muted.Of(strings.Join(names, " · ")))
}

// liveStatus says how old the live times are, which feeds have none and, as far as there is room, what is left of the quota.
func (m *model) liveStatus(width int) screen.Line {
	t := m.theme
	age, lacking := notice.Live(m.news, m.feeds, m.config.Now())
	status := screen.Line{t.Good.Of("● " + age)}
	switch {
	case age == "" && m.isWaiting():
		status = screen.Line{t.Muted.Of("○ asking for live times")}
	case age == "":
		status = screen.Line{t.Warning.Of("○ " + lacking)}
	case lacking != "":
		status = append(status, t.Muted.Of(" · "+lacking))
	}
	left := format.Number(m.news.Quota.Left)
	for _, quota := range []string{notice.Quota(m.news.Quota), left + " requests left", "quota " + left} {
		if longer := append(slices.Clip(status), t.Muted.Of(" · "+quota)); m.news.Quota.Limit > 0 && longer.Width() <= width {
			return longer
		}
	}
	return status
}

func (m *model) isDemo() bool { return m.timetable != nil && m.timetable.IsDemo() }

// viewTabs draws the tabs and, as far as there is room, the modes.
func (m *model) viewTabs(c screen.Canvas) {
	t := m.theme
	var tabs, brief, modes screen.Line
	add := func(number int, title string, isOpen bool) {
		digit := strconv.Itoa(number)
		if isOpen {
			open := screen.Line{t.Pill.Of(" " + digit + " " + title + " "), screen.Gap(1)}
			tabs, brief = append(tabs, open...), append(brief, open...)
		} else {
			tabs, brief = append(tabs, t.Muted.Of(" "+digit), screen.Plain(" "+title+"  ")), append(brief, t.Muted.Of(digit+" "))
		}
	}
	if len(m.home.Entries) > 0 {
		add(0, "Starred", m.atHome)
	}
	for i, kind := range tabKinds {
		add(i+1, m.tabOf(kind).About().Title, kind == m.kind && !m.atHome)
	}
	var served data.Modes
	if m.timetable != nil {
		served = m.timetable.Modes()
	}
	for mode := range served.All() {
		if m.settings.Query.Without.Has(mode) {
			modes = append(modes, t.Warning.Of(" ✕"+mode.String()))
		} else {
			modes = append(modes, t.Stroke(data.Line{Mode: mode}).Of(" "+mode.String()))
		}
	}
	if tabs.Width() > c.W+2 {
		tabs = brief
	}
	if c.Draw(0, 0, tabs.Cut(c.W+2)...); tabs.Width()+modes.Width() <= c.W+1 {
		c.DrawRight(0, modes...)
	}
}
