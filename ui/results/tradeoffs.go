package results

import (
	"cmp"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/notice"
	"perron/ui/internal/wording/tradeoff"
)

var slacks = keys.InMinutes(0, 5, 10, 15, 30, 45, 60, 90, 120, 180, 240, 360, 720, 1440)

// TradeOffs is the tab of the Pareto set.
type TradeOffs struct {
	list
	options *pareto.Options
	set     pareto.Set
	served  data.Modes     // by the timetable
	found   []tradeoff.Row // in the order of the search
	sorted  column
	tallest int // the most rows that these ends have had
}

// About describes the tab.
func (m *TradeOffs) About() panes.About {
	return panes.About{Title: "Trade-offs", Purpose: "Every trade-off between arrival time, vehicles and walks.", NeedsTo: true}
}

// Request asks for the set.
func (m *TradeOffs) Request(q journey.Query, _ panes.Env) engine.Request {
	return engine.Request{Kind: engine.TradeOffs, Query: q, Pareto: *m.options}
}

// Set shows the set of a reply. A journey that was picked stays selected.
func (m *TradeOffs) Set(reply engine.Reply, env panes.Env) {
	r, was, picked := reply.Request, m.Selected(), m.cursor.At > 0
	if endsOf(r) != endsOf(m.request) {
		m.tallest = 0
	}
	if isWindow := r.Pareto.Window > 0; isWindow != (m.request.Pareto.Window > 0) && m.sorted < takes {
		if m.sorted, picked = arrive, false; isWindow && !r.Query.ArriveBy {
			m.sorted = leave
		}
	}
	m.request, m.set, m.served = r, reply.TradeOffs, env.Timetable.Modes()
	m.found = tradeoff.Rows(m.set.Journeys, r.Pareto, r.Query.ArriveBy)
	m.tallest = max(m.tallest, len(m.found))
	m.sortBy(m.sorted)
	if picked {
		m.cursor.At = max(0, m.find(was))
	}
}

// sortBy sorts the table, and selects its first row.
func (m *TradeOffs) sortBy(c column) {
	m.sorted, m.rows, m.cursor = c, slices.Clone(m.found), screen.Cursor{}
	order := 1
	if c == leave && m.request.Pareto.Window > 0 { // a window reads as a timetable does
		order = -1
	}
	slices.SortStableFunc(m.rows, func(a, b tradeoff.Row) int { return order * cmp.Compare(c.cost(&a), c.cost(&b)) })
}

// Height is that of the longest table between these ends, so that it stays still while the time changes.
func (m *TradeOffs) Height(env panes.Env) int { return min(env.Page, m.tallest) }

// Update takes the tab's keys.
func (m *TradeOffs) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	o := m.options
	criterion, isCount := m.sorted.criterion()
	switch {
	case keys.Is(key, keys.Unit):
		o.ByHops = !o.ByHops
	case keys.Is(key, keys.Widen):
		o.Slack = keys.Step(slacks, o.Slack, keys.Direction(key, keys.Widen))
	case keys.Is(key, keys.Window):
		o.Window = nextWindow(o.Window)
	case keys.Is(key, keys.Sideways) && env.HasRows:
		m.sortBy(m.beside(m.sorted, keys.Direction(key, keys.Sideways)))
	case keys.Is(key, keys.Criterion) && isCount:
		o.Criteria ^= pareto.Criteria(0).With(criterion)
	case keys.Is(key, keys.Criterion):
		return panes.Toast("Pick a count's column with ← →, then press x.")
	default:
		return m.update(key, env)
	}
	return nil
}

// nextWindow goes round the usual ones, and back to none.
func nextWindow(window time.Duration) time.Duration {
	if longer := keys.Step(keys.InMinutes(60, 120, 240), window, 1); longer > window {
		return longer
	}
	return 0
}

// beside returns the column to the left or right of one.
func (m *TradeOffs) beside(c column, direction int) column {
	columns := m.columns()
	return columns[(max(0, slices.Index(columns, c))+direction+len(columns))%len(columns)]
}

// Hints returns the keys that apply.
func (m *TradeOffs) Hints(panes.Env) []panes.Hint {
	return m.hints("enter: legs", "←→: sort", "x: count it", "W: window", "space: mark", "- +: slack", "u: rides/hops", "p: earliest", "o: settings", "a: arrive by")
}

// WhyEmpty says that there is no journey, or none in the window.
func (m *TradeOffs) WhyEmpty(reply engine.Reply) (headline string, advice []string) {
	if reply.Request.Pareto.Window > 0 && len(reply.Causes) == 0 {
		advice = []string{"Press W for a longer window, or none."}
	}
	return notice.Nothing(reply), advice
}

// View draws the tab.
func (m *TradeOffs) View(c screen.Canvas, env panes.Env, focused bool) {
	title := notice.Extent(m.set, m.request)
	if m.request.Pareto.ByHops {
		title += ", in hops"
	}
	status := env.Status("slack " + format.Duration(m.options.Slack))
	m.view(c, env.Theme, look{title: title, status: status, focused: focused, fields: m.fields, oneClock: m.request.Pareto.Window == 0})
}
