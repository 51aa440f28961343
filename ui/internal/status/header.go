// Package status words what the explorer says beside its panes: the header, the row of tabs, the notes above the footer,
// and why a tab is empty. It takes no keys, and has no state of its own.
package status

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"perron/data"
	"perron/ui/internal/asking"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/notice"
)

// Report is the state of the explorer as one frame words it.
type Report struct {
	panes.Env
	Scene *asking.Scene
	Asker *asking.Model
	// Width is the screen's width. IsBoxed is set if the screen has room for the header, and IsLow if it has too few rows.
	Width          int
	IsBoxed, IsLow bool
}

// at returns the asked time.
func (m *Report) at() time.Time { return m.Scene.Form.Time.At }

// expired words which of some feeds have run out by the asked time.
func (m *Report) expired(feeds ...data.Feed) []string {
	return notice.Expired(feeds, m.at(), m.Asker.Now)
}

// ViewHeader draws the top line: whose times these are, and the date.
func (m *Report) ViewHeader(c screen.Canvas) {
	t := m.Theme
	x := c.Draw(0, 0, t.Pill.Of(" perron "), screen.Gap(1))
	c = c.Part(screen.Rect{X: x, W: c.W - x - 1, H: c.H})
	date := "  " + format.Date(m.at())
	about := m.about(c.W - len(date))
	if !m.at().IsZero() && (!m.isDemo() || about.Width()+len(date) <= c.W) {
		c.W = c.DrawRight(0, screen.Plain(date))
	}
	x = c.Draw(0, 0, about...)
	if offer := m.HintLine(keys.Live.Hint("live times")); m.Timetable != nil && !m.IsLive && !m.isDemo() && x+2+offer.Width() <= c.W {
		c.DrawRight(0, offer...)
	}
}

// about returns what the header says of the times: which feeds they come from or, if they are live, how old they are.
func (m *Report) about(width int) screen.Line {
	t := m.Theme
	switch {
	case m.isDemo():
		return screen.Line{t.Warning.Of(notice.Demo)}
	case m.IsLive:
		return m.liveStatus(width)
	}
	var names []string
	for _, f := range m.Feeds {
		if len(m.expired(f)) == 0 {
			names = append(names, f.Name)
		}
	}
	about := screen.Line{t.Warning.Of(strings.Join(m.expired(m.Feeds...), " · "))}
	return append(about, screen.Gap(min(about.Width(), 2)), t.Muted.Of(strings.Join(names, " · ")))
}

// liveStatus says how old the live times are, which feeds lack them and, as far as there is room, what is left of the quota.
func (m *Report) liveStatus(width int) screen.Line {
	t := m.Theme
	age, lacking := notice.Live(m.Asker.Live.News, m.Feeds, m.Now)
	status := screen.Line{t.Good.Of("● " + age)}
	switch {
	case age == "" && m.Asker.Live.IsWaiting():
		status = screen.Line{t.Muted.Of("○ asking for live times")}
	case age == "":
		status = screen.Line{t.Warning.Of("○ " + lacking)}
	case lacking != "":
		status = append(status, t.Muted.Of(" · "+lacking))
	}
	left := format.Number(m.Asker.Live.News.Quota.Left)
	for _, quota := range []string{notice.Quota(m.Asker.Live.News.Quota), left + " requests left", "quota " + left} {
		if longer := append(slices.Clip(status), t.Muted.Of(" · "+quota)); m.Asker.Live.News.Quota.Limit > 0 && longer.Width() <= width {
			return longer
		}
	}
	return status
}

func (m *Report) isDemo() bool { return m.Timetable != nil && m.Timetable.IsDemo() }

// ViewTabs draws the tabs and, as far as there is room, the modes.
func (m *Report) ViewTabs(c screen.Canvas) {
	t := m.Theme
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
	if len(m.Asker.Home.Entries) > 0 {
		add(0, "Starred", m.AtHome)
	}
	for i, tab := range m.Scene.Tabs {
		add(i+1, tab.About().Title, i == m.Scene.Open && !m.AtHome)
	}
	var served data.Modes
	if m.Timetable != nil {
		served = m.Timetable.Modes()
	}
	for mode := range served.All() {
		if m.Asker.Settings.Without.Has(mode) {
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
