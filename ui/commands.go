package ui

import (
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"perron/data"
	"perron/engine"
	"perron/engine/pareto"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/panes/settings"
	"perron/ui/internal/wording/itinerary"
)

const (
	fineStep = 5 * time.Minute
	// pageTime is how far "earlier" and "later" go where there is no list to extend.
	pageTime = 30 * time.Minute
	// longestBoard is the most departures that scrolling adds to a board.
	longestBoard = 300
)

var (
	slacks  = minutes(0, 5, 10, 15, 30, 45, 60, 90, 120, 180, 240, 360, 720, 1440)
	reaches = minutes(5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480, 720)
)

func minutes(counts ...time.Duration) []time.Duration {
	for i := range counts {
		counts[i] *= time.Minute
	}
	return counts
}

// command carries out a key that is pressed outside the text fields.
func (m *model) command(msg tea.KeyMsg) tea.Cmd {
	switch by := keys.Motion(msg, m.pageRows()); {
	case by != 0:
		return m.scroll(by)
	case keys.Is(msg, keys.Quit):
		return tea.Quit
	case keys.Is(msg, keys.Help):
		m.overlay = helpOverlay
	case keys.Is(msg, keys.Settings):
		m.overlay = settingsOverlay
	case keys.Is(msg, keys.Enter):
		m.deeper()
	case keys.Is(msg, keys.Back):
		m.back()
	case keys.Is(msg, keys.Edit):
		m.enter(focus(keys.Index(msg, keys.Edit)) % onList)
	case keys.Is(msg, keys.Tabs):
		m.open(engine.Kind(keys.Index(msg, keys.Tabs)))
	case keys.Is(msg, keys.Pareto) && m.tab == engine.TradeOffs:
		m.open(engine.Journeys)
	case keys.Is(msg, keys.Pareto):
		m.open(engine.TradeOffs)
	case keys.Is(msg, keys.Map):
		m.largeMap = !m.largeMap
	case keys.Is(msg, keys.Board):
		m.openBoard()
	case keys.Is(msg, keys.Copy) && len(m.selected().Legs) > 0:
		m.toast = "Copied the journey, if this terminal lets programs set the clipboard."
		return m.say(ansi.SetSystemClipboard(itinerary.Sheet(theme.Plain(), m.selected(), 0)))
	case keys.Is(msg, keys.Earlier) && m.tab == engine.Journeys && m.hasRows():
		beyond := m.results.Page(keys.Direction(msg, keys.Earlier) * m.pageRows())
		if m.follow(); beyond != 0 {
			return m.askMore(beyond)
		}
	default:
		m.changeQuery(msg)
		m.changeTime(msg)
		m.changeTable(msg)
	}
	return nil
}

func (m *model) changeQuery(msg tea.KeyMsg) {
	switch {
	case keys.Is(msg, keys.Swap):
		m.ends[onFrom], m.ends[onTo] = m.ends[onTo], m.ends[onFrom]
	case keys.Is(msg, keys.ArriveBy) && m.needsTo():
		m.arriveBy = !m.arriveBy
	case keys.Is(msg, keys.ArriveBy):
		m.toast = "Arrive-by is for journeys and trade-offs."
	case keys.Is(msg, keys.Modes):
		if mode := data.Mode(keys.Index(msg, keys.Modes)); m.timetable == nil || m.timetable.Modes().Has(mode) || m.query.Without.Has(mode) {
			m.query.Without ^= data.Modes(0).With(mode)
		} else {
			m.toast = "These feeds have no " + mode.String() + " lines."
		}
	case keys.Is(msg, keys.Widen) && m.tab == engine.Reach:
		m.within = settings.Step(reaches, m.within, keys.Direction(msg, keys.Widen))
	case keys.Is(msg, keys.Mark) && m.needsTo() && m.hasRows():
		m.results.Mark()
	case keys.Is(msg, keys.Compare) && m.needsTo() && m.hasRows():
		if m.overlay = compareOverlay; !m.results.Compare() {
			m.overlay, m.toast = noOverlay, "Mark two or three journeys with space, then press c."
		}
	}
}

func (m *model) changeTime(msg tea.KeyMsg) {
	step := func(b key.Binding, d time.Duration) time.Duration { return time.Duration(keys.Direction(msg, b)) * d }
	switch by := step(keys.Minutes, fineStep) + step(keys.Hours, time.Hour) + step(keys.Earlier, pageTime); {
	case by != 0:
		m.scrub(by)
	case keys.Is(msg, keys.Days) && !m.at.IsZero():
		m.setTime(m.at.AddDate(0, 0, keys.Direction(msg, keys.Days)))
	case keys.Is(msg, keys.Now):
		m.now = m.config.Now().Truncate(time.Minute)
		m.setTime(time.Time{})
	}
}

// scrub steps the time. A step of five minutes lands on a multiple of five.
func (m *model) scrub(by time.Duration) {
	switch {
	case m.at.IsZero():
	case by == fineStep:
		m.setTime(m.at.Add(by).Truncate(fineStep))
	case by == -fineStep:
		m.setTime(m.at.Add(-time.Second).Truncate(fineStep))
	default:
		m.setTime(m.at.Add(by))
	}
}

func (m *model) setTime(at time.Time) {
	m.time.Set(at)
	m.at, m.longer = at, 0
}

func (m *model) changeTable(msg tea.KeyMsg) {
	switch {
	case m.tab != engine.TradeOffs:
	case keys.Is(msg, keys.Unit):
		m.pareto.ByHops = !m.pareto.ByHops
	case keys.Is(msg, keys.Widen):
		m.pareto.Slack = settings.Step(slacks, m.pareto.Slack, keys.Direction(msg, keys.Widen))
	case keys.Is(msg, keys.Sideways) && m.hasRows():
		m.results.Sort(keys.Direction(msg, keys.Sideways))
		m.follow()
	case keys.Is(msg, keys.Criterion):
		if c, ok := m.results.Criterion(); ok {
			m.pareto.Criteria ^= pareto.Criteria(0).With(c)
		} else {
			m.toast = "Pick a count's column with ← →, then press x."
		}
	}
}
