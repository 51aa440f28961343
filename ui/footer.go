package ui

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"perron/engine"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes/help"
	"perron/ui/internal/wording/notice"
)

// notes returns the warnings that stand above the footer, the most pressing first.
func (m *model) notes() []string {
	var notes []string
	if m.answer.warning != "" && m.hasRows() {
		notes = append(notes, m.answer.warning)
	}
	if m.timetable == nil {
		return notes
	}
	var aboutFeeds []string
	if m.moved {
		aboutFeeds = append(aboutFeeds, "no service today, so showing "+m.at.Format(time.DateOnly))
	}
	aboutFeeds = append(aboutFeeds, notice.Coverage(m.feeds, m.at, m.now)...)
	if !m.frame(0).boxed { // or the header has it
		aboutFeeds = append(aboutFeeds, notice.Expired(m.feeds, m.at, m.now)...)
	}
	if len(aboutFeeds) > 0 {
		notes = append(notes, strings.Join(aboutFeeds, " · "))
	}
	if m.isDemo() && (m.width < len(notice.Demo)+10 || m.height < boxedHeight) {
		notes = append(notes, "Demo: invented times. Real ones: see ?")
	}
	return notes
}

// allNotes returns what the help screen says beneath the keys, where there is room for all of it.
func (m *model) allNotes() []string {
	if m.isDemo() {
		return []string{"This is a demo with invented times. For real ones, run: perron feeds add belgium, or: perron --feed PATH"}
	}
	return slices.Concat([]string{m.answer.warning}, notice.Coverage(m.feeds, m.at, m.now), notice.Expired(m.feeds, m.at, m.now), []string{notice.Rows(m.feeds)})
}

func (m *model) viewNotes(c screen.Canvas) {
	for y, note := range m.notes() {
		c.Draw(0, y, m.theme.Warning.Of(note))
	}
}

func (m *model) viewFooter(c screen.Canvas) {
	always := []help.Hint{{Key: "?", Does: "help"}, {Key: "q", Does: "quit"}}
	switch {
	case m.toast != "":
		c.Draw(0, 0, m.theme.Accent.Of(m.toast))
		return
	case m.overlay == helpOverlay:
		always = always[1:]
	case m.focus.isField() && m.overlay == noOverlay:
		always[1].Key = "ctrl+c"
		if m.focus == onTime && !m.time.IsEmpty() || m.focus != onTime && !m.ends[m.focus].IsEmpty() {
			always[0].Key = "f1"
		}
	}
	var hints []help.Hint
	for hint := range strings.SplitSeq(m.hints(), ", ") {
		key, does, _ := strings.Cut(hint, ": ")
		hints = append(hints, help.Hint{Key: key, Does: does})
	}
	help.Footer(c, m.theme, hints, always...)
}

// hints returns the keys that apply now, the most useful first.
func (m *model) hints() string {
	const moreKeys = "s: swap, a: arrive by, m: map, y: copy, o: settings, BTRM: modes"
	back := ""
	if len(m.history) > 0 {
		back = "esc: back, "
	}
	switch {
	case m.overlay == settingsOverlay:
		return "←→: change, esc: close, ↑↓: select"
	case m.overlay != noOverlay:
		return "esc: back, ↑↓: scroll"
	case m.focus == onTime:
		return "enter: done, ↑↓: minutes, pgup pgdn: hours, esc: back"
	case m.focus.isField():
		return "enter: take it, ↑↓: select, tab: next, esc: commands"
	case !m.hasRows():
		return "f: from, t: to, w: when, 1-4: tabs, n: now, o: settings"
	case m.largeMap:
		return "m: close the map, ↑↓: select, enter: go deeper"
	case m.focus == onLegs && m.tab == engine.Departures:
		return "enter: go there, d: its departures, esc: back, ↑↓: select"
	case m.focus == onLegs && m.legs.IsOpen():
		return "d: departures here, esc: close, ↑↓: select, m: map, y: copy"
	case m.focus == onLegs:
		return "enter: stops, d: departures, esc: back, ↑↓: select, m: map, y: copy"
	case m.tab == engine.Departures:
		return "enter: stops, " + back + "[ ]: earlier/later, f: from, w: when, BTRM: modes"
	case m.tab == engine.Reach:
		return "enter: journey, - +: reach, < >: hour, m: map, d: departures, f: from, BTRM: modes"
	case m.results.Marked() > 0:
		return fmt.Sprintf("c: compare %d marked, space: mark, esc: unmark, enter: legs, p: switch view, %s", m.results.Marked(), moreKeys)
	case m.tab == engine.TradeOffs:
		return "enter: legs, ←→: sort, x: count it, space: mark, - +: slack, u: rides/hops, p: earliest, " + moreKeys
	}
	return "enter: legs, " + back + "p: trade-offs, [ ]: earlier/later, w: when, space: mark, " + moreKeys
}
